// What an intercepted call costs, against one through a plain Proxy with an apply trap.
// Usage: npm run build && node bench/intercept/run.mjs [rounds]
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { BASELINE, CALLS, cases } from './cases.mjs';

const rounds = Number(process.argv[2] ?? 5);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('The number of rounds must be a whole number, 1 or more.');
const script = fileURLToPath(new URL('measure.mjs', import.meta.url));
const rows = Object.keys(cases).map((name) => ({ name, alone: Infinity, crowded: Infinity }));

// A process for each, so that what the engine learns from one case does not serve or harm the next.
for (let round = 0; round < rounds; round++) {
  for (const row of rows) {
    for (const setting of ['alone', 'crowded']) {
      const time = Number(execFileSync(process.execPath, [script, row.name, setting], { encoding: 'utf8' }));
      row[setting] = Math.min(row[setting], time);
    }
  }
}

const baseline = rows.find(({ name }) => name === BASELINE);
const cell = (row, setting) => `${row[setting].toFixed(1)} (${(row[setting] / baseline[setting]).toFixed(2)}×)`;
console.log(
  `Node ${process.versions.node}. CPU ns for a call: the best batch of ${CALLS} calls in ${rounds} processes.`,
);
console.log('"Crowded" is after eight other classes were treated alike and called, as in a test suite.\n');
console.log('| Case | Alone | Crowded |\n|---|---|---|');
for (const row of rows) console.log(`| ${row.name} | ${cell(row, 'alone')} | ${cell(row, 'crowded')} |`);
