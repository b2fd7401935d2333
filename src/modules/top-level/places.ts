// The two kinds of place that hold a module's values: its variables, and the properties of what it exports.
import { is, isObject, type Key, readProperty } from '../../base/builtins';
import { isAccessor } from '../../base/reflection';
import { canPatch, Patch, unpatchedDescriptor } from '../../replace/patch';
import { outlineOf, type TopLevel } from '../../replace/runtime/top-level';

export interface Variable {
  readonly top: TopLevel;
  readonly name: string;
  readonly get: () => unknown;
  readonly set: ((value: unknown) => void) | undefined;
}

export interface Property {
  readonly holder: object;
  readonly key: Key;
}

export type Place = Variable | Property;

export const isVariable = (place: Place): place is Variable => 'top' in place;

export function isSamePlace(a: Place, b: Place): boolean {
  return isVariable(a) || isVariable(b) ? a === b : a.holder === b.holder && a.key === b.key;
}

const variables = new WeakMap<TopLevel, Map<string, Variable>>();

export function variablesOf(top: TopLevel): Map<string, Variable> {
  if (!variables.has(top)) {
    const accessors = top.accessors();
    const entry = (name: string, index: number): [string, Variable] => {
      const [get, set] = accessors[index];
      return [name, { top, name, get, set }];
    };
    variables.set(top, new Map(outlineOf(top).variables.map(entry)));
  }
  return variables.get(top) as Map<string, Variable>;
}

/** What `valueAt` gives for a variable whose declaration has not run yet, as in an import cycle. */
export const UNREADABLE = Symbol('unreadable');

export function valueAt(place: Place | Pick<Variable, 'get'>): unknown {
  try {
    return 'get' in place ? place.get() : readProperty(place.holder, place.key);
  } catch {
    return UNREADABLE;
  }
}

/** The object that CommonJS exports. Vitest keeps it as the `default` of a namespace, and `module.exports` is a proxy. */
export function commonJsExports({ module, namespace }: TopLevel): object | undefined {
  const exports = module && namespace ? readProperty(namespace, 'default') : module?.exports;
  return isObject(exports) ? exports : undefined;
}

/** Whether the property holds a value of its own, rather than a getter that reads a variable. */
export function isField({ holder, key }: Property): boolean {
  const descriptor = unpatchedDescriptor(holder, key);
  return descriptor !== undefined && !isAccessor(descriptor);
}

const MARKER = Object.freeze({});

/** Whether `view` shows what is in `source`. No engine or compiler tells, so it changes `source` for a moment and looks. */
export function isViewOf(view: Property, source: Place): boolean {
  const value = valueAt(source);
  if (value === UNREADABLE || !is(value, valueAt(view))) return false;
  if (isVariable(source)) {
    source.set?.(MARKER);
    const follows = valueAt(view) === MARKER;
    source.set?.(value);
    return follows;
  }
  if (!canPatch(source.holder, source.key, 'value')) return false;
  const patch = new Patch(source.holder, source.key).apply({ value: MARKER });
  const follows = valueAt(view) === MARKER;
  patch.remove();
  return follows;
}

/** The place in this module that a getter or an import binding reads, if it is in this module. */
export function sourceIn(top: TopLevel, view: Property): Place | undefined {
  const variable = [...variablesOf(top).values()].find((candidate) => isViewOf(view, candidate));
  const holder = commonJsExports(top);
  if (variable || holder === undefined || holder === view.holder) return variable;
  const fields = Object.keys(holder).map((key) => ({ holder, key }));
  return fields.find((field) => isField(field) && isViewOf(view, field));
}
