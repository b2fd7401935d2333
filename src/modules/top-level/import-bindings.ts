// `import { a } from` CommonJS or a built-in gives an ES module a binding that was filled once, as that module loaded.
import { is, nodeModule } from '../../base/builtins';
import type { Owner } from '../../replace/replacement';
import { outlineOf, type TopLevel, topLevels } from '../../replace/runtime/top-level';
import { VariableSite } from '../../replace/variable-site';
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
function bindingsOf(key: string): Binding[] {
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

const builtInSites = new Map<string, VariableSite>();

/** Brings such bindings up to date with a property that was just replaced, or throws. */
export function reachImportBindings(owner: Owner, { holder, key }: Property, value: unknown): void {
  if (typeof key !== 'string') return;
  const stale = bindingsOf(key).filter((binding) => !is(binding.read(), value) && leadsTo(binding, holder));
  const builtIn = stale.length > 0 && builtInName(stale[0].specifier);
  if (builtIn) {
    const { syncBuiltinESMExports } = nodeModule('node:module') as ModuleApi;
    const name = `${builtIn}.${key}`;
    const site = builtInSites.get(name) ?? new VariableSite(() => undefined, syncBuiltinESMExports);
    builtInSites.set(name, site);
    site.add(owner, value);
  }
  const missed = stale.find((binding) => !is(binding.read(), value));
  if (missed) throw report.boundAtImport(key, missed.specifier, missed.importer.file);
}
