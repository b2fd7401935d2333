// Where the platform keeps its functions. Code reaches these through a property, which the agent does not rewrite.
import { type AnyFunction, isObject, nodeModule } from '../../base/builtins';
import { findDescriptor, nameOf } from '../../base/reflection';
import { originalOf } from '../../replace/trampoline';

const GLOBAL_HOLDERS = ['Math', 'Date', 'console', 'process', 'performance', 'crypto'];
const MODULES = [
  'fs',
  'fs/promises',
  'crypto',
  'child_process',
  'http',
  'https',
  'net',
  'os',
  'dns',
  'timers/promises',
];

/** A property that holds a function. */
export type Slot = [holder: object, key: string];

function slotsIn(holder: unknown, fn: AnyFunction): Slot[] {
  if (!isObject(holder)) return [];
  const holds = (key: string): boolean => originalOf(findDescriptor(holder, key)?.value) === fn;
  const keys = new Set([...Object.getOwnPropertyNames(holder), nameOf(fn) ?? '']);
  return [...keys].filter(holds).map((key) => [holder, key]);
}

/** Such as `globalThis.fetch` and `Math.random`. Patching these takes no agent. */
export function globalSlotsOf(fn: AnyFunction): Slot[] {
  const name = nameOf(fn) ?? '';
  // Some globals are getters that load their value at first use.
  const lazy: Slot[] = originalOf(Reflect.get(globalThis, name)) === fn ? [[globalThis, name]] : [];
  const held = GLOBAL_HOLDERS.flatMap((holder) => slotsIn(originalOf(Reflect.get(globalThis, holder)), fn));
  return [...(lazy.length > 0 ? lazy : slotsIn(globalThis, fn)), ...held];
}

export function isNodeModule(value: object): boolean {
  return MODULES.some((id) => nodeModule(`node:${id}`) === value);
}

export function moduleSlotsOf(fn: AnyFunction): Slot[] {
  return MODULES.flatMap((id) => slotsIn(nodeModule(`node:${id}`), fn));
}
