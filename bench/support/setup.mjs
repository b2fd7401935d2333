import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './libraries.mjs';

const changedAt = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function lockedPackages(path) {
  const file = join(ROOT, path);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}

function run(command, folder) {
  console.error(`${command} (in ${folder})`);
  // Standard output is for the tables alone.
  execSync(command, { cwd: join(ROOT, folder), stdio: ['ignore', 2, 2] });
}

export function buildIfStale() {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true }).map((name) => join('src', name));
  const built = changedAt('dist/types/index.d.ts');
  if ([...sources, 'package.json', 'scripts/build.mjs'].some((path) => changedAt(path) > built))
    run('npm run build', '.');
}

export function installPeersIfStale() {
  const installed = lockedPackages('bench/node_modules/.package-lock.json');
  const wanted = Object.entries(lockedPackages('bench/package-lock.json'));
  const isStale = wanted.some(([path, { version, optional }]) => !optional && installed[path]?.version !== version);
  if (isStale) run('npm ci --no-audit --no-fund', 'bench');
}
