import { type AnyClass, type AnyFunction, defineProperty } from '../../base/builtins';
import type { Location } from '../../base/location';

/** A weak map whose methods are bound, so that it works while a test mocks `WeakMap.prototype`. */
export interface FunctionTable {
  get(key: unknown): AnyFunction | undefined;
  set(key: unknown, value: unknown): void;
  delete(key: unknown): void;
}

/** A list that is read by following links, newest first, so that reading it calls no array method. */
export interface Link<T> {
  readonly value: T;
  readonly older: Link<T> | undefined;
}

export type ConstructionInterceptor = (Class: AnyClass) => AnyClass | undefined;
export type PrivateRoute = (self: unknown, original: AnyFunction, args: unknown[]) => unknown;

export interface PrivateInterceptor {
  readonly methodId: string;
  readonly accepts: (self: unknown) => boolean;
  readonly route: PrivateRoute;
}

export interface InitializerStub {
  readonly className: string;
  readonly file: string | undefined;
  /** Absent until the test's own call has run; the hoisted copy of that call comes first. */
  location?: Location;
  matched: boolean;
}

/** A class in the source that has a static initializer. */
export interface InitializerSite {
  readonly names: readonly string[];
  readonly file: string;
  /** Whether the newest such class has initialized, at load or by `runStaticInitializer`. */
  initialized: boolean;
}

export interface HeldInitializer {
  readonly site: InitializerSite;
  readonly steps: (() => void)[];
}

export function functionTable(): FunctionTable {
  const map = new WeakMap();
  return { get: map.get.bind(map), set: map.set.bind(map), delete: map.delete.bind(map) } as FunctionTable;
}

export function without<T>(list: Link<T> | undefined, value: T): Link<T> | undefined {
  if (list === undefined) return undefined;
  return list.value === value ? list.older : { value: list.value, older: without(list.older, value) };
}

function createState() {
  return {
    installed: false,
    nativeToString: Function.prototype.toString,
    files: new Set<string>(),

    /** How many functions are replaced now. At zero, hooks look nothing up. */
    replaced: 0,
    everReplaced: false,
    substitutes: functionTable(),
    /** From substitute to original, kept after the undo, since a substitute that was handed out lives on. */
    originals: functionTable(),
    /** From an original to what a collection was last given in its name: itself or a substitute. */
    stored: functionTable(),

    constructionInterceptors: undefined as Link<ConstructionInterceptor> | undefined,
    privateInterceptors: undefined as Link<PrivateInterceptor> | undefined,

    initializerStubs: [] as InitializerStub[],
    initializerSites: new Map<string, InitializerSite>(),
    /** By the class's prototype, which a decorator's wrapper shares or inherits from. */
    heldInitializers: new WeakMap<object, HeldInitializer>(),
  };
}

// A runner may load the agent and the core as two copies. They meet on the global object.
const KEY = Symbol.for('doublecast.agent');
const holder = globalThis as { [KEY]?: ReturnType<typeof createState> };
if (holder[KEY] === undefined) defineProperty(holder, KEY, { value: createState(), configurable: true });

export const state = holder[KEY] as ReturnType<typeof createState>;
