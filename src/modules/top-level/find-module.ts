// Finds the run of a module from what importing it gave.
import { getOwnPropertyDescriptor, isObject } from '../../base/builtins';
import { tagOf } from '../../base/reflection';
import { isModule } from '../../replace/module-objects';
import { outlineOf, type TopLevel, topLevels } from '../../replace/runtime/top-level';
import { callingFile, resolveModule } from '../registry/host';
import * as report from './messages';
import { commonJsExports, sourceIn } from './places';

/**
 * The modules that `module` stands for, outermost first. There are several where one passes on the exports of another,
 * as `module.exports = require('./app')` does. A specifier means the newest copy of its file.
 */
export function findModules(caller: string, module: unknown): TopLevel[] {
  if (typeof module === 'string') return [newestCopy(caller, module)];
  if (!isObject(module) || tagOf(module) === 'Promise') {
    throw report.notAModule(caller, module);
  }
  const exporters = modulesExporting(module);
  if (exporters.length > 0) return exporters;

  // For `import * as` of CommonJS, Node and the compilers put the exports under `default`.
  const exported = getOwnPropertyDescriptor(module, 'default')?.value;
  const wrapped = isObject(exported) ? modulesExporting(exported) : [];
  const [first, ...others] = isModule(module) || wrapped.length > 0 ? modulesBehind(module, false) : [];
  if (wrapped.length > 0 && !(first && isProven(first, module))) return wrapped;
  if (first === undefined) throw report.unknownModule(caller);
  if (others.length > 0) throw report.ambiguousModule(caller, [first, ...others]);
  return [first];
}

function newestCopy(caller: string, specifier: string): TopLevel {
  const files = resolveModule(specifier, callingFile());
  if (files.length === 0) throw report.unresolved(caller, specifier);
  for (const top of topLevels()) if (files.includes(top.file)) return top;
  throw report.notLoaded(caller, specifier, files[0]);
}

/** Of several copies of a file that export one shared object, the newest counts. */
export function modulesExporting(exports: object): TopLevel[] {
  const byFile = new Map<string, TopLevel>();
  for (const top of topLevels()) {
    const isExporter = top.namespace === exports || commonJsExports(top) === exports;
    if (isExporter && !byFile.has(top.file)) byFile.set(top.file, top);
  }
  return [...byFile.values()].reverse();
}

/** The module whose variables `namespace` shows. Failing that, all that have nothing of their own to tell them by. */
function modulesBehind(namespace: object, isNewest: boolean): TopLevel[] {
  const names = Object.getOwnPropertyNames(namespace);
  const possible: TopLevel[] = [];
  for (const top of topLevels()) {
    if (!exportsExactly(top, names)) continue;
    if (isProven(top, namespace)) return [top];
    const { isModule: isEsModule, isTest, exports } = outlineOf(top);
    if (!isEsModule || isTest || exports.some(([, variable]) => variable !== '')) continue;
    if (isNewest) return [top];
    possible.push(top);
  }
  return possible;
}

function isProven(top: TopLevel, holder: object): boolean {
  return Object.getOwnPropertyNames(holder).some((key) => sourceIn(top, { holder, key }) !== undefined);
}

function exportsExactly(top: TopLevel, names: readonly string[]): boolean {
  const exports = commonJsExports(top);
  if (exports !== undefined)
    return Object.keys(exports).every((name) => names.includes(name)) && hasAll(exports, names);
  if (top.namespace !== undefined) return false;
  const own = outlineOf(top).exports.map(([name]) => name);
  return (
    own.every((name) => name === '*' || names.includes(name)) &&
    (own.includes('*') || names.every((name) => own.includes(name) || name === '__esModule'))
  );
}

function hasAll(exports: object, names: readonly string[]): boolean {
  return names.every((name) => name in exports || name === 'default' || name === 'module.exports');
}

/**
 * For what `loadFresh` has just loaded. A native ES module with no exports of its own, such as a script that calls
 * `main()`, can be told from its other copies only now, when it is the one that started last.
 */
export function noteFreshModule(result: unknown): void {
  if (!isObject(result) || tagOf(result) !== 'Module') return;
  for (const top of topLevels()) {
    if (top.namespace === result) return;
    if (top.namespace !== undefined || top.module !== undefined) continue;
    const [found] = modulesBehind(result, true);
    if (found?.module === undefined && found !== undefined) found.namespace = result;
    return;
  }
}
