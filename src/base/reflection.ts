import {
  type AnyClass,
  apply,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  isObject,
  type Key,
  ownKeys,
  readProperty,
} from './builtins';
import { hiddenField } from './hidden-field';

/** From a trampoline, or another wrapper, to the function that it hides. */
export const wrappedFunctions = hiddenField<AnyClass>();

export function sourceOf(fn: AnyClass): string {
  const wrapped = wrappedFunctions.get(fn);
  return wrapped ? sourceOf(wrapped) : apply(Function.prototype.toString, fn, []);
}

/** The built-in tag, such as `Date`. Unlike `instanceof`, it holds across realms. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function isNative(fn: AnyClass): boolean {
  return /\{\s*\[native code\]\s*\}$/.test(sourceOf(fn));
}

/** Whether `value` is `Object.prototype` or `Function.prototype`, of any realm. */
function isRootPrototype(value: object): boolean {
  const parent = getPrototypeOf(value);
  if (parent === null) return hasOwn(value, 'isPrototypeOf');
  return typeof value === 'function' && hasOwn(value, 'bind') && hasOwn(parent, 'isPrototypeOf');
}

export function isPlainObject(value: unknown): value is Record<Key, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = getPrototypeOf(value);
  return prototype === null || isRootPrototype(prototype);
}

/** `object` and its prototypes, short of those that every object or function has. */
export function prototypeChain(object: object | null): object[] {
  const chain: object[] = [];
  for (let link = object; link !== null && !isRootPrototype(link); link = getPrototypeOf(link)) chain.push(link);
  return chain;
}

export function findDescriptor(object: object | null, key: Key): PropertyDescriptor | undefined {
  for (let link = object; link !== null; link = getPrototypeOf(link)) {
    const descriptor = getOwnPropertyDescriptor(link, key);
    if (descriptor) return isRootPrototype(link) ? undefined : descriptor;
  }
  return undefined;
}

/** The own descriptor, with the value that a read gives where a proxy reports none, as Prisma's client does. */
export function ownDescriptorOf(object: object, key: Key): PropertyDescriptor | undefined {
  const descriptor = getOwnPropertyDescriptor(object, key);
  const lacksValue = descriptor !== undefined && descriptor.value === undefined && !isAccessor(descriptor);
  return lacksValue ? { ...descriptor, value: readProperty(object, key) } : descriptor;
}

const FUNCTION_PLUMBING: readonly Key[] = ['prototype', 'name', 'length', 'arguments', 'caller'];

/** Every own and inherited property, with its nearest descriptor. It runs no getter. */
export function propertiesOf(object: object, describe = ownDescriptorOf): Map<Key, PropertyDescriptor> {
  const properties = new Map<Key, PropertyDescriptor>();
  for (const link of prototypeChain(object)) {
    for (const key of ownKeys(link)) {
      const descriptor = key === 'constructor' || properties.has(key) ? undefined : describe(link, key);
      if (descriptor === undefined) continue;
      const isPlumbing = typeof link === 'function' && FUNCTION_PLUMBING.includes(key);
      if (!isPlumbing || (key !== 'caller' && typeof descriptor.value === 'function')) properties.set(key, descriptor);
    }
  }
  return properties;
}

export function enumerableKeys(object: object): Key[] {
  return ownKeys(object).filter((key) => getOwnPropertyDescriptor(object, key)?.enumerable);
}

export function isAccessor(descriptor: PropertyDescriptor | undefined): boolean {
  return descriptor !== undefined && !hasOwn(descriptor, 'value');
}

export function isWellKnownSymbol(key: Key): boolean {
  return typeof key === 'symbol' && key.description?.startsWith('Symbol.') === true;
}

/** Tells classes, built-in and ES5 ones too, from functions that are meant to be called. */
export function isClass(value: unknown): value is AnyClass {
  if (typeof value !== 'function') return false;
  const prototype = getOwnPropertyDescriptor(value, 'prototype');
  if (!isObject(prototype?.value) || tagOf(value).includes('Generator')) return false;
  return !prototype.writable || propertiesOf(prototype.value).size > 0;
}

export function classOf(value: object): AnyClass | undefined {
  const type = findDescriptor(getPrototypeOf(value), 'constructor')?.value;
  return typeof type === 'function' ? type : undefined;
}

export function nameOf(fn: AnyClass | undefined): string | undefined {
  const name = fn && getOwnPropertyDescriptor(fn, 'name')?.value;
  return typeof name === 'string' && name !== '' ? name : undefined;
}

// Compilers lower an async function to one that returns a call of their helper.
const LOWERED_ASYNC =
  /^[^{]*\{(?:[^{}]*?;)?\s*return (?:\(0, )?[\w$.]*(?:__awaiter|__async|_async_to_generator(?:\._)?|_asyncToGenerator\d*(?:\.default)?)\)?\(/;

export function isAsync(fn: AnyClass): boolean {
  const kind = (fn as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  return kind === undefined || kind === FUNCTION_TAG ? LOWERED_ASYNC.test(sourceOf(fn)) : kind === 'AsyncFunction';
}

/** Whether `fn` works only on the very object it was made for: it uses `#private` members or the engine's slots. */
export function needsOwnReceiver(fn: AnyClass): boolean {
  return isNative(fn) || /\.#|#\w+ in |__classPrivate|__private|_classPrivate|_class_private/.test(sourceOf(fn));
}

/** False if a getter or a revoked proxy throws anywhere in `root`. */
export function isReadable(root: object): boolean {
  const seen = new Set([root]);
  try {
    for (const object of seen) {
      if (ArrayBuffer.isView(object)) continue;
      for (const key of enumerableKeys(object)) {
        const value = Reflect.get(object, key);
        if (isObject(value) && seen.size < 100_000) seen.add(value);
      }
    }
    return true;
  } catch {
    return false;
  }
}

/** Node 20 calls a function `[object Object]` if it inherits from a proxy, unless that proxy gives this for its tag. */
export const FUNCTION_TAG = 'Function';
