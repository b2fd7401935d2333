// Where the platform keeps its functions. Code reaches these through a property, which the agent does not rewrite.
import { type AnyFunction, isObject, nodeModule } from '../../base/builtins';
import { findDescriptor, nameOf } from '../../base/reflection';
import { behindGates } from './gate';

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

export type Place = [holder: object, key: string];

function placesIn(holder: unknown, fn: AnyFunction): Place[] {
  if (!isObject(holder)) return [];
  const holds = (key: string): boolean => behindGates(findDescriptor(holder, key)?.value) === fn;
  const keys = new Set([...Object.getOwnPropertyNames(holder), nameOf(fn) ?? '']);
  return [...keys].filter(holds).map((key) => [holder, key]);
}

/** Such as `globalThis.fetch` and `Math.random`. Patching these takes no agent. */
export function globalPlacesOf(fn: AnyFunction): Place[] {
  const name = nameOf(fn) ?? '';
  // Some globals are getters that load their value at first use.
  const lazy: Place[] = behindGates(Reflect.get(globalThis, name)) === fn ? [[globalThis, name]] : [];
  const held = GLOBAL_HOLDERS.flatMap((holder) => placesIn(behindGates(Reflect.get(globalThis, holder)), fn));
  return [...(lazy.length > 0 ? lazy : placesIn(globalThis, fn)), ...held];
}

export function isNodeModule(value: object): boolean {
  return MODULES.some((id) => nodeModule(`node:${id}`) === value);
}

export function modulePlacesOf(fn: AnyFunction): Place[] {
  return MODULES.flatMap((id) => placesIn(nodeModule(`node:${id}`), fn));
}
