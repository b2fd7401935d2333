// Which properties of an object are written down.
import { quietly } from '../../base/activity';
import { getPrototypeOf, isObject, type Key } from '../../base/builtins';
import { findDescriptor, isAccessor, propertiesOf } from '../../base/reflection';
import type { Property } from './encode';
import { isUnique } from './keys';
import { customPrototypes, extraKeys, type Kind, ownerName } from './kinds';
import { unreplayable } from './messages';
import { hasClassBehaviour, hasNodeInternals, hasPrivateState, isBehaviour, isEmitterField } from './shape';
import type { Path } from './tree';
import { viewOf } from './views';

const ERROR_FIELDS: readonly Key[] = ['name', 'message', 'cause', 'errors'];

const isEnumerable = (holder: object, key: Key): boolean => Object.prototype.propertyIsEnumerable.call(holder, key);

function read(holder: object, key: Key): unknown {
  try {
    return quietly(() => Reflect.get(holder, key));
  } catch {
    return undefined;
  }
}

function own(object: object, keys: Key[]): Property[] {
  return keys.map((key) => [key, read(object, key), isEnumerable(object, key)]);
}

/** What an error inherits, where a new error of its built-in type would give something else. */
function inheritedByError(error: object, { tag, type }: Kind): Property[] {
  if (tag !== '$error') return [];
  return Object.entries({ name: type, message: '' })
    .filter(([key, usual]) => !Object.hasOwn(error, key) && read(error, key) !== usual)
    .map(([key]) => [key, read(error, key), false]);
}

/** Defaults such as `NotFound.prototype.status = 404`, which an imitation of the class would lack. */
function inheritedData(object: object, kind: Kind): Property[] {
  const keys = customPrototypes(object, kind).flatMap((link) =>
    Object.keys(link).filter((key) => !isBehaviour(Object.getOwnPropertyDescriptor(link, key))),
  );
  return keys
    .filter((key) => !Object.hasOwn(object, key) && !isObject(read(object, key)))
    .map((key) => [key, read(object, key), false]);
}

/** All that a replay needs to make a collaborator's value again. */
export function wholeProperties(object: object, kind: Kind, path: Path): Property[] {
  const isError = kind.tag === '$error';
  // Node marks its errors with symbols that no other code can name.
  const keys = extraKeys(object, kind).filter((key) => !isUnique(key) || (!isError && isEnumerable(object, key)));
  const unique = keys.find(isUnique);
  if (unique) throw unreplayable(path.to(unique), 'has a unique symbol as its key');
  const getter = keys.find((key) => !isError && isAccessor(Object.getOwnPropertyDescriptor(object, key)));
  if (getter) throw unreplayable(path.to(getter), `is a getter on an object of the built-in type ${kind.type}`);
  return [...inheritedByError(object, kind), ...inheritedData(object, kind), ...own(object, keys)];
}

/** What an object that was made with `Object.create(defaults)` takes from them. */
function defaultsOf(object: object, kind: Kind): Property[] {
  const holders = customPrototypes(object, kind).filter((link) => ownerName(link) === undefined);
  const keys = holders.flatMap((link) => Object.keys(link)).filter((key) => !Object.hasOwn(object, key));
  return keys.map((key): Property => [key, read(object, key), true]).filter(([, value]) => typeof value !== 'function');
}

/** State in `#private` fields shows only through the class's getters, its `toJSON` or its `entries`. */
function revealed(object: object): Property[] {
  return [...propertiesOf(getPrototypeOf(object))].flatMap(([key, { get, value }]): Property[] => {
    if (typeof key !== 'string') return [];
    if (get !== undefined) return [[key, read(object, key), false]];
    const isList = key === 'entries' && Symbol.iterator in object;
    if (typeof value !== 'function' || (key !== 'toJSON' && !isList)) return [];
    return [[`${key}()`, quietly(() => (isList ? [...value.call(object)] : value.call(object))), false]];
  });
}

/** What tells one of the code's values from another. */
export function visibleProperties(object: object, kind: Kind): Property[] {
  const isError = kind.tag === '$error';
  const isInstance = hasClassBehaviour(object, kind);
  if (isInstance && hasNodeInternals(object)) return [];
  const keys = extraKeys(object, kind).filter((key) => {
    if (isUnique(key) && (isInstance || isError)) return false;
    if (isError && ERROR_FIELDS.includes(key)) return true;
    return isEnumerable(object, key) && !(isInstance && isEmitterField(key));
  });
  const shown = [...inheritedByError(object, kind), ...defaultsOf(object, kind), ...own(object, keys)];
  if (isInstance && kind.tag === undefined && (hasPrivateState(object) || shown.length === 0))
    shown.push(...revealed(object));
  return shown;
}

/**
 * `visibleProperties`, as recordings have them from version 2 on: a view where there is one, and else the object's
 * own `toJSON` or `toString` where it has private state or shows no data, as when that is in a closure.
 */
export function comparedProperties(object: object, kind: Kind): Property[] {
  const view = quietly(() => viewOf(object)?.(object));
  if (view) return view.map(([key, value]) => [key, value, true]);
  const shown = visibleProperties(object, kind);
  if (kind.tag !== undefined || hasNodeInternals(object) || shown.some(([key]) => key === 'toJSON()')) return shown;
  const showsData = shown.some(([, value]) => typeof value !== 'function');
  if (showsData && !(hasClassBehaviour(object, kind) && hasPrivateState(object))) return shown;
  const key = ['toJSON', 'toString'].find((name) => typeof findDescriptor(object, name)?.value === 'function');
  try {
    return key === undefined
      ? shown
      : [...shown, [`${key}()`, quietly(() => Reflect.get(object, key).call(object)), false]];
  } catch {
    return shown;
  }
}
