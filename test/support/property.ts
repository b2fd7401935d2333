import fc from 'fast-check';

/** Checks a property with a fixed seed. SEED and RUNS (a factor) explore further. */
export function check(runs, property) {
  fc.assert(property, { seed: Number(process.env.SEED ?? 20261221), numRuns: runs * Number(process.env.RUNS ?? 1) });
}
