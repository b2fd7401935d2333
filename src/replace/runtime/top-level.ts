// What each instrumented module tells of its top level as it starts, and the statements that it holds back.
import { internally } from '../../base/activity';
import { defineProperty, isObject } from '../../base/builtins';

/** The name of the function that the agent puts round a statement. Stack traces leave its frame out. */
export const STEP = '__dc$step';
/** The name of the accessor that stands for a `const` where the module assigns to it. */
export const CONSTANT = '__dc$constant';
/** The variable that holds the value of `export default`. */
export const DEFAULT_EXPORT = '__dc$default';

/** Why a variable cannot be given another value. */
export type Fixed = 'enum' | 'using' | 'dynamic scope';

/** What the transform found in the source. */
export interface Outline {
  readonly variables: readonly string[];
  readonly fixed: readonly (readonly [variable: string, reason: Fixed])[];
  /** `variable` is empty for a re-export, and `name` is `*` for `export *`. In CommonJS the list may lack some. */
  readonly exports: readonly (readonly [name: string, variable: string])[];
  /** Of an ES module, but for default imports. `name` is `*` for a namespace. */
  readonly imports: readonly (readonly [name: string, specifier: string, local: string])[];
  /** As in `const { key: variable } = require(…)`. `source` is an index into `TopLevel.sources`. */
  readonly copies: readonly (readonly [variable: string, key: string, source: number])[];
  /** Variables with a compiler's imitation of `import * as`, which may be a copy of the exports. */
  readonly namespaces: readonly string[];
  readonly statements: readonly { readonly calls: readonly string[]; readonly awaits: boolean }[];
  readonly isModule: boolean;
  readonly isTest: boolean;
}

/** For each variable and then for each import, in the order of the outline. */
type Accessors = readonly (readonly [get: () => unknown, set?: (value: unknown) => void])[];

/** A variable that only some hosts declare: its `typeof`, and a function that reads it. */
type MaybeDeclared<T> = readonly [type: string, get: () => T];

const ifDeclared = <T>(variable?: MaybeDeclared<T>): T | undefined =>
  variable?.[0] === 'object' ? variable[1]() : undefined;

export interface HeldStatement {
  readonly run: () => unknown;
  readonly awaits: boolean;
}

/** One run of one module. */
export interface TopLevel {
  readonly file: string;
  /** The outline as JSON, since few are ever read. */
  outline: string | Outline;
  readonly accessors: () => Accessors;
  /** The `module` of CommonJS. */
  readonly module: { exports: unknown } | undefined;
  /** Known from the start under Vite. A native ES module cannot name its own, so it is found later. */
  namespace: object | undefined;
  /** The modules that this one copied variables from. */
  readonly sources: unknown[];
  readonly stubs: readonly ModuleStub[];
  /** It is empty once `runModuleInitializer` has run them. */
  held: HeldStatement[] | undefined;
}

export interface ModuleStub {
  /** Whether it concerns this file, loaded by the code that is running now. */
  concerns(file: string): boolean;
  /** Whether it holds back a statement that makes these calls. */
  holds(calls: readonly string[]): boolean;
}

type TakeStub = (from: string, specifier: string, only?: readonly string[]) => void;

function createRegistry() {
  return {
    /** Weak, so that the copies that `loadFresh` makes can be collected. */
    topLevels: [] as { deref(): TopLevel | undefined }[],
    sweepAt: 256,
    /** Keeps a top level alive with its exports, which may be plain data that refers to nothing in the module. */
    keptBy: new WeakMap<object, TopLevel>(),
    stubs: new Set<ModuleStub>(),
    isReplaceUsed: false,
    takeHoistedStub: undefined as TakeStub | undefined,
  };
}

// A runner may load the agent and the core as two copies. They meet on the global object.
const KEY = Symbol.for('doublecast.topLevels');
const holder = globalThis as { [KEY]?: ReturnType<typeof createRegistry> };
if (holder[KEY] === undefined) defineProperty(holder, KEY, { value: createRegistry(), configurable: true });
const registry = holder[KEY] as ReturnType<typeof createRegistry>;

/** The modules that have started to run, newest first. */
export function* topLevels(): Generator<TopLevel> {
  const entries = registry.topLevels;
  for (let index = entries.length - 1; index >= 0; index--) {
    const top = entries[index].deref();
    if (top) yield top;
  }
}

export function outlineOf(top: TopLevel): Outline {
  if (typeof top.outline === 'string') top.outline = JSON.parse(top.outline) as Outline;
  return top.outline;
}

/** Applies to the modules that start from now on, until the undo. */
export function addModuleStub(stub: ModuleStub): () => void {
  registry.stubs.add(stub);
  return () => void registry.stubs.delete(stub);
}

/** The hook in a file that names doublecast's `replace` or `internals`. */
export function usesReplace(): void {
  registry.isReplaceUsed = true;
}

export const isReplaceUsed = (): boolean => registry.isReplaceUsed;

export function onHoistedStub(take: TakeStub): void {
  registry.takeHoistedStub = take;
}

/** The hook for a hoisted `stubModuleInitializer`. */
export const holdModule: TakeStub = (from, specifier, only) => registry.takeHoistedStub?.(from, specifier, only);

/** The hook on a module's first line. */
export function topLevel(
  file: string,
  outline: string,
  accessors: () => Accessors,
  viteExports: MaybeDeclared<object>,
  commonJsModule?: MaybeDeclared<TopLevel['module']>,
): TopLevel {
  return internally(() => {
    const [namespace, module] = [ifDeclared(viteExports), ifDeclared(commonJsModule)];
    const stubs = [...registry.stubs].filter((stub) => stub.concerns(file));
    const top: TopLevel = { file, outline, accessors, module, namespace, sources: [], stubs, held: undefined };
    const keeper = namespace ?? module;
    if (keeper) registry.keptBy.set(keeper, top);
    // The engine never lets go of a native ES module.
    if (registry.topLevels.push(keeper ? new WeakRef(top) : { deref: () => top }) >= registry.sweepAt) {
      registry.topLevels = registry.topLevels.filter((entry) => entry.deref() !== undefined);
      registry.sweepAt = Math.max(256, 2 * registry.topLevels.length);
    }
    return top;
  });
}

/** The hook on the last line of CommonJS. */
export function exported(top: TopLevel): void {
  const exports = top.module?.exports;
  if (isObject(exports)) internally(() => registry.keptBy.set(exports, top));
}

/** The hook round a module that variables are copied from. */
export function copiedFrom(source: unknown, top: TopLevel, index: number): unknown {
  // A module that started before the runtime was installed has no top level of its own.
  if (isObject(top)) top.sources[index] = source;
  return source;
}

const nothing = (): void => {};

/** The hook round a statement that only acts. The module calls what it returns: `run`, or nothing if it is held back. */
export function statement(run: () => unknown, top: TopLevel, index: number): () => unknown {
  if (!isObject(top) || top.stubs.length === 0) return run;
  return internally(() => {
    const { calls, awaits } = outlineOf(top).statements[index];
    // Every stub is asked, since each keeps note of what it has matched.
    if (top.stubs.filter((stub) => stub.holds(calls)).length === 0) return run;
    top.held ??= [];
    top.held.push({ run, awaits });
    return nothing;
  });
}
