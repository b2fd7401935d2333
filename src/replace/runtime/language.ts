/** Their members are arithmetic and plumbing, called too often to hook. `mockStatic(Math)` reaches them in place. */
export const LANGUAGE = new Set('Object Reflect Math Array Number String Symbol Function BigInt'.split(' '));

/** Where `value` is a function of the language whose calls go through no hook: `['Math', 'floor']`. */
export function placeInLanguage(value: object): [holder: string, key: string] | undefined {
  const read = (holder: object, key: string) => Object.getOwnPropertyDescriptor(holder, key)?.value;
  const key = read(value, 'name');
  if (key === 'random' || read(globalThis, key) === value) return undefined;
  const holder = [...LANGUAGE].find((name) => read(read(globalThis, name) ?? {}, key) === value);
  return holder === undefined ? undefined : [holder, key];
}
