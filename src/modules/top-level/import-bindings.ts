// `import { a } from` CommonJS or a built-in gives an ES module a binding that was filled once, as that module loaded.
import { is, type Key, nodeModule } from '../../base/builtins';
import { outlineOf, type TopLevel, topLevels } from '../../replace/runtime/top-level';
import { builtInName, resolveModule } from '../registry/host';
import { modulesExporting } from './find-module';
import * as report from './messages';
import { type Property, valueAt } from './places';

type ModuleApi = typeof import('node:module');

interface Binding {
  readonly importer: TopLevel;
  readonly specifier: string;
  read(): unknown;
}

/** The named imports of `key`, and the namespaces that have it. */
function bindingsOf(key: Key): Binding[] {
  return [...topLevels()].flatMap((importer) => {
    const { imports, variables } = outlineOf(importer);
    return imports.flatMap(([name, specifier], index): Binding[] => {
      if (name !== key && name !== '*') return [];
      const imported = (): unknown => valueAt({ get: importer.accessors()[variables.length + index][0] });
      if (name === key) return [{ importer, specifier, read: imported }];
      const holder = Object(imported());
      return key in holder ? [{ importer, specifier, read: () => valueAt({ holder, key }) }] : [];
    });
  });
}

function leadsTo({ specifier, importer }: Binding, exports: object): boolean {
  const builtIn = builtInName(specifier);
  // Jest gives each test file a copy of `process`.
  if (builtIn) return nodeModule(builtIn) === exports || (builtIn === 'node:process' && exports === process);
  const { cache } = (nodeModule('node:module') as ModuleApi).createRequire(importer.file);
  const exporters = modulesExporting(exports).map(({ file }) => file);
  return resolveModule(specifier, importer.file).some(
    (file) => exporters.includes(file) || cache[file]?.exports === exports,
  );
}

/** Fills the import bindings of every built-in again, from what its exports give now. */
export function syncBuiltIns(): void {
  (nodeModule('node:module') as ModuleApi).syncBuiltinESMExports();
}

export function isImportedBuiltIn({ holder, key }: Property): boolean {
  return bindingsOf(key).some((binding) => builtInName(binding.specifier) && leadsTo(binding, holder));
}

/** Throws if an importer does not see the value that the property was just given. */
export function refuseStaleBindings({ holder, key }: Property, value: unknown): void {
  const stale = bindingsOf(key).find((binding) => !is(binding.read(), value) && leadsTo(binding, holder));
  if (stale) throw report.boundAtImport(String(key), stale.specifier, stale.importer.file);
}
