import { createRequire } from 'node:module';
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

export function nodeModuleHost(root: string): ModuleHost {
  const importsBySource = new Map<string, string[]>();
  return {
    kindOf: moduleKinds(root),
    prepare: needResolveHook,
    resolve(specifier, from) {
      const required = resolveRequire(specifier, from);
      // Only a package can have one file for `require` and another for `import`, and asking may take another thread.
      if (!needResolveHook() || (required.length > 0 && specifier.startsWith('.'))) return required;
      const imported = fileOf(resolveImport(specifier, pathToFileURL(from).href));
      return imported === undefined ? required : [imported, ...required];
    },
    exportNames: (files) => exportNamesOf(files, resolveModule),
    loadedCommonJs: (test) =>
      Object.keys(require.cache)
        .filter(test)
        .map((file) => [file, require.cache[file]?.exports]),
    staticImports(file) {
      const source = esModuleSource(file);
      if (source === undefined) return [];
      if (!importsBySource.has(source)) importsBySource.set(source, staticImportsIn(source));
      return (importsBySource.get(source) as string[]).filter((specifier) => !specifier.startsWith('data:'));
    },
  };
}
