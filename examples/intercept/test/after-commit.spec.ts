import assert from 'node:assert/strict';
import { after, intercept, named } from 'doublecast/intercept';
import { Connection, Database } from '../src/driver';

it('calls back after each commit, on connections that the test never sees', async () => {
  const database = new Database();
  const commits: string[] = [];
  intercept(
    Connection,
    named('commit'),
    after((call) => commits.push(`${call.self.statements.length} new, ${database.stored.length} in all`)),
  );

  await database.transaction('INSERT 1', 'INSERT 2');
  await assert.rejects(database.transaction('INSERT 3', 'DROP'));
  await database.transaction('INSERT 4');

  assert.deepEqual(commits, ['2 new, 2 in all', '1 new, 3 in all']);
});
