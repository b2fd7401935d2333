import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { figure, table } from '../support/markdown.mjs';
import { cpuMilliseconds } from '../support/meters.mjs';

async function awaiting(count) {
  for (let done = 0; done < count; done++) await done;
}

/** What a seal costs. Its guards stay on in this process afterwards. */
export async function seal() {
  const doublecast = await import('../../dist/index.mjs');
  const folder = mkdtempSync(join(tmpdir(), 'doublecast-bench-'));
  const tests = [
    { name: 'does nothing', runs: 2000, test() {} },
    { name: 'awaits 100 times', runs: 200, test: () => awaiting(100) },
    { name: 'awaits 100,000 times', runs: 3, test: () => awaiting(100_000) },
    { name: 'writes a temporary file', runs: 500, test: () => writeFileSync(join(folder, 'file'), 'text') },
  ];

  async function cost(test, runs) {
    const before = cpuMilliseconds();
    for (let run = 0; run < runs; run++) await doublecast.scope(test);
    return figure((cpuMilliseconds() - before) / runs);
  }

  // All of these come before the first seal.
  const rows = [];
  for (const { name, runs, test } of tests) rows.push([name, await cost(test, runs)]);
  const first = await cost(doublecast.seal, 1);
  for (const [index, { runs, test }] of tests.entries()) {
    rows[index].push(await cost(() => doublecast.seal() && test(), runs));
  }
  rmSync(folder, { recursive: true });
  return table(['A test that', 'CPU, ms', 'Sealed'], [...rows, ['is the first to seal', '', first]]);
}
