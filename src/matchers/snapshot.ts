import { defineProperty, getPrototypeOf, type Key } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { withoutProxies } from '../base/proxied';
import { enumerableKeys, isPlainObject, needsOwnReceiver, propertiesOf, tagOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';

const originals = hiddenField<object>();

/** The object that a snapshot was copied from. Any other value is its own original. */
export function originalOf<T>(value: T): T {
  return (originals.get(value) as T | undefined) ?? value;
}

/** Members that use `#private` state would throw on a copy, so they run on the original. */
function forwardPrivateMembers(copy: object, original: object): void {
  for (const [key, { value, get }] of propertiesOf(getPrototypeOf(original))) {
    if (get && needsOwnReceiver(get)) defineProperty(copy, key, { get: get.bind(original), configurable: true });
    if (typeof value !== 'function' || !needsOwnReceiver(value)) continue;
    const forward = (...args: unknown[]): unknown => value.apply(original, args.map(originalOf));
    defineProperty(copy, key, { value: forward, configurable: true });
  }
}

/** A copy without properties or entries, or nothing for a kind of object that cannot be copied. */
function emptyCopy(value: object): object | undefined {
  const like = <T extends object>(copy: T): T => Object.setPrototypeOf(copy, getPrototypeOf(value));
  if (Array.isArray(value)) return like(new Array(value.length));
  if (ArrayBuffer.isView(value)) {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice();
    return like(new (globalThis as unknown as Record<string, Uint8ArrayConstructor>)[tagOf(value)](bytes.buffer));
  }
  switch (tagOf(value)) {
    case 'Map':
      return like(new Map());
    case 'Set':
      return like(new Set());
    case 'Date':
      return like(new Date(Number(value)));
    case 'ArrayBuffer':
      return (value as ArrayBuffer).slice(0);
    case 'URL':
    case 'URLSearchParams':
      return new (value.constructor as typeof URL)(String(value));
    case 'Error':
      return defineProperty(like(new Error()), 'message', { value: (value as Error).message, configurable: true });
    case 'Object': {
      if (isPlainObject(value)) return like({});
      const { equals } = value as { equals?: unknown };
      if (enumerableKeys(value).length === 0 || (typeof equals === 'function' && needsOwnReceiver(equals)))
        return undefined;
      const copy = like({});
      forwardPrivateMembers(copy, value);
      return copy;
    }
    default:
      return undefined;
  }
}

/** Deep copies. What compares by identity (doubles, functions, promises, opaque instances) is kept as it is. */
export function snapshotOf(values: readonly unknown[]): unknown[] {
  const copies = new Map<object, object>();

  function copyOf(value: unknown): unknown {
    if (typeof value !== 'object' || value === null || activeStandIn(withoutProxies(value))) return value;
    try {
      const copy = copies.get(value) ?? emptyCopy(value);
      if (copy === undefined) return value;
      copies.set(value, copy);
      originals.set(copy, value);
      return copy;
    } catch {
      // A revoked proxy, or an object that only poses as a built-in.
      return value;
    }
  }

  const result = values.map(copyOf);
  // The map grows as it is read, which walks any depth without recursion.
  for (const [value, copy] of copies) {
    const tag = tagOf(value);
    if (ArrayBuffer.isView(value) || tag.startsWith('URL')) continue;
    if (tag === 'Set') for (const item of value as Set<unknown>) Set.prototype.add.call(copy, copyOf(item));
    if (tag === 'Map') {
      for (const [key, item] of value as Map<unknown, unknown>) Map.prototype.set.call(copy, copyOf(key), copyOf(item));
    }
    for (const key of enumerableKeys(value)) defineProperty(copy, key, copiedProperty(value, key, copyOf));
  }
  return result;
}

function copiedProperty(holder: object, key: Key, copyOf: (value: unknown) => unknown): PropertyDescriptor {
  try {
    return { value: copyOf(Reflect.get(holder, key)), enumerable: true, writable: true, configurable: true };
  } catch {
    // The getter throws; it must not do so in the code under test.
    return { get: () => Reflect.get(holder, key), enumerable: true, configurable: true };
  }
}
