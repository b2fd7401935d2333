import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './libraries.mjs';

const changedAt = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function refresh(product, sources, command, folder) {
  if (sources.every((source) => changedAt(source) <= changedAt(product))) return;
  console.error(`${command} (in ${folder})`);
  // Standard output is for the tables alone.
  execSync(command, { cwd: join(ROOT, folder), stdio: ['ignore', 2, 2] });
}

export function buildIfStale() {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true }).map((name) => join('src', name));
  refresh('dist/types/index.d.ts', [...sources, 'package.json', 'scripts/build.mjs'], 'npm run build', '.');
}

export function installPeersIfStale() {
  refresh('bench/node_modules/.package-lock.json', ['bench/package-lock.json'], 'npm ci --no-audit --no-fund', 'bench');
}
