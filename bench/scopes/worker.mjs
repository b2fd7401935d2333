// Runs one kind of scope many times, and prints the live heap after each stretch as JSON.
import { liveBytes } from '../support/meters.mjs';
import { CHECKPOINTS, cases } from './cases.mjs';

const oneScope = cases[process.argv[2]]();
const heaps = [];
let done = 0;
for (const checkpoint of CHECKPOINTS) {
  for (; done < checkpoint; done++) await oneScope();
  // Weak references are cleared only between turns of the event loop.
  await new Promise(setImmediate);
  heaps.push(liveBytes());
}
console.log(JSON.stringify(heaps));
