// Finds the file that a path or descriptor really stands for. It asks the binding, since a test may have mocked node:fs.
import { binding, builtIn } from './node';

const paths = (): typeof import('node:path') => builtIn('node:path');

/** As many as Linux follows before it calls a chain of links a loop. */
const MOST_LINKS = 40;

function ask(question: 'realpath' | 'readlink', path: string): string | undefined {
  try {
    return binding('fs')[question](path, 'utf8');
  } catch {
    return undefined;
  }
}

export function exists(path: string): boolean {
  return ask('realpath', path) !== undefined;
}

/** Where the entry itself lies, even if it is a link: what removing or renaming `path` changes. */
export function entryAt(path: string, links = 0): string {
  const { basename, dirname, join } = paths();
  const parent = dirname(path);
  return parent === path ? path : join(targetOf(parent, links), basename(path));
}

/** What writing to `path` changes. It need not exist yet. */
export function targetOf(path: string, links = 0): string {
  const real = ask('realpath', path);
  if (real !== undefined) return real;
  const entry = entryAt(path, links);
  const link = links < MOST_LINKS ? ask('readlink', entry) : undefined;
  return link === undefined ? entry : targetOf(paths().resolve(paths().dirname(entry), link), links + 1);
}

/** What a descriptor has open, as `/var/log/app.log` or `socket:[123]`. Only Linux tells. */
export function openedAs(descriptor: number | string): string | undefined {
  return ask('readlink', `/proc/self/fd/${descriptor}`);
}

export function isWithin(folder: string, path: string): boolean {
  const { sep } = paths();
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}
