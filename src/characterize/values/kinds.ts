// The built-in kinds of object that are data, and what each holds beside its properties.
import { Buffer } from 'node:buffer';
import { types } from 'node:util';
import { getPrototypeOf, type Key, ownKeys } from '../../base/builtins';
import { nameOf, prototypeChain, tagOf } from '../../base/reflection';

export const ERROR_TYPES = words(
  'Error AggregateError DOMException EvalError RangeError ReferenceError SyntaxError TypeError URIError',
);
export const BYTE_TYPES = words(
  'Buffer ArrayBuffer DataView Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array ' +
    'Float16Array Float32Array Float64Array BigInt64Array BigUint64Array',
);
const BOXED_TYPES = words('Number String Boolean BigInt');

export type Tag = '$array' | '$map' | '$set' | '$date' | '$regexp' | '$url' | '$query' | '$boxed' | '$bytes' | '$error';

export interface Kind {
  /** An ordinary object has none. */
  readonly tag?: Tag;
  /** The built-in class. */
  readonly type: string;
}

function words(text: string): string[] {
  return text.split(' ');
}

/** The name of the class that owns a prototype. */
export function ownerName(prototype: object): string | undefined {
  const type = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof type === 'function' ? (nameOf(type) ?? '') : undefined;
}

/** It goes by the engine's slots or by names, never by `instanceof`: Jest's sandbox is another realm. */
export function kindOf(value: object): Kind {
  if (Array.isArray(value)) return { tag: '$array', type: 'Array' };
  const chain = prototypeChain(getPrototypeOf(value));
  if (chain.length === 0) return { type: 'Object' };
  if (types.isMap(value)) return { tag: '$map', type: 'Map' };
  if (types.isSet(value)) return { tag: '$set', type: 'Set' };
  if (types.isDate(value)) return { tag: '$date', type: 'Date' };
  if (types.isRegExp(value)) return { tag: '$regexp', type: 'RegExp' };
  const names = chain.map(ownerName);
  const nearest = (candidates: string[]): string | undefined => names.find((name) => candidates.includes(name ?? ''));
  if (ArrayBuffer.isView(value) || types.isArrayBuffer(value)) {
    return { tag: '$bytes', type: nearest(BYTE_TYPES) as string };
  }
  if (types.isBoxedPrimitive(value) && nearest(BOXED_TYPES))
    return { tag: '$boxed', type: nearest(BOXED_TYPES) as string };
  if (names.at(-1) === 'URL' && tagOf(value) === 'URL') return { tag: '$url', type: 'URL' };
  if (tagOf(value) === 'URLSearchParams') return { tag: '$query', type: 'URLSearchParams' };
  if (names.at(-1) !== 'Error') return { type: 'Object' };
  // A library may have a `SyntaxError` of its own, so only the links next to `Error` count as built in.
  const next = chain.at(-2);
  const isBuiltIn = next && ERROR_TYPES.includes(names.at(-2) ?? '') && Object.hasOwn(next, 'message');
  return { tag: '$error', type: isBuiltIn ? (names.at(-2) as string) : 'Error' };
}

/** The prototypes between an object and its built-in class, nearest first. */
export function customPrototypes(value: object, { type }: Kind): object[] {
  const chain = prototypeChain(getPrototypeOf(value));
  const end = type === 'Object' ? chain.length : chain.findLastIndex((link) => ownerName(link) === type);
  // Fake timers put a subclass in the place of `Date`.
  return chain.slice(0, Math.max(end, 0)).filter((link) => link !== Date.prototype);
}

export function bytesOf(value: object): Buffer {
  const isView = ArrayBuffer.isView(value);
  return isView ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : Buffer.from(value as ArrayBuffer);
}

/** The keys of an object that are no part of its content, and that the engine did not put there. */
export function extraKeys(value: object, { tag, type }: Kind): Key[] {
  if (tag === '$bytes' || tag === '$url' || tag === '$query' || type === 'String') return [];
  const keys = ownKeys(value);
  if (tag === '$array') return keys.slice(keys.indexOf('length') + 1);
  if (tag === '$regexp') return (value as RegExp).lastIndex === 0 ? keys.filter((key) => key !== 'lastIndex') : keys;
  if (tag === '$date') return keys.filter((key) => key !== 'constructor');
  return tag === '$error' ? keys.filter((key) => key !== 'stack') : keys;
}

/** The entries of a map, as keys and values in turn, or the items of a set. It runs no code of a subclass. */
export function entriesOf(value: object, { tag }: Kind): unknown[] {
  if (tag === '$set') return [...Set.prototype.values.call(value)];
  return tag === '$map' ? [...Map.prototype.entries.call(value)].flat() : [];
}

/** What an object holds directly. It runs no getter. */
export function partsOf(object: object, kind: Kind): unknown[] {
  const values = ownKeys(object).map((key) => Object.getOwnPropertyDescriptor(object, key)?.value);
  return [...values, ...entriesOf(object, kind)];
}

export function setEntries(value: object, { tag }: Kind, entries: readonly unknown[]): void {
  if (tag !== '$map' && tag !== '$set') return;
  (tag === '$map' ? Map : Set).prototype.clear.call(value);
  if (tag === '$set') for (const item of entries) Set.prototype.add.call(value, item);
  else for (let at = 0; at < entries.length; at += 2) Map.prototype.set.call(value, entries[at], entries[at + 1]);
}

/** Sets a property without running a setter, so that no key reaches a prototype. */
export function put(holder: object, key: Key, value: unknown, enumerable?: boolean): void {
  const flags = Object.hasOwn(holder, key) ? {} : { enumerable: true, writable: true, configurable: true };
  Reflect.defineProperty(holder, key, { ...flags, ...(enumerable === undefined ? {} : { enumerable }), value });
}
