import { hash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import type { Project } from '../support/project';

export const NPM_QUIETLY = '--prefer-offline --no-audit --no-fund';

const cache = join(tmpdir(), `doublecast-installs-${userInfo().uid}`);

function linkTree(from: string, to: string): void {
  fs.mkdirSync(to);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    // npm rewrites this one in place, which would change the cache too.
    else if (entry.name === '.package-lock.json') fs.copyFileSync(source, target);
    else fs.linkSync(source, target);
  }
}

/** Does what `npm ci` does. Each lock file is installed once on a machine, and later runs get hard links to that. */
export function installLocked(project: Project): void {
  const modules = join(project.directory, 'node_modules');
  const kept = join(cache, hash('sha1', fs.readFileSync(join(project.directory, 'package-lock.json'))));
  if (!fs.existsSync(kept)) {
    project.succeed(`npm ci ${NPM_QUIETLY}`);
    fs.mkdirSync(cache, { recursive: true });
    try {
      fs.renameSync(modules, kept);
    } catch {
      // Another run was first.
      return;
    }
  }
  linkTree(kept, modules);
}
