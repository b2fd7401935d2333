// A test that loads a 50-module graph afresh with one module replaced, against each runner's usual way.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { moduleText } from '../startup/project.mjs';
import { ROOT } from '../support/libraries.mjs';
import { figure, ratio, table, verdict } from '../support/markdown.mjs';
import { installPeersIfStale } from '../support/setup.mjs';
import { select } from '../support/worker.mjs';
import { CONTESTS } from './contenders.mjs';

const MODULES = 50;
const TIMED_TESTS = 100;
const TESTS_FOR_HEAP = { commonjs: 1000, module: 200 };

/** A test's time runs from its start to that of the next, so it has the runner's and the scope's work in it. */
function testFile({ header = '', body }, tests) {
  return `${header}
const stub = { count: () => 1000 };
const load = () => { ${body} };
const starts = [];
const heaps = [];
const classes = new WeakSet();
async function weigh() {
  for (let pass = 0; pass < 3; pass++) await new Promise((resolve) => setTimeout(resolve, 10)).then(gc);
  heaps.push(process.memoryUsage().heapUsed);
}
for (let index = 0; index < ${tests}; index++) {
  if (index === ${tests / 5}) it('weighs', weigh);
  it('loads', async () => {
    starts.push(performance.now());
    const root = await load();
    if (root.count() !== ${MODULES - 1 + 1000} || classes.has(root.Service0)) throw new Error('not fresh, or not replaced');
    classes.add(root.Service0);
  });
}
it('reports', async () => {
  await weigh();
  const times = starts.slice(1).map((start, index) => start - starts[index]).slice(${tests / 5}).sort((a, b) => a - b);
  const result = { time: times[times.length >> 1], kept: (heaps[1] - heaps[0]) / ${(tests * 4) / 5} / 1024 };
  process.getBuiltinModule('node:fs').writeFileSync('result.json', JSON.stringify(result));
});
`;
}

function measure(type, contender, tests) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'doublecast-modules-')));
  const folder = join(scratch, 'project');
  try {
    // The project finds the peers in the folder above it.
    mkdirSync(folder, { recursive: true });
    symlinkSync(join(ROOT, 'bench/node_modules'), join(scratch, 'node_modules'), 'junction');
    for (const part of ['dist', 'package.json']) {
      cpSync(join(ROOT, part), join(folder, 'node_modules/doublecast', part), { recursive: true });
    }
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules/doublecast/node_modules'), 'junction');
    const files = {
      'package.json': JSON.stringify({ type }),
      'graph.test.js': testFile(contender, tests),
      ...contender.files,
    };
    for (let index = 0; index < MODULES; index++) files[`m${index}.js`] = moduleText(index, MODULES, type);
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);

    const [script, ...args] = contender.command;
    const command = ['--expose-gc', join(ROOT, 'bench/node_modules', script), ...args];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8' });
    if (status !== 0) throw new Error(`${contender.name} failed:\n${(stdout + stderr).slice(-3000)}`);
    return JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export function modules({ only, rounds = 3 }) {
  installPeersIfStale();
  const rows = select(Object.keys(CONTESTS), only).map((name) => {
    const { type, ours, peer } = CONTESTS[name];
    const best = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
    // Interleaved, so that a busy moment weighs on both alike.
    for (let round = 0; round < rounds; round++) {
      for (const [index, contender] of [ours, peer].entries()) {
        best[index] = Math.min(best[index], measure(type, contender, TIMED_TESTS).time);
      }
    }
    const tests = TESTS_FOR_HEAP[type];
    const kept = [ours, peer].map((contender) => figure(measure(type, contender, tests).kept));
    return [
      name,
      peer.name,
      ...best.map(figure),
      ratio(best[0] / best[1]),
      verdict(best[0] <= best[1]),
      figure(tests),
      ...kept,
    ];
  });
  const times = ['doublecast, ms a test', 'Peer, ms a test', 'Against the peer', 'No slower'];
  return table(
    ['Runner', 'Peer', ...times, 'Tests weighed', 'doublecast keeps, KiB a test', 'Peer keeps, KiB a test'],
    rows,
  );
}
