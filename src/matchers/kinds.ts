// The kinds of object: what each holds, and how it is copied. Equality and snapshots both read this one table.
import { type AnyFunction, defineProperty, getPrototypeOf, hasOwn, type Key } from '../base/builtins';
import { enumerableKeys, isPlainObject, tagOf } from '../base/reflection';
import { changesReceiver, hasHiddenState } from './hidden-state';

// biome-ignore lint/suspicious/noExplicitAny: each row of the table knows the type of its own values
type OfThisKind = any;

export interface ObjectKind {
  /**
   * Which enumerable properties count. `added` is for built-ins: those with names, which a subclass or the program
   * has put there. The platform keeps its own under symbols.
   */
  readonly fields: 'all' | 'added' | 'none';
  /** It has no state that could be read without using it up, so it equals only itself. */
  readonly isOpaque?: boolean;
  /** What it holds outside its enumerable properties, by name. */
  state?(value: OfThisKind): Record<Key, unknown>;
  /** What it holds as a collection. Their order counts only with `isOrdered`. */
  entries?(value: OfThisKind): unknown[];
  readonly isOrdered?: boolean;
  /** For state that is not taken apart. */
  agree?(one: OfThisKind, other: OfThisKind): boolean;
  /** A copy, still without fields. A kind that has none cannot change, or cannot be copied. */
  copy?(value: OfThisKind): object;
  /** Adds an entry to a copy. */
  add?(copy: OfThisKind, entry: OfThisKind, copyOf: (value: unknown) => unknown): void;
  /** Its copy is only an object with the same prototype, whose methods must run on the original. */
  readonly isImitated?: boolean;
}

/** Stands for content that can be read only later, such as that of a `Blob`. It equals nothing. */
const unreadable = (): object => new WeakSet();

const listed = (collection: Iterable<unknown>): unknown[] => [...collection];
const blank = (value: object): object => Object.create(getPrototypeOf(value));
const withClassOf = <T extends object>(value: object, copy: T): T => Object.setPrototypeOf(copy, getPrototypeOf(value));

function picking(...keys: string[]): (value: OfThisKind) => Record<Key, unknown> {
  return (value) => Object.fromEntries(keys.map((key) => [key, value[key]]));
}

/** A new object of the platform's class that `value` has or extends. A subclass's constructor may want other arguments. */
function rebuilt(value: object, ...args: unknown[]): OfThisKind {
  let base = getPrototypeOf(value);
  while (!hasOwn(base, Symbol.toStringTag)) base = getPrototypeOf(base);
  return withClassOf(value, new base.constructor(...args));
}

function bytesOf(value: ArrayBufferView | ArrayBuffer): Uint8Array {
  if (value.byteLength === 0) return new Uint8Array();
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value);
}

export const OPAQUE: ObjectKind = { fields: 'none', isOpaque: true };
export const PLAIN: ObjectKind = { fields: 'all', copy: blank };
export const INSTANCE: ObjectKind = { fields: 'all', copy: blank, isImitated: true };
export const ARRAY: ObjectKind = { fields: 'all', copy: (array) => withClassOf(array, new Array(array.length)) };

export const ERROR: ObjectKind = {
  fields: 'added',
  state: picking('name', 'message', 'cause', 'errors'),
  copy(error) {
    // A `DOMException` has getters that work only on a real one, and an error of the ES5 style is an ordinary object.
    const tag = tagOf(error);
    if (tag === 'DOMException') return rebuilt(error, error.message, error.name);
    const copy = tag === 'Error' ? withClassOf(error, new Error()) : blank(error);
    return defineProperty(copy, 'stack', { value: error.stack, writable: true, configurable: true });
  },
};

const BYTES: ObjectKind = {
  fields: 'none',
  agree(one, other) {
    const [first, second] = [bytesOf(one), bytesOf(other)];
    return first.length === second.length && first.every((byte, index) => byte === second[index]);
  },
  copy(value) {
    if (!ArrayBuffer.isView(value)) return value.slice(0);
    return withClassOf(value, new (globalThis as OfThisKind)[tagOf(value)](bytesOf(value).slice().buffer));
  },
};

const BOXED: ObjectKind = { fields: 'none', state: (box) => ({ 'valueOf()': box.valueOf() }) };

const PAIRS: ObjectKind = {
  fields: 'added',
  entries: listed,
  isOrdered: true,
  copy: (pairs) => rebuilt(pairs),
  add: (copy, [name, value]) => copy.append(name, value),
};

const BLOB: ObjectKind = {
  fields: 'added',
  state: (blob) => ({ ...picking('name', 'type', 'size')(blob), content: blob.size > 0 ? unreadable() : null }),
};

function httpMessage(...keys: string[]): ObjectKind {
  return { fields: 'added', state: picking(...keys, 'url', 'headers', 'body'), copy: blank, isImitated: true };
}

const REQUEST_OPTIONS = ['mode', 'credentials', 'cache', 'redirect', 'referrer', 'referrerPolicy', 'integrity'];

const BY_TAG: Record<string, ObjectKind | undefined> = {
  __proto__: null as never,
  Error: ERROR,
  DOMException: ERROR,
  Date: {
    fields: 'added',
    state: (date) => ({ 'getTime()': date.getTime() }),
    copy: (date) => withClassOf(date, new Date(date.getTime())),
  },
  RegExp: { fields: 'added', state: picking('source', 'flags') },
  Number: BOXED,
  String: BOXED,
  Boolean: BOXED,
  BigInt: BOXED,
  Symbol: BOXED,
  ArrayBuffer: BYTES,
  SharedArrayBuffer: BYTES,
  Map: {
    fields: 'added',
    entries: listed,
    copy: (map) => withClassOf(map, new Map()),
    add: (copy, [key, value], copyOf) => Map.prototype.set.call(copy, copyOf(key), copyOf(value)),
  },
  Set: {
    fields: 'added',
    entries: listed,
    copy: (set) => withClassOf(set, new Set()),
    add: (copy, item, copyOf) => Set.prototype.add.call(copy, copyOf(item)),
  },
  URL: { fields: 'added', state: picking('href'), copy: (url) => rebuilt(url, url.href) },
  URLSearchParams: PAIRS,
  Headers: PAIRS,
  FormData: PAIRS,
  Blob: BLOB,
  File: BLOB,
  Request: httpMessage('method', ...REQUEST_OPTIONS, 'keepalive'),
  Response: httpMessage('status', 'statusText', 'type', 'redirected'),
  Promise: OPAQUE,
  WeakMap: OPAQUE,
  WeakSet: OPAQUE,
  WeakRef: OPAQUE,
  Generator: OPAQUE,
  AsyncGenerator: OPAQUE,
  ReadableStream: OPAQUE,
  WritableStream: OPAQUE,
  TransformStream: OPAQUE,
};

const DOM_NODE: ObjectKind = {
  fields: 'none',
  agree: (one, other) => one.isEqualNode(other),
  copy: (node) => node.cloneNode(true),
};

// The fields of these libraries' values are caches and bookkeeping.
const IMMUTABLE_SEQUENCE: ObjectKind = { fields: 'none', state: (sequence) => ({ items: itemsOf(sequence) }) };
const IMMUTABLE_COLLECTION: ObjectKind = { fields: 'none', entries: listed };
export const MONGOOSE_DOCUMENT: ObjectKind = {
  fields: 'none',
  state: (document) => ({ 'toObject()': document.toObject({ transform: false, virtuals: false, getters: false }) }),
  copy: (document) => document.$clone(),
};

/** A collection of the program's own, whose items show only by iterating. */
export const ITERABLE: ObjectKind = { ...INSTANCE, state: (iterable) => ({ items: itemsOf(iterable) }) };

const MOST_ITEMS = 100_000;

/** An iterable may have no end. */
function itemsOf(iterable: Iterable<unknown>): unknown {
  const items = [];
  for (const item of iterable) if (items.push(item) > MOST_ITEMS) return unreadable();
  return items;
}

/** False for a cursor, and for a queue that gives up its items as it is read. */
function canBeReadTwice(value: OfThisKind): boolean {
  const iterate: AnyFunction = value[Symbol.iterator];
  if (typeof value.next === 'function' || changesReceiver(iterate)) return false;
  try {
    const [first, second] = [iterate.call(value), iterate.call(value)];
    return first !== second;
  } catch {
    return false;
  }
}

function kindOfIterable(value: OfThisKind): ObjectKind | undefined {
  if (value['@@__IMMUTABLE_RECORD__@@'] || value['@@__IMMUTABLE_ORDERED__@@']) return IMMUTABLE_SEQUENCE;
  if (value['@@__IMMUTABLE_ITERABLE__@@']) return IMMUTABLE_COLLECTION;
  const hasFields = enumerableKeys(value).length > 0;
  const fieldsSayAll = hasFields && !hasOwn(value, Symbol.iterator) && !hasHiddenState(value);
  if (!fieldsSayAll && canBeReadTwice(value)) return ITERABLE;
  return hasFields ? undefined : OPAQUE;
}

export function kindOf(value: OfThisKind): ObjectKind {
  if (typeof value === 'function') return OPAQUE;
  if (Array.isArray(value)) return ARRAY;
  const isIterable = typeof value[Symbol.iterator] === 'function';
  if (isPlainObject(value)) return (isIterable && kindOfIterable(value)) || PLAIN;
  if (ArrayBuffer.isView(value)) return BYTES;
  const known = BY_TAG[tagOf(value)] ?? (value instanceof Error ? ERROR : undefined);
  if (known) return known;
  if (typeof value.nodeType === 'number' && typeof value.isEqualNode === 'function') return DOM_NODE;
  if (value.$isMongooseDocumentPrototype === true) return MONGOOSE_DOCUMENT;
  return (isIterable && kindOfIterable(value)) || INSTANCE;
}

/** The keys of the enumerable properties that count. */
export function fieldsOf(value: object, kind: ObjectKind): Key[] {
  if (kind.fields === 'none') return [];
  const names: Key[] = Object.keys(value);
  if (kind.fields === 'added') return kind === ERROR ? names.filter((name) => name !== 'stack') : names;
  for (const symbol of Object.getOwnPropertySymbols(value)) {
    if (isField(value, symbol) && !(kind === ITERABLE && symbol === Symbol.iterator)) names.push(symbol);
  }
  return names;
}

export function isField(value: object, key: Key): boolean {
  return Object.prototype.propertyIsEnumerable.call(value, key);
}
