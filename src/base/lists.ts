/** An empty list that many share. Add to it only through `withAdded`. */
export const NOTHING: never[] = [];

/** Adds to `list`, and gives it. Most lists here stay at one item, and a first `push` would make room for 17. */
export function withAdded<T>(list: T[], item: T): T[] {
  if (list.length === 0) return [item];
  list[list.length] = item;
  return list;
}

/** The value for `key`, made if there is none yet. */
export function entryOf<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as V;
}
