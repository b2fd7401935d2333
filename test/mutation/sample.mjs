// A Stryker checker that lets a seeded share of the mutants through, for when a whole run takes too long.
// The report lists the rest under "errors", which do not count towards the score.
import { hash } from 'node:crypto';
import { relative } from 'node:path';

export const SAMPLE = Number(process.env.SAMPLE ?? 1);
export const SEED = process.env.SEED ?? '1';

function isInSample({ fileName, location, replacement }) {
  const digest = hash('sha1', JSON.stringify([SEED, relative('.', fileName), location, replacement]), 'buffer');
  return digest.readUInt32BE() / 2 ** 32 < SAMPLE;
}

const checker = {
  async init() {},
  async group(mutants) {
    return [mutants.map(({ id }) => id)];
  },
  async check(mutants) {
    const verdict = (mutant) =>
      isInSample(mutant) ? { status: 'passed' } : { status: 'compileError', reason: 'Not in the sample' };
    return Object.fromEntries(mutants.map((mutant) => [mutant.id, verdict(mutant)]));
  },
};

export const strykerPlugins = [{ kind: 'Checker', name: 'sample', factory: () => checker }];
