import nativePaths, { type PlatformPath } from 'node:path';
import { isOwnFile } from '../own-package';
import type { Settings } from './find';
import { isOwnDependency, packageName } from './validate';

export type FileStatus = 'instrumented' | 'dependency' | 'excluded' | 'doublecast';

const MODULES = '/node_modules/';

/** Each glob stands for what it matches and everything below that. */
function matcher(globs: string[]): (path: string) => boolean {
  if (globs.length === 0) return () => false;
  const picomatch: typeof import('picomatch') = require('picomatch');
  const matches = picomatch([...globs, ...globs.map((glob) => `${glob}/**`)], { dot: true, windows: false });
  // Folders such as "app/[id]" and "lib (old)" are not meant as globs.
  return (path) => matches(path) || globs.some((glob) => `${path}/`.startsWith(`${glob}/`));
}

/** Says for a file, by its absolute path, whether the agent instruments it, or why not. */
export function selection(settings: Settings, paths: PlatformPath = nativePaths): (filename: string) => FileStatus {
  const isIncluded = matcher(settings.include);
  const isExcluded = matcher(settings.exclude);
  const prefix = settings.root + paths.sep;

  return (filename) => {
    if (isOwnFile(filename)) return 'doublecast';
    const relative = filename.startsWith(prefix) ? filename.slice(prefix.length) : paths.relative(prefix, filename);
    const path = relative.replaceAll(paths.sep, '/');
    // The last node_modules names the package, however deep npm or pnpm have put it.
    const modules = `/${path}`.lastIndexOf(MODULES);
    if (modules >= 0) {
      const inModules = `/${path}`.slice(modules + MODULES.length);
      if (!isIncluded(inModules)) return 'dependency';
      if (isOwnDependency(packageName(inModules))) return 'doublecast';
      if (isExcluded(inModules)) return 'excluded';
    }
    return isExcluded(path) ? 'excluded' : 'instrumented';
  };
}
