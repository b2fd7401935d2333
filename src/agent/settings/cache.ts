import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { threadId } from 'node:worker_threads';
import { crc32 } from 'node:zlib';
import { buildId } from '../own-package';
import { ancestors } from './find';

/** Where the cache of the project at `root` lives, or `undefined` if it has none. */
export function cacheDirectory(root: string): string | undefined {
  const chosen = process.env.DOUBLECAST_CACHE;
  if (chosen) return chosen === 'off' ? undefined : resolve(root, chosen);
  const modules = ancestors(root)
    .map((folder) => join(folder, 'node_modules'))
    .find((folder) => existsSync(folder));
  return modules && join(modules, '.cache', 'doublecast');
}

const END_OF_SEAL = '\0';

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
 * does not grow as files are edited. An entry starts with a seal over input and output, so a stale entry and a damaged
 * one both miss. It is a checksum, since `node:crypto` takes over twice as long to load and run.
 */
export function cached(directory: string | undefined, name: string, input: string, compute: () => string): string {
  if (directory === undefined) return compute();
  const file = directory + sep + crc32(name).toString(36);
  const seal = (output: string): string => `${buildId()} ${name} ${input.length} ${crc32(input)} ${crc32(output)}`;

  const entry = read(file);
  const end = entry.indexOf(END_OF_SEAL);
  const stored = entry.slice(end + 1);
  if (entry.slice(0, end) === seal(stored)) return stored;

  const output = compute();
  write(directory, file, seal(output) + END_OF_SEAL + output);
  return output;
}
