// What the agent costs: how fast it transforms, and how much slower instrumented code runs.
// Usage: npm run build && node bench/agent/run.mjs [rounds]
import { cpus } from 'node:os';
import { runningCosts } from './running.mjs';
import { transformSpeeds } from './transforming.mjs';

const rounds = Number(process.argv[2] ?? 3);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('The number of rounds has to be 1 or more.');

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}. Best CPU time of all threads.`);
console.log('\nThe transform. Goal: at least 6 MB/s with the source map.');
console.table(transformSpeeds(rounds));
console.log('\nReal packages at work, against plain. Goal: instrumented within 5%.');
console.table(await runningCosts(rounds));
