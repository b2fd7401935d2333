// References taken at load. Code that runs outside `internally` uses these, since a test may have mocked the originals.

// biome-ignore lint/suspicious/noExplicitAny: only `any` parameters accept, and can be called like, every function
export type AnyFunction = (...args: any[]) => any;
// biome-ignore lint/complexity/noBannedTypes: classes with private constructors have no construct signature
export type AnyClass = Function;
export type Key = string | symbol;

export const { apply, construct, get: readProperty, ownKeys, set: writeProperty } = Reflect;
export const { defineProperty, getOwnPropertyDescriptor, getPrototypeOf, hasOwn, is, setPrototypeOf } = Object;
export const createObject = Object.create;
export const { max, min } = Math;

export const isInChainOf: (prototype: object, value: unknown) => boolean = Function.prototype.call.bind(
  Object.prototype.isPrototypeOf,
);

/** Where a function keeps the form that `util.promisify` hands out for it. */
export const PROMISIFY = Symbol.for('nodejs.util.promisify.custom');

export const resolved: <T>(value: T) => Promise<Awaited<T>> = Promise.resolve.bind(Promise);
export const rejected: (reason: unknown) => Promise<never> = Promise.reject.bind(Promise);

const { then } = Promise.prototype;
export function whenSettled(promise: unknown, onResolved?: AnyFunction, onRejected?: AnyFunction): Promise<unknown> {
  return apply(then, promise, [onResolved, onRejected]);
}

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** A Node built-in module, or `undefined` in a browser. Bundlers do not see it as an import. */
export function nodeModule<T>(id: string): T | undefined {
  return globalThis.process?.getBuiltinModule?.(id) as T | undefined;
}

const types = nodeModule<{ isProxy(value: unknown): boolean }>('node:util/types');

/** A browser cannot tell, and says no. */
export const isProxy: (value: unknown) => boolean = types?.isProxy ?? (() => false);
