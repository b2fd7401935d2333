// Installs the locked dependencies, unless they are there and newer than the lock file.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const changedAt = (path) => statSync(new URL(path, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('../node_modules/.package-lock.json') < changedAt('../package-lock.json')) {
  execSync('npm ci --include=dev --no-audit --no-fund', { cwd: new URL('..', import.meta.url), stdio: 'inherit' });
}
