// What a seal costs. Run it after a build: node bench/seal/report.mjs
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { scope, seal } from '../../dist/index.mjs';
import { table } from '../support/markdown.mjs';

const folder = mkdtempSync(join(tmpdir(), 'doublecast-bench-'));

async function awaiting(count) {
  for (let done = 0; done < count; done++) await done;
}

/** Each test, with how often to run it. */
const TESTS = {
  'does nothing': [() => {}, 2000],
  'awaits 100 times': [() => awaiting(100), 200],
  'awaits 100,000 times': [() => awaiting(100_000), 3],
  'writes a temporary file': [() => writeFileSync(join(folder, 'file'), 'text'), 500],
};

async function cpuMilliseconds(test, runs) {
  const start = process.cpuUsage();
  for (let run = 0; run < runs; run++) await scope(test);
  const { user, system } = process.cpuUsage(start);
  return ((user + system) / 1000 / runs).toFixed(3);
}

const sealed = (test) => () => seal() && test();

// All of these first, since the guards stay on after the first seal.
const rows = [];
for (const [name, [test, runs]] of Object.entries(TESTS)) rows.push([name, await cpuMilliseconds(test, runs)]);
const first = await cpuMilliseconds(seal, 1);
for (const [index, [test, runs]] of Object.values(TESTS).entries())
  rows[index].push(await cpuMilliseconds(sealed(test), runs));
rmSync(folder, { recursive: true });
console.log(table(['A test that', 'CPU, ms', 'Sealed'], [...rows, ['is the first to seal', '', first]]));
