import { createObject, type Key } from './builtins';

/** A dictionary that is cheap to make and, unlike a `Map`, has no method that a test could mock. */
export type Table<T> = Record<Key, T | undefined>;

// `Object.create(null)` itself would give the engine's slow dictionary mode.
const EMPTY = createObject(null);

export function newTable<T>(): Table<T> {
  return createObject(EMPTY);
}
