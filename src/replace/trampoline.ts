// A trampoline is the one function that stands in a site's place. It looks like the original, and calls the site.
import {
  type AnyFunction,
  createObject,
  defineProperty,
  getOwnPropertyDescriptor,
  type Key,
  PROMISIFY,
  readProperty,
  setPrototypeOf,
  writeProperty,
} from '../base/builtins';
import { enumerableKeys, FUNCTION_TAG, wrappedFunctions } from '../base/reflection';
import type { Undo } from './replacement';
import { noteSubstitute } from './runtime/replacements';
import { type Manner, Site, trampolineSites } from './site';

const NativeProxy = Proxy;
const NO_PROPERTIES = createObject(null);
const { deleteProperty } = Reflect;

/** What the reflect-metadata package adds to `Reflect`. */
interface MetadataApi {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata(key: unknown, target: object): unknown;
  defineMetadata(key: unknown, value: unknown, target: object): void;
}

/** Gives `wrapper` the name, length and metadata of `original`, and lets it inherit the other properties. */
export function likeOriginal<F extends AnyFunction>(wrapper: F, original: AnyFunction, parent: object = original): F {
  for (const key of ['name', 'length', 'prototype'])
    defineProperty(wrapper, key, { value: readProperty(original, key) });
  const api = Reflect as unknown as MetadataApi;
  for (const key of api.getOwnMetadataKeys?.(original) ?? []) {
    api.defineMetadata(key, api.getOwnMetadata(key, original), wrapper);
  }
  wrappedFunctions.set(wrapper, original);
  return setPrototypeOf(wrapper, parent);
}

/** `util.promisify` hands out a function's own promisified form, which would go round the layers. */
function promisifiedForm(site: Site, original: AnyFunction): AnyFunction {
  function promisified(this: unknown, ...args: unknown[]): unknown {
    return site.run(this, args, { boundary: promisified, isPromisified: true });
  }
  return defineProperty(promisified, 'name', { value: original.name });
}

/** Its properties are read from `original` at each use, since they may change or be mocked, as `axios.get` is. */
function trampolineFor(site: Site, original: AnyFunction): AnyFunction {
  function trampoline(this: unknown, ...args: unknown[]): unknown {
    if (new.target === undefined) return site.run(this, args, plainCall);
    const newTarget = new.target === trampoline ? original : (new.target as AnyFunction);
    return site.run(this, args, { boundary: trampoline, newTarget });
  }
  const plainCall: Manner = { boundary: trampoline };
  const read = (key: Key, receiver: unknown = trampoline): unknown => {
    const value = readProperty(original, key, receiver);
    return site.showProperty ? site.showProperty(trampoline, key, value) : value;
  };
  const write = (key: Key, value: unknown): boolean => {
    if (!site.keepsWrites) return writeProperty(original, key, value);
    site.hasKeptWrites = true;
    return deleteProperty(trampoline, key) && writeProperty(NO_PROPERTIES, key, value, trampoline);
  };
  const properties = new NativeProxy(createObject(original), {
    get: (_heir, key, receiver) => (key === Symbol.toStringTag ? (read(key) ?? FUNCTION_TAG) : read(key, receiver)),
    has: (_heir, key) => key in original || read(key) !== undefined,
    set: (heir, key, value, receiver) =>
      receiver === trampoline ? write(key, value) : writeProperty(heir, key, value, receiver),
  });
  likeOriginal(trampoline, original, properties);
  for (const key of enumerableKeys(original)) {
    const forwarding = { get: () => read(key), set: (value: unknown) => void write(key, value) };
    if (!getOwnPropertyDescriptor(trampoline, key)) {
      defineProperty(trampoline, key, { ...forwarding, enumerable: true, configurable: true });
    }
  }
  if (PROMISIFY in original) {
    const value = promisifiedForm(site, original);
    defineProperty(trampoline, PROMISIFY, { value, enumerable: false, configurable: true });
  }
  trampolineSites.set(trampoline, site);
  return trampoline;
}

/** A proxy, since a class has statics with private state, and heirs, that must not notice a difference. */
export function classTrampolineFor(site: Site, original: AnyFunction): AnyFunction {
  function call(_original: AnyFunction, self: unknown, args: unknown[]): unknown {
    return site.run(self, args, { boundary: call });
  }
  function make(_original: AnyFunction, args: unknown[], newTarget: unknown): object {
    const manner = { boundary: make, newTarget: originalOf(newTarget as AnyFunction) };
    return site.run(undefined, args, manner) as object;
  }
  const trampoline = new NativeProxy(original, { apply: call, construct: make });
  wrappedFunctions.set(trampoline, original);
  trampolineSites.set(trampoline, site);
  return trampoline;
}

/** A site round one function. As it stands, nothing but its trampoline leads to it. */
export class WrapperSite extends Site {
  readonly trampoline: AnyFunction;

  constructor(
    readonly original: AnyFunction,
    makeTrampoline = trampolineFor,
  ) {
    super();
    this.trampoline = makeTrampoline(this, original);
    noteSubstitute(this.trampoline, original);
  }

  protected divert(): Undo {
    return () => {};
  }

  protected real(_self: unknown, _manner: Manner): AnyFunction {
    return this.original;
  }
}

/** What is left of `value` once every trampoline round it is taken off. */
export function originalOf<T>(value: T): T {
  return trampolineSites.get(value) === undefined ? value : originalOf(wrappedFunctions.get(value) as T);
}
