// The one question that every host asks for each `import` and `require`: the mock, a copy, or the shared module?
import { builtInName, hasModuleHost, moduleHost } from './host';
import { type Imported, noteImport } from './import-graph';
import type { MockedModule } from './mocked-module';
import type { ModuleSet } from './module-set';
import { currentLoad } from './pending-loads';
import { FreshSet, UnderMockSet } from './set-kinds';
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
  /** The set that adds this mock to each other one. Under the key of the mock itself: the one that adds it to none. */
  readonly sets: WeakMap<object, ModuleSet>;
}

const registered = new Map<MockedModule, Registration>();

/** Makes `mock` hold until its scope ends. `kept` are the modules that keep their identity under it. */
export function registerMock(mock: MockedModule, kept: Imported): void {
  registered.set(mock, { kept, sets: new WeakMap() });
  mock.scope.onClose(() => registered.delete(mock));
}

/** The mocks that hold for the running code, oldest first. */
export function mocksInPlace(askingFile?: string): MockedModule[] {
  return [...registered.keys()].filter((mock) => mock.holdsNow(askingFile));
}

/** Whether an import of a shared module could be routed anywhere else now. */
export function isRouting(): boolean {
  return registered.size > 0 || currentLoad() !== undefined;
}

function withMock(outer: ModuleSet | undefined, mock: MockedModule): ModuleSet {
  if (outer?.mocks.includes(mock)) return outer;
  const { kept, sets } = registered.get(mock) as Registration;
  const set = sets.get(outer ?? mock) ?? new UnderMockSet(outer, mock, kept);
  sets.set(outer ?? mock, set);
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
  const set = mocksInPlace(importer.file).reduce<ModuleSet | undefined>(withMock, start);

  let destination: Destination | undefined;
  if (set !== undefined) {
    const file = builtInName(specifier) ?? resolve();
    if (load && isCallback) {
      load.hasLoaded = true;
      if (file !== undefined) load.set.runAgain(file);
    }
    const mock = set.mocks.findLast((candidate) => candidate.standsFor(specifier, importer.file, file));
    if (mock) destination = isSharedPackage && mock.isBuiltIn ? undefined : { mock };
    else if (file !== undefined) destination = copyOf(file, set, importer, isSharedPackage);
  }
  if (kind === 'project' && !isCallback)
    noteImport(importer.file, specifier, (destination as Copy | undefined)?.set, importer.isLoading);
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
  return !from.mocks.some((mock) => !mock.isBuiltIn && mock.isBehindPackageOf(file));
}
