import { deepEqual, rejects } from 'node:assert';
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { characterize } from 'doublecast/characterize';
import { Archive, note } from './journal';

const run = (text: string) => characterize('a note', { Archive, randomUUID, fs, Date, Math }, () => note(text));

it('passes', async () => {
  deepEqual(await run('one'), ['ENOENT', true, true]);
});

it('fails', () => rejects(run('two'), /at step 5: an argument differs/));
