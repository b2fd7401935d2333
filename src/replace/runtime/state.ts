import { defineProperty } from '../../base/builtins';
import type { Location } from '../../base/location';

/** A weak map whose methods are bound, so that it works while a test mocks `WeakMap.prototype`. */
export interface WeakTable<T> {
  get(key: unknown): T | undefined;
  set(key: unknown, value: T): void;
  delete(key: unknown): void;
}

/** A list that is read by following links, newest first, so that reading it calls no array method. */
export interface Link<T> {
  readonly value: T;
  readonly older: Link<T> | undefined;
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

export function weakTable<T>(): WeakTable<T> {
  const map = new WeakMap();
  return { get: map.get.bind(map), set: map.set.bind(map), delete: map.delete.bind(map) } as WeakTable<T>;
}

export function without<T>(list: Link<T> | undefined, value: T): Link<T> | undefined {
  if (list === undefined) return undefined;
  return list.value === value ? list.older : { value: list.value, older: without(list.older, value) };
}

const NativeWeakRef = WeakRef;
const SWEEP_EVERY = 64;

export function eachLiving<T extends object>(list: Link<WeakRef<T>> | undefined, visit: (value: T) => unknown): void {
  for (let link = list; link !== undefined; link = link.older) {
    const value = link.value.deref();
    if (value !== undefined) visit(value);
  }
}

/** For what each load of a file makes, as a suite may load one thousands of times. `count` numbers the loads. */
export function addWeakly<T extends object>(
  list: Link<WeakRef<T>> | undefined,
  value: T,
  count: number,
): Link<WeakRef<T>> {
  let older = list;
  if (count % SWEEP_EVERY === 0) {
    older = undefined;
    for (let link = list; link !== undefined; link = link.older)
      if (link.value.deref()) older = { value: link.value, older };
  }
  return { value: new NativeWeakRef(value), older };
}

function createState() {
  return {
    installed: false,
    nativeToString: Function.prototype.toString,
    files: new Set<string>(),
    parts: {} as Record<string, object>,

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

/** State that one module of the runtime keeps to itself, and shares only with another copy of that module. */
export function partOfState<T extends object>(name: string, create: () => T): T {
  state.parts[name] ??= create();
  return state.parts[name] as T;
}
