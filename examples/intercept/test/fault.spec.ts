import assert from 'node:assert/strict';
import { intercept, named } from 'doublecast/intercept';
import { Connection, Database } from '../src/driver';

it('stores nothing of a transaction whose third statement fails', async () => {
  const database = new Database();
  let calls = 0;
  intercept(Connection, named('execute'), (call) => {
    if (++calls === 3) throw new Error('Connection reset');
    return call.proceed();
  });

  await assert.rejects(database.transaction('INSERT 1', 'INSERT 2', 'INSERT 3'), /Connection reset/);
  await database.transaction('INSERT 4');

  assert.deepEqual(database.stored, ['INSERT 4']);
});
