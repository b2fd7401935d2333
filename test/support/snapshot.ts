import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';

/** Compares `text` with a file. With UPDATE_SNAPSHOTS=1 it writes the file instead; read the diff. */
export function expectSnapshot(file, text) {
  if (process.env.UPDATE_SNAPSHOTS === '1') writeFileSync(file, text);
  expect(text).to.equal(readFileSync(file, 'utf8'));
}
