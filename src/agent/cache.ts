import { hash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { threadId } from 'node:worker_threads';
import { buildId } from './own-package';
import { ancestors } from './settings/find';

/** Where the cache of the project at `root` lives, or `undefined` if it has none. */
export function cacheDirectory(root: string): string | undefined {
  const chosen = process.env.DOUBLECAST_CACHE;
  if (chosen) return chosen === 'off' ? undefined : resolve(root, chosen);
  const modules = ancestors(root)
    .map((folder) => join(folder, 'node_modules'))
    .find((folder) => existsSync(folder));
  return modules && join(modules, '.cache', 'doublecast');
}

export function digest(text: string): string {
  return hash('sha1', text, 'hex');
}

const DIGEST_LENGTH = 40;

function read(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** Parallel workers see a whole entry or none, since it arrives by a rename. Failing to write is no error. */
function write(directory: string, file: string, text: string): void {
  const draft = `${file}.${process.pid}-${threadId}`;
  try {
    mkdirSync(directory, { recursive: true });
    try {
      writeFileSync(draft, text);
      renameSync(draft, file);
    } catch {
      rmSync(draft, { force: true });
    }
  } catch {}
}

/**
 * What `compute` gives for `input`, from the disk if it was computed before. Each `name` has one entry, so the cache
 * does not grow as files are edited. One digest covers input and output, so a stale entry and a damaged one both miss.
 */
export function cached(directory: string | undefined, name: string, input: string, compute: () => string): string {
  if (directory === undefined) return compute();
  const file = directory + sep + digest(name);
  const seal = (output: string): string => digest(`${buildId()}\0${name}\0${input}\0${output}`);

  const entry = read(file);
  const stored = entry.slice(DIGEST_LENGTH);
  if (entry.startsWith(seal(stored))) return stored;

  const output = compute();
  write(directory, file, seal(output) + output);
  return output;
}
