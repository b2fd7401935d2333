import {
  absoluteExclude,
  includeIsAPath,
  includeIsOwnDependency,
  negatedPattern,
  patternNotUtf8,
  settingNotAList,
  settingsNotAnObject,
  unknownSetting,
} from '../messages';
import { ownManifest } from '../own-package';

export interface Patterns {
  /** Globs for the path below node_modules. */
  include: string[];
  /** Globs for the path from the root, or below node_modules. */
  exclude: string[];
}

const ABSOLUTE = /^(\/|[a-z]:\/)/i;

/** The package that a path below node_modules, or an entry of `include`, belongs to. */
export function packageName(path: string): string {
  return path.split('/', path.startsWith('@') ? 2 : 1).join('/');
}

export function isOwnDependency(name: string): boolean {
  // Only the ts-mockito layer uses lodash, and it still works when that is instrumented.
  if (name === 'lodash') return false;
  return name === 'doublecast' || Object.hasOwn(ownManifest().dependencies, name);
}

function globs(value: unknown, key: string, file: string): string[] {
  if (value === undefined) return [];
  if (!Array.isArray(value) || !value.every((entry) => typeof entry === 'string' && entry.trim() !== '')) {
    throw settingNotAList(file, key, value);
  }
  return value.map((entry: string) => {
    const glob = entry.trim().replaceAll('\\', '/');
    if (glob.includes('\uFFFD')) throw patternNotUtf8(file, key, entry);
    if (glob.startsWith('!')) throw negatedPattern(file, key, entry);
    return glob.replace(/(?<=.)\/+$/, '');
  });
}

/** Checks the "doublecast" section of the package.json at `file`. */
export function validPatterns(section: unknown, file: string): Patterns {
  if (typeof section !== 'object' || section === null || Array.isArray(section)) {
    throw settingsNotAnObject(file, section);
  }
  const { include, exclude, ...others } = section as Record<string, unknown>;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw unknownSetting(file, unknown);

  const patterns = { include: globs(include, 'include', file), exclude: globs(exclude, 'exclude', file) };
  for (const entry of patterns.include) {
    if (ABSOLUTE.test(entry) || /^\.|(^|\/)node_modules(\/|$)/.test(entry)) throw includeIsAPath(file, entry);
    if (isOwnDependency(packageName(entry))) throw includeIsOwnDependency(file, packageName(entry));
  }
  const absolute = patterns.exclude.find((entry) => ABSOLUTE.test(entry));
  if (absolute !== undefined) throw absoluteExclude(file, absolute);
  return patterns;
}
