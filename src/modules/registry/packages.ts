// Which packages can lead to a mocked module. This is read from the disk, so it does not depend on what has loaded.
import { nodeModule } from '../../base/builtins';

const fs = () => nodeModule('node:fs') as typeof import('node:fs');
const path = () => nodeModule('node:path') as typeof import('node:path');

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;
/** A second copy of a runner would register tests that nobody runs. */
const RUNNER = /^(mocha|jest|vitest|doublecast)$|^(@jest|@vitest|@types)\//;

/** The folder of the package that a file below node_modules belongs to. */
export function packageFolder(file: string): string | undefined {
  return PACKAGE_FOLDER.exec(file)?.[0];
}

export function packageName(file: string): string | undefined {
  return PACKAGE_FOLDER.exec(file)?.[1].replace('\\', '/');
}

function remembering<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as T;
  };
}

function installedFolder(name: string, from: string): string | undefined {
  const candidate = path().join(from, 'node_modules', name);
  if (fs().existsSync(candidate)) return fs().realpathSync(candidate);
  const parent = path().dirname(from);
  return parent === from ? undefined : installedFolder(name, parent);
}

/** The packages that one may load, by name, with their folders where they are installed. */
const dependenciesOf = remembering((folder): [name: string, folder: string | undefined][] => {
  try {
    const manifest = JSON.parse(fs().readFileSync(path().join(folder, 'package.json'), 'utf8'));
    // Drivers that are loaded on demand, as knex loads pg, are often named only in `peerDependenciesMeta`.
    const { dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta } = manifest;
    return Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies, ...peerDependenciesMeta })
      .filter((name) => !RUNNER.test(name))
      .map((name) => [name, installedFolder(name, folder)]);
  } catch {
    return [];
  }
});

/** A package and all that it depends on, at any depth. */
const closureOf = remembering((folder) => {
  const folders = new Set([folder]);
  const names = new Set([packageName(folder)]);
  for (const next of folders) {
    for (const [name, installed] of dependenciesOf(next)) {
      names.add(name);
      if (installed !== undefined) folders.add(installed);
    }
  }
  return { folders, names };
});

/** What the scripts of a package pass to `require` or `import`, where it could be the name of a built-in. */
const bareImportsIn = remembering((folder): Set<string> => {
  const names = new Set<string>();
  const pending = [folder];
  for (const directory of pending) {
    for (const entry of fs().readdirSync(directory, { withFileTypes: true })) {
      const file = path().join(directory, entry.name);
      if (entry.isDirectory() && !/^(node_modules|tests?|examples?)$/.test(entry.name)) pending.push(file);
      if (!entry.isFile() || !/\.[cm]?js$/.test(entry.name)) continue;
      const text = fs().readFileSync(file, 'latin1');
      for (const [, name] of text.matchAll(/(?:require|import|from)\s*\(?\s*['"](?:node:)?([\w/]+)['"]/g))
        names.add(name);
    }
  }
  return names;
});

function closureAround(file: string): ReturnType<typeof closureOf> | undefined {
  const folder = packageFolder(file);
  return folder === undefined || RUNNER.test(packageName(file) as string) ? undefined : closureOf(folder);
}

/** Whether the package of `file` is the package `name`, or depends on it. */
export function dependsOnPackage(file: string, name: string): boolean {
  return closureAround(file)?.names.has(name) === true;
}

/** Whether the package of `file`, or one that it depends on, loads a built-in such as `node:fs`. */
export function dependsOnBuiltIn(file: string, builtIn: string): boolean {
  const name = builtIn.slice('node:'.length);
  return [...(closureAround(file)?.folders ?? [])].some((folder) => bareImportsIn(folder).has(name));
}
