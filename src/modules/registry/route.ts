// The one question that every host asks for each `import` and `require`: the mock, a copy, or the shared module?
import { builtInName, hasModuleHost, moduleHost } from './host';
import { type Imported, noteImport } from './import-graph';
import { MockedModule, type ModuleChange } from './module-change';
import type { ModuleSet } from './module-set';
import { currentLoad } from './pending-loads';
import { FreshSet, UnderChangeSet } from './set-kinds';
import { currentTestFile } from './test-file';

export interface Importer {
  readonly file: string;
  /** The set that this copy of the file belongs to; none for the shared module. */
  readonly set: ModuleSet | undefined;
  /** Whether it is still running its top level. Not needed for what `staticImports` lists. */
  readonly isLoading?: boolean;
}

export interface Copy {
  readonly file: string;
  readonly set: ModuleSet;
}

/** Without one, the host loads the module as it always does. */
export type Destination = { readonly mock: MockedModule } | Copy;

interface Registration {
  readonly kept: Imported;
  /** The set that adds this change to each other one. Under the key of the change itself: the one that adds it to none. */
  readonly sets: WeakMap<object, ModuleSet>;
}

const registered = new Map<ModuleChange, Registration>();

/** Makes `change` hold until its scope ends. `kept` are the modules that keep their identity under it. */
export function registerChange(change: ModuleChange, kept: Imported): void {
  registered.set(change, { kept, sets: new WeakMap() });
  change.scope.onClose(() => registered.delete(change));
}

/** The changes that hold for the running code, oldest first. */
export function changesInPlace(askingFile?: string): ModuleChange[] {
  return [...registered.keys()].filter((change) => change.holdsNow(askingFile));
}

/** Whether an import of a shared module could be routed anywhere else now. */
export function isRouting(): boolean {
  return registered.size > 0 || currentLoad() !== undefined;
}

/** The newest mock of the module that `specifier` means in the file `from`, where it resolves to `file`. */
export function mockAmong(
  changes: readonly ModuleChange[],
  specifier: string,
  from: string,
  file: string | undefined,
): MockedModule | undefined {
  return changes.findLast(
    (change): change is MockedModule => change instanceof MockedModule && change.standsFor(specifier, from, file),
  );
}

function withChange(outer: ModuleSet | undefined, change: ModuleChange): ModuleSet {
  if (outer?.changes.includes(change)) return outer;
  const { kept, sets } = registered.get(change) as Registration;
  const set = sets.get(outer ?? change) ?? new UnderChangeSet(outer, change, kept);
  sets.set(outer ?? change, set);
  return set;
}

/** Hosts call this `internally`. `resolve` gives the file that the host would load, and is called only if need be. */
export function route(
  importer: Importer,
  specifier: string,
  resolve: () => string | undefined,
): Destination | undefined {
  const kind = hasModuleHost() ? moduleHost().kindOf(importer.file) : undefined;
  if (kind === undefined || kind === 'doublecast') return undefined;
  const load = currentLoad();
  const isCallback = load?.callers.includes(importer.file) === true && !(importer.set instanceof FreshSet);
  // Such as a package that loads every file of a folder, or the runner itself.
  const isSharedPackage = kind === 'dependency' && importer.set === undefined;
  const start = isCallback || isSharedPackage ? load?.set : importer.set;
  const set = changesInPlace(importer.file).reduce<ModuleSet | undefined>(withChange, start);

  let destination: Destination | undefined;
  if (set !== undefined) {
    const file = builtInName(specifier) ?? resolve();
    if (load && isCallback) {
      load.hasLoaded = true;
      if (file !== undefined) load.set.runAgain(file);
    }
    const mock = mockAmong(set.changes, specifier, importer.file, file);
    if (mock) destination = isSharedPackage && mock.isBuiltIn ? undefined : { mock };
    else if (file !== undefined) destination = copyOf(file, set, importer, isSharedPackage);
  }
  if (kind === 'project' && !isCallback) {
    const got = destination && ('mock' in destination ? 'mock' : destination.set);
    noteImport(importer.file, specifier, got, importer.isLoading);
  }
  return destination;
}

function copyOf(file: string, from: ModuleSet, importer: Importer, isSharedPackage: boolean): Copy | undefined {
  const kind = moduleHost().kindOf(file);
  // Node can load an add-on only once.
  if (kind === 'built-in' || kind === 'doublecast' || file.endsWith('.node') || file === currentTestFile()) {
    return undefined;
  }
  if (kind === 'dependency' && (isSharedPackage || isToolOfTest(file, from, importer))) return undefined;
  const set = file === importer.file ? importer.set : from.homeOf(file);
  set?.files.add(file);
  return set && { file, set };
}

/** A package that the test file imports, such as supertest, keeps the real built-ins. */
function isToolOfTest(file: string, from: ModuleSet, importer: Importer): boolean {
  if (importer.file !== currentTestFile() || from instanceof FreshSet) return false;
  return !from.changes.some((change) => !change.isBuiltIn && change.isBehindPackageOf(file));
}
