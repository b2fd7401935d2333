// Routes Node's `import`. Node cannot forget an ES module, so a copy is the same file under another URL.
import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { internally } from '../../../base/activity';
import { defineProperty } from '../../../base/builtins';
import { resolveModule } from '../../../modules/registry/host';
import type { MockedExports, MockedModule } from '../../../modules/registry/module-change';
import { type ModuleSet, newestSetWith } from '../../../modules/registry/module-set';
import { type Copy, type Importer, route } from '../../../modules/registry/route';
import { currentScope } from '../../../scope/context';
import { entryPath } from '../../own-package';
import { COPY_MARK, marked, setNamedIn } from '../modules/copy-mark';
import { exportNamesOf, hasModuleSyntax, namesImportedIn } from '../modules/export-names';
import { EMPTY_MODULE, hoistWhileLinking } from '../modules/hoisting';
import { type Resolution, readResolution, resolveRequest } from './es-module-protocol';
import { esModuleSource } from './es-module-sources';
import { copies } from './route-requires';

let importMetaResolve: ((specifier: string) => string) | undefined;

/** What `import(specifier)` would load in the module `parentURL`, with the say of every hook. */
export function resolveImport(specifier: string, parentURL: string): Resolution | undefined {
  if (importMetaResolve === undefined) {
    // Only an ES module has `import.meta`.
    const name = `${entryPath('resolve')}.mjs`;
    const helper = new Module(name) as Module & { _compile(source: string, name: string, format: string): void };
    helper._compile('export const { resolve } = import.meta;', name, 'module');
    importMetaResolve = helper.exports.resolve as (specifier: string) => string;
  }
  return readResolution(importMetaResolve(resolveRequest(specifier, parentURL)));
}

export function fileOf(resolution: Resolution | undefined): string | undefined {
  return resolution?.url.startsWith('file:') ? fileURLToPath(resolution.url) : undefined;
}

const BIND = 'doublecast.bindExports';
const binders = new Map<string, MockedExports['bind']>();

/** An ES module whose exports come from elsewhere. With the same `key` and names, it is the same module. */
function standIn(key: string, owner: ModuleSet['scope'], given: string[], bind: MockedExports['bind']): Resolution {
  if (binders.size === 0) {
    const value: (key: string, update: Parameters<MockedExports['bind']>[0]) => void = (wanted, update) =>
      binders.get(wanted)?.(update);
    defineProperty(globalThis, Symbol.for(BIND), { value, configurable: true });
  }
  if (!binders.has(key)) owner.onClose(() => binders.delete(key));
  binders.set(key, bind);
  const names = [...new Set(['default', ...given])].map((name) => JSON.stringify(name));
  const source =
    names.map((name, index) => `let e${index};export{e${index} as ${name}};`).join('') +
    `globalThis[Symbol.for("${BIND}")](${JSON.stringify(key)},read=>{` +
    `${names.map((name, index) => `e${index}=read(${name});`).join('')}});`;
  return { url: `data:text/javascript,${encodeURIComponent(source)}`, format: 'module' };
}

function standInForMock({ id, scope, exports }: MockedModule, imported: string[]): Resolution {
  return standIn(`mock ${id}`, scope, [...exports.names(), ...imported], (update) => exports.bind(update));
}

/** Node keeps one CommonJS module for all URLs of a file, so an ES module has to require the copy. */
function standInForCommonJs(copy: Copy, imported: string[]): Resolution {
  const names = [...exportNamesOf([copy.file], resolveModule), ...imported];
  return standIn(marked(copy.file, copy.set), copy.set.scope, names, (update) => {
    const finish = internally(() => copies.begin(copy, undefined));
    try {
      const exports = createRequire(__filename)(copy.file);
      update((name) => (name === 'default' ? exports : exports?.[name]));
    } finally {
      internally(finish);
    }
  });
}

function isCommonJs(file: string, { format }: Resolution): boolean {
  if (/^(module|json|wasm)/.test(format ?? '')) return false;
  if (format?.startsWith('commonjs')) return true;
  return /\.c?[jt]s$/.test(file) && !hasModuleSyntax(readFileSync(file, 'utf8'));
}

function resolutionOfCopy(copy: Copy, resolution: Resolution, imported: () => string[]): Resolution {
  if (isCommonJs(copy.file, resolution)) return standInForCommonJs(copy, imported());
  const [address, fragment] = resolution.url.replace(COPY_MARK, '').split('#');
  return { url: marked(address, copy.set) + (fragment ? `#${fragment}` : ''), format: resolution.format };
}

function importerAt(url: string): Importer {
  const file = fileURLToPath(url);
  // The `import()` of a CommonJS module tells only its file.
  const tellsItsCopy = COPY_MARK.test(url) || esModuleSource(file) !== undefined;
  return { file, set: tellsItsCopy ? setNamedIn(url) : newestSetWith(file, currentScope()) };
}

/** What Node should load instead of what `resolve` gives, if anything. */
export function routeImport(
  specifier: string,
  parentURL: string | undefined,
  resolve: () => Resolution | undefined,
): Resolution | undefined {
  if (hoistWhileLinking(specifier, (testFile) => esModuleSource(testFile) !== undefined)) return { url: EMPTY_MODULE };
  if (!parentURL?.startsWith('file:') || specifier.startsWith('data:')) return undefined;
  let resolution: Resolution | undefined;
  function resolveFile(): string | undefined {
    resolution = resolve();
    return fileOf(resolution);
  }

  const importer = importerAt(parentURL);
  // Vitest has routed a dependency already when it leaves it to Node.
  const named = setNamedIn(specifier);
  const destination = named ? { file: resolveFile() as string, set: named } : route(importer, specifier, resolveFile);
  if (destination === undefined) return undefined;
  const imported = (): string[] => namesImportedIn(esModuleSource(importer.file) ?? '', specifier);
  if ('mock' in destination) return standInForMock(destination.mock, imported());
  return resolution && resolutionOfCopy(destination, resolution, imported);
}
