// Measures one case at its two sizes, and prints the figures as JSON.
import { allocatedBytes, milliseconds } from '../support/meters.mjs';
import { doublecast } from './case.mjs';

const [family, name, rounds] = process.argv.slice(2);
const { cases, sizes } = await import(`./${family}.mjs`);

// Quick cases get more rounds than asked for, until this much time has gone for each that was.
const ROUND_MS = 100;

function sample(size, meter) {
  let figure;
  doublecast.scope(() => {
    const work = cases[name](size);
    // Leave the collector no debt from setting the scene.
    globalThis.gc({ type: family === 'blocks' ? 'minor' : 'major' });
    figure = meter(work);
  });
  return figure;
}

const times = [Infinity, Infinity];
sample(sizes[0], milliseconds);
const end = performance.now() + rounds * ROUND_MS;
for (let round = 0; round < rounds || performance.now() < end; round++) {
  for (const [index, size] of sizes.entries()) times[index] = Math.min(times[index], sample(size, milliseconds));
}
console.log(JSON.stringify({ times, bytes: sizes.map((size) => sample(size, allocatedBytes)) }));
