// Start-up of a 500-module project under the agent with a warm cache, against a hook that does nothing.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { change, figure, table, verdict } from '../support/markdown.mjs';
import { moduleText } from './project.mjs';

const MODULES = 500;
const COLD_ROUNDS = 5;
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

function measure(type, launcher, rounds) {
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

export function startup({ rounds = 30 }) {
  const rows = Object.entries(launchers).flatMap(([name, launcher]) =>
    ['commonjs', 'module'].map((type) => {
      const medians = measure(type, launcher, rounds);
      const factor = medians['warm cache'] / medians['empty hook'];
      return [`${name}, \`${type}\``, ...Object.values(medians).map(figure), change(factor), verdict(factor <= 1.15)];
    }),
  );
  const times = Object.keys(variants).map((name) => `With ${name}, ms`);
  return table(['Started by', ...times, 'Warm against empty', 'At most 15%'], rows);
}
