/** A client in the shape of Prisma's: it makes its members up as they are read, and forgets one that was defined. */
export function madeUp(members, { forgets = true } = {}) {
  const defined = new Set();
  return new Proxy<any>(
    {},
    {
      get: (target, key) => (key in target || defined.has(key) ? target[key] : members[key]),
      has: (target, key) => key in target || key in members,
      ownKeys: (target) => [...new Set([...Reflect.ownKeys(target), ...Object.keys(members)])],
      getOwnPropertyDescriptor: (target, key) =>
        Object.hasOwn(members, key)
          ? { writable: true, enumerable: true, configurable: true }
          : Reflect.getOwnPropertyDescriptor(target, key),
      defineProperty(target, key, descriptor) {
        if (forgets) defined.add(key);
        return Reflect.defineProperty(target, key, descriptor);
      },
    },
  );
}

const members = () => ({ first: () => 'first', run: () => 'real' });

/** Each has the methods `first` and `run`, and can be doubled in place. */
export const REPLACEABLE = {
  'a plain object': members,
  'a proxy that makes its members up': () => madeUp(members(), { forgets: false }),
  'a proxy that forgets a member once it is defined': () => madeUp(members()),
  'a proxy that binds its methods': () =>
    new Proxy<any>(members(), { get: (target, key) => target[key]?.bind?.(target) ?? target[key] }),
  'an object without a prototype': () => Object.assign(Object.create(null), members()),
  'a typed array': () => Object.assign(new Uint8Array(2), members()),
  'a store that takes every new property for an item': () =>
    new Proxy(Object.create({ ...members(), [Symbol.toStringTag]: 'Storage' }), {
      defineProperty: (target, key, { value }) => Reflect.set(target, `item ${String(key)}`, String(value)),
    }),
};

/** Each has the methods `first` and `run`, and no way to replace them. */
export const IRREPLACEABLE = {
  'a proxy that ignores a change': () => new Proxy(members(), { defineProperty: () => true }),
  'a proxy that reads from elsewhere': () => new Proxy(members(), { get: (_target, key) => members()[key] }),
  'a proxy that refuses the second change': () =>
    new Proxy(members(), {
      defineProperty(target, key, descriptor) {
        if (key === 'run') throw new TypeError('read-only');
        return Reflect.defineProperty(target, key, descriptor);
      },
    }),
  'a proxy that answers every name': () =>
    new Proxy({}, { get: (_target, key) => (typeof key === 'string' ? (members()[key] ?? (() => {})) : undefined) }),
  'a proxy that lists nothing': () => new Proxy({}, { get: (_target, key) => members()[key] }),
};
