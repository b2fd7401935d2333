// Which recordings this run has updated. A runner spreads a run over processes, so each claim is also left in a file.
import { hash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';

/** A process id is used again in time, so a claim lapses. */
const LIFETIME = 60 * 60 * 1000;

const claimedHere = new Set<string>();

/** The process of the runner, which is the parent of a worker. */
function runnerId(): number {
  return process.env.NODE_TEST_CONTEXT !== undefined || process.send !== undefined ? process.ppid : process.pid;
}

/** Gives the test file that had claimed `file` in this run, if one had. */
function claimOnDisk(file: string, testFile: string): string | undefined {
  const folder = join(tmpdir(), `doublecast-updates-${userInfo().uid}`);
  const claim = join(folder, hash('sha1', `${runnerId()} ${file}`));
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  // Not `Date.now()`, which a test may have faked.
  writeFileSync(join(folder, 'now'), 'now');
  const now = statSync(join(folder, 'now')).mtimeMs;
  for (const name of readdirSync(folder)) {
    const made = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? now;
    if (now - made > LIFETIME) rmSync(join(folder, name), { force: true });
  }
  try {
    writeFileSync(claim, testFile, { flag: 'wx' });
    return undefined;
  } catch {
    return readFileSync(claim, 'utf8');
  }
}

/** Whether `testFile` is the first of this run to update `file`. A file that runs again, as in watch mode, is still first. */
export function claimForUpdate(file: string, testFile: string): boolean {
  if (claimedHere.has(file)) return false;
  claimedHere.add(file);
  try {
    return (claimOnDisk(file, testFile) ?? testFile) === testFile;
  } catch {
    // Without a temporary folder, only this process's claims count.
    return true;
  }
}
