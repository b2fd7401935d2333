// Measures one case at its two sizes, and prints the figures as JSON.
import { allocatedBytes, cpuMilliseconds, milliseconds } from '../support/meters.mjs';
import { doublecast } from './case.mjs';

const [family, name, rounds] = process.argv.slice(2);
const { cases, sizes, repeats } = await import(`./${family}.mjs`);

// Quick cases get more rounds than asked for, until this much CPU time has gone for each that was.
const ROUND_MS = 300;

/** The mean of several runs for the smaller size, so that both samples meet as much noise and garbage collection. */
function sample(index, meter, count = repeats[index]) {
  return doublecast.scope(() => {
    const works = Array.from({ length: count }, () => cases[name](sizes[index]));
    // Leave the collector no debt from setting a large scene. After a small one, this would only discard compiled code.
    if (family === 'calls') globalThis.gc();
    return meter(() => works.forEach((work) => void work())) / count;
  });
}

const times = [Infinity, Infinity];
// The warm-up also loads what the first failure loads.
sample(0, milliseconds, 1);
const end = cpuMilliseconds() + rounds * ROUND_MS;
for (let round = 0; round < rounds || cpuMilliseconds() < end; round++) {
  for (const index of [0, 1]) times[index] = Math.min(times[index], sample(index, milliseconds));
}
console.log(JSON.stringify({ times, bytes: [0, 1].map((index) => sample(index, allocatedBytes, 1)) }));
