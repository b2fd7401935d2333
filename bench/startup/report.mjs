// Start-up of a 500-module project under the agent with a warm cache, against a hook that does nothing.
// Usage: npm run build && node bench/startup/run.mjs [rounds]
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { moduleText } from './project.mjs';

const MODULES = 500;
const rounds = Number(process.argv[2] ?? 30);
const COLD_ROUNDS = Math.min(rounds, 5);
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const agent = beside('../../dist/register.js');
const variants = {
  'no hook': { args: [] },
  'empty hook': { args: ['--require', beside('empty-hook.cjs')] },
  'warm cache': { args: ['--require', agent] },
  'no cache': { args: ['--require', agent], env: { DOUBLECAST_CACHE: 'off' } },
};

const launchers = {
  Node: ['main.js'],
  Mocha: [beside('../../node_modules/mocha/bin/mocha.js'), '--no-config', '--reporter', 'dot', 'main.js'],
};

function start(cwd, launcher, { args, env }) {
  const begin = performance.now();
  const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8' };
  const { stdout, stderr } = spawnSync(process.execPath, [...args, ...launcher], options);
  const time = performance.now() - begin;
  if (!stdout.startsWith(`${MODULES} ${args.includes(agent)}`) || stderr)
    throw new Error(`Wrong run: ${stdout}${stderr}`);
  return time;
}

function measure(type, launcher) {
  const folder = mkdtempSync(join(tmpdir(), 'doublecast-startup-'));
  try {
    mkdirSync(join(folder, 'node_modules'));
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
    for (let index = 0; index < MODULES; index++) {
      writeFileSync(join(folder, `m${index}.js`), moduleText(index, MODULES, type));
    }
    const load = type === 'module' ? "import { count } from './m0.js';" : "const { count } = require('./m0.js');";
    writeFileSync(join(folder, 'main.js'), `${load}\nconsole.log(String(count()), String('__dc' in globalThis));\n`);

    const times = Object.fromEntries(Object.keys(variants).map((name) => [name, []]));
    start(folder, launcher, variants['warm cache']);
    // Interleaved, so that a busy moment weighs on all alike.
    for (let round = 0; round < rounds; round++) {
      for (const [name, variant] of Object.entries(variants)) {
        if (name !== 'no cache' || round < COLD_ROUNDS) times[name].push(start(folder, launcher, variant));
      }
    }
    return Object.fromEntries(
      Object.entries(times).map(([name, list]) => [name, list.sort((a, b) => a - b)[list.length >> 1]]),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const printRow = (cells) => console.log(`| ${cells.map((cell) => cell.padEnd(14)).join(' | ')} |`);
const heading = ['started by', 'modules', ...Object.keys(variants), 'warm vs empty'];

console.log(
  `Node ${process.versions.node}, ${MODULES} modules, median of ${rounds} starts (${COLD_ROUNDS} with no cache)\n`,
);
printRow(heading);
printRow(heading.map(() => '---'));
for (const [name, launcher] of Object.entries(launchers)) {
  for (const type of ['commonjs', 'module']) {
    const medians = measure(type, launcher);
    const overhead = (medians['warm cache'] / medians['empty hook'] - 1) * 100;
    const times = Object.values(medians).map((time) => `${time.toFixed(0)} ms`);
    printRow([name, type, ...times, `${overhead < 0 ? '' : '+'}${overhead.toFixed(1)}%`]);
  }
}
