import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

const FOLDER = resolve(__dirname, '../../e2e/toolchains/compilers');

/** Loads Babel, swc or Vite. They are too heavy for the ordinary install, so the first use installs them. */
export function requireTool(id: string): any {
  // npm writes this file last.
  if (!existsSync(join(FOLDER, 'node_modules/.package-lock.json'))) {
    execSync('npm ci --prefer-offline --ignore-scripts --no-audit --no-fund', { cwd: FOLDER, stdio: 'pipe' });
  }
  return createRequire(join(FOLDER, 'package.json'))(id);
}
