import { deepEqual, rejects } from 'node:assert';
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { characterize } from 'doublecast/characterize';
import { Archive, clear, dropped, note, Shelf } from './journal';

const run = (text: string) => characterize('a note', { Archive, randomUUID, fs, Date, Math }, () => note(text));

it('passes', async () => {
  deepEqual(await run('one'), ['ENOENT', true, true]);
});

it('fails', () => rejects(run('two'), /at step 5: an argument differs/));

it('has the parts of an instance from before the run', async () => {
  deepEqual(await characterize('a shelf', { Shelf }, clear), 1);
  deepEqual(dropped, process.env.CI ? [] : [1]);
});

it('has a body and a seal', async () => {
  const reply = (text: () => string) => characterize('a reply', {}, () => new Response(text()), { sealed: true });
  deepEqual(await (await reply(() => 'gone')).text(), 'gone');
  await rejects(
    reply(() => 'kept'),
    /result.body differs/,
  );
  await rejects(
    reply(() => fs.readdirSync('.')[0]),
    /sealed[\s\S]*journal.spec[\s\S]*fs.readdirSync/,
  );
});
