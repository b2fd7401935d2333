import { hash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';

const cache = join(tmpdir(), `doublecast-installs-${userInfo().uid}`);

/** A lock is a link to its holder's process id, so that one which a killed run has left can be told. */
function tryLock(lock: string): boolean {
  try {
    fs.symlinkSync(String(process.pid), lock);
    return true;
  } catch (error) {
    if (error.code !== 'EEXIST') throw error;
  }
  try {
    process.kill(Number(fs.readlinkSync(lock)), 0);
  } catch (error) {
    if (error.code === 'ESRCH') fs.rmSync(lock, { force: true });
  }
  return false;
}

/** A folder that `fill` makes once on a machine for these inputs. Test files that run in parallel wait for it. */
export function keptFolder(name: string, inputs: string[], fill: (folder: string) => void): string {
  const folder = join(cache, `${name}-${hash('sha1', inputs.join('\0'))}`);
  const [lock, done] = [`${folder}.lock`, `${folder}.done`];
  if (fs.existsSync(done) && fs.existsSync(folder)) return folder;
  fs.mkdirSync(cache, { recursive: true });
  while (!tryLock(lock)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
  try {
    if (fs.existsSync(done) && fs.existsSync(folder)) return folder;
    for (const path of [done, folder]) fs.rmSync(path, { recursive: true, force: true });
    fs.mkdirSync(folder);
    fill(folder);
    fs.writeFileSync(done, '');
    return folder;
  } finally {
    fs.rmSync(lock, { force: true });
  }
}

/** Copies a kept folder by hard links, which takes a moment however large its files are. */
export function linkTree(from: string, to: string): void {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    // npm rewrites this one in place, which would change the kept folder too.
    else if (entry.name === '.package-lock.json') fs.copyFileSync(source, target);
    else fs.linkSync(source, target);
  }
}
