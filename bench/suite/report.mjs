// What the set-up line costs a suite that uses no double: the CPU time of all its processes, with warm caches.
import { execSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../support/libraries.mjs';
import { figure, ratio, table, verdict } from '../support/markdown.mjs';
import { PROJECT, RUNNERS, TESTS } from './project.mjs';

const HERE = join(ROOT, 'bench/suite');
const FOLDER = join(HERE, 'generated');
const ALL_PASSED = new RegExp(`${TESTS} pass|pass ${TESTS}`);

function prepare() {
  if (!existsSync(join(HERE, 'node_modules'))) execSync('npm ci --no-audit --no-fund', { cwd: HERE, stdio: [0, 2, 2] });
  rmSync(FOLDER, { recursive: true, force: true });
  for (const [name, text] of Object.entries(PROJECT)) {
    mkdirSync(dirname(join(FOLDER, name)), { recursive: true });
    writeFileSync(join(FOLDER, name), text);
  }
  rmSync(join(HERE, 'node_modules/doublecast'), { recursive: true, force: true });
  for (const name of ['dist', 'package.json']) {
    cpSync(join(ROOT, name), join(HERE, 'node_modules/doublecast', name), { recursive: true });
  }
}

/** The last line of the shell's `times` is the user and system time of its children. */
function seconds(args) {
  const options = { cwd: FOLDER, encoding: 'utf8', env: { ...process.env, NO_COLOR: '1' }, maxBuffer: 2 ** 26 };
  const { stdout } = spawnSync('sh', ['-c', `"${process.execPath}" ${args} 2>&1; times`], options);
  if (!ALL_PASSED.test(stdout)) throw new Error(`Wrong run: ${stdout.slice(-2000)}`);
  const times = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return times.reduce((sum, [, minutes, rest]) => sum + minutes * 60 + Number(rest), 0);
}

export function suite({ rounds = 7, only = '' }) {
  prepare();
  const rows = Object.entries(RUNNERS)
    .filter(([name]) => name.includes(only))
    .map(([name, commands]) => {
      // Interleaved, so that a busy moment weighs on both alike. The first round fills the caches.
      const [, ...times] = Array.from({ length: rounds + 1 }, () => commands.map(seconds));
      const [plain, withLine] = [0, 1].map((column) => Math.min(...times.map((round) => round[column])));
      return [name, figure(plain), figure(withLine), ratio(withLine / plain), verdict(withLine / plain <= 1.05)];
    });
  rmSync(FOLDER, { recursive: true });
  return table(['Runner', 'Without the line, CPU s', 'With it, CPU s', 'Ratio', 'At most 1.05×'], rows);
}
