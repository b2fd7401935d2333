import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { builtInName, type ModuleHost, resolveModule } from '../../../modules/registry/host';
import { exportNamesOf, staticImportsIn } from '../modules/export-names';
import { moduleKinds } from '../modules/module-kinds';
import { esModuleSource } from './es-module-sources';
import { needResolveHook } from './resolve-hook';
import { fileOf, resolveImport } from './route-imports';

export function resolveRequire(specifier: string, from: string): string[] {
  try {
    const file = createRequire(from).resolve(specifier);
    return [builtInName(file) ?? file];
  } catch {
    return [];
  }
}

/** By folder and specifier, since many files import the same packages and asking may take another thread. */
const packages = new Map<string, string[]>();

function resolve(specifier: string, from: string): string[] {
  const key = `${dirname(from)}\0${specifier}`;
  const known = packages.get(key);
  if (known) return known;
  const required = resolveRequire(specifier, from);
  // Only a package can have one file for `require` and another for `import`.
  if (!needResolveHook() || (required.length > 0 && specifier.startsWith('.'))) return required;
  // Node 22 remembers the answer for this parent, and would then show no hook the file's own import of the package.
  const imported = fileOf(resolveImport(specifier, `${pathToFileURL(from).href}?resolving`));
  const files = imported === undefined ? required : [imported, ...required];
  if (files.length > 0) packages.set(key, files);
  return files;
}

export function nodeModuleHost(root: string): ModuleHost {
  return {
    kindOf: moduleKinds(root),
    prepare: needResolveHook,
    resolve,
    exportNames: (files) => exportNamesOf(files, resolveModule),
    loadedCommonJs: (test) =>
      Object.keys(require.cache)
        .filter(test)
        .map((file) => [file, require.cache[file]?.exports]),
    staticImports(file) {
      const source = esModuleSource(file);
      return source === undefined ? [] : staticImportsIn(source).filter((specifier) => !specifier.startsWith('data:'));
    },
  };
}
