// State that is in no enumerable property, such as `#private` fields, and what an object shows of it.
import { type AnyClass, type AnyFunction, apply, is, isObject, type Key, ownKeys } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { isNative, isPlainObject, needsOwnReceiver, prototypeChain, sourceOf } from '../base/reflection';

/** What one getter, or a method such as `toJSON`, gave. */
export interface Reading {
  readonly value: unknown;
  /** It was made for the occasion, as by `get negated() { return new Money(-this.#cents) }`, which can go on for ever. */
  readonly isDerived: boolean;
}

/** By the getter's key, or by `'toJSON()'` and the like. */
export type ShownState = Map<Key, Reading>;

interface ClassReaders {
  readonly hideState: boolean;
  /** They hand `this` to a helper, which may look up its state in a `WeakMap`. */
  readonly passThis: boolean;
  readonly readers: Map<Key, AnyFunction>;
  readonly accessorMethods: Map<Key, AnyFunction>;
}

const CONVERSIONS = ['toJSON', 'toString', 'valueOf'];
const THROWS = Symbol('throws');

const COUNTS = /this\.#?[\w$]+\s*(?:\+\+|--|[-+]=)|(?:\+\+|--)\s*this\./;
const TAKES = /this\.#?[\w$]+\.(?:shift|pop|splice|next|read)\(/;
const WRITES_FIELD = /this\.[\w$]+\s*(?:\?\?|\|\|)?=(?!=)/;
const RETURNS_PRIVATE_FIELD = /^([\s\S]*)return (?:this\.#[\w$]+|[\w$.]*[pP]rivate\w*Get\d?\(this,[^()]*\));?\s*\}$/;
const PASSES_THIS = /[(,] ?this[,)]/;
const BUILDS = /\bnew\b|#[\w$]+\s*(?:\?\?|\|\|)?=(?!=)/;

/** Whether its source shows that running it would change its object, as `get nextId() { return this.#id++ }` does. */
export function changesReceiver(fn: AnyClass): boolean {
  const source = sourceOf(fn);
  return COUNTS.test(source) || TAKES.test(source) || WRITES_FIELD.test(source);
}

/** Whether `fn` would fail on a copy of its object: it uses `#private` members, or a `WeakMap` in their place. */
export function usesHiddenState(fn: AnyClass): boolean {
  return needsOwnReceiver(fn) || /\.get\(this\)/.test(sourceOf(fn));
}

/** Whether a key of `ShownState` is that of a method which shows the whole object. */
export function isConversion(key: Key): boolean {
  return CONVERSIONS.some((method) => key === `${method}()`);
}

/** Such as `getCents() { return this.#cents; }`. Any other method might do something, and is never run. */
function isAccessorMethod(key: Key, method: unknown): boolean {
  if (typeof method !== 'function' || method.length > 0) return false;
  const before = RETURNS_PRIVATE_FIELD.exec(sourceOf(method))?.[1];
  if (before === undefined || /^async\b/.test(before)) return false;
  // Coverage and the agent put code of their own first. Then the name has to vouch for the method.
  return /^[^{]*\{\s*$/.test(before) || (/^(get|is|has)[A-Z]/.test(String(key)) && !/this\./.test(before));
}

/** Whether a getter finds nothing on an object that has only the fields of `instance`. */
function needsMoreThanFields(getter: AnyFunction, instance: object): boolean {
  const copy = Object.create(Object.getPrototypeOf(instance), Object.getOwnPropertyDescriptors(instance));
  const result = read(copy, getter);
  return (result === THROWS || result === undefined) && read(instance, getter) !== result;
}

function membersOf(holders: readonly object[], instance: object): ClassReaders {
  const members = { hideState: false, passThis: false, readers: new Map(), accessorMethods: new Map() };
  for (const holder of holders.toReversed()) {
    for (const key of ownKeys(holder)) {
      const { get, value } = Object.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor;
      const fn = get ?? value;
      if (typeof fn !== 'function' || key === 'constructor') continue;
      const passesThis = PASSES_THIS.test(sourceOf(fn));
      // No two events have one `timeStamp`, and no test could write the right one.
      const shows = (get ? key !== 'timeStamp' : CONVERSIONS.includes(key as string)) && !changesReceiver(fn);
      if (isAccessorMethod(key, value)) members.accessorMethods.set(`${String(key)}()`, fn);
      if (shows) members.readers.set(get ? key : `${String(key)}()`, fn);
      members.passThis ||= passesThis;
      members.hideState ||= usesHiddenState(fn) || (!!get && shows && passesThis && needsMoreThanFields(get, instance));
    }
  }
  return members;
}

function isOfPlatform(prototype: object): boolean {
  const type = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return Object.hasOwn(prototype, Symbol.toStringTag) || (typeof type === 'function' && isNative(type));
}

const classMembers = hiddenField<ClassReaders>();
const NO_MEMBERS = membersOf([], {});

/** Of a built-in kind, only what a subclass adds: the table of kinds knows the rest. */
function classMembersOf(value: object, isBuiltIn: boolean): ClassReaders {
  if (isPlainObject(value)) return NO_MEMBERS;
  const prototype = Object.getPrototypeOf(value);
  let members = classMembers.get(prototype);
  if (members === undefined) {
    const chain = prototypeChain(prototype);
    members = membersOf(isBuiltIn ? chain.slice(0, Math.max(0, chain.findIndex(isOfPlatform))) : chain, value);
    classMembers.set(prototype, members);
  }
  return members;
}

function unlistedProperties(instance: object): [Key, PropertyDescriptor][] {
  if (isPlainObject(instance)) return [];
  return ownKeys(instance)
    .map((key): [Key, PropertyDescriptor] => [key, Object.getOwnPropertyDescriptor(instance, key) ?? {}])
    .filter(([, { enumerable, value }]) => !enumerable && typeof value !== 'function');
}

export function hasHiddenState(value: object, isBuiltIn = false): boolean {
  const { hideState, passThis } = classMembersOf(value, isBuiltIn);
  if (hideState || isBuiltIn) return hideState;
  return unlistedProperties(value).length > 0 || (passThis && Object.keys(value).length === 0);
}

function read(value: object, reader: AnyFunction): unknown {
  try {
    return apply(reader, value, []);
  } catch {
    return THROWS;
  }
}

/** Whether two results of one getter hold the very same things, as those of `return [...this.#items]` do. */
function holdTheSame(first: unknown, second: unknown, depth = 0): boolean {
  if (is(first, second)) return true;
  if (depth > 3 || !(Array.isArray(first) || isPlainObject(first)) || !isObject(second)) return false;
  return Object.entries(first).every(([key, item]) => holdTheSame(item, Reflect.get(second, key), depth + 1));
}

/** On a snapshot: what its original showed when it was taken. */
export const shownAtSnapshot = hiddenField<ShownState>();

/** Nothing for an object that hides no state, since its getters can only repeat its fields. */
export function shownStateOf(value: object, isBuiltIn = false): ShownState {
  const shown: ShownState = shownAtSnapshot.get(value) ?? new Map();
  if (shown.size > 0 || !hasHiddenState(value, isBuiltIn)) return shown;
  const members = classMembersOf(value, isBuiltIn);
  // Methods only keep apart what would else be equal. An instance without fields compares by identity anyway.
  const readers = new Map([
    ...members.readers,
    ...(isBuiltIn || Object.keys(value).length > 0 ? members.accessorMethods : []),
  ]);
  for (const [key, { get }] of isBuiltIn ? [] : unlistedProperties(value)) {
    if (get && !changesReceiver(get)) readers.set(key, get);
  }
  for (const [key, reader] of readers) {
    const [first, second] = [read(value, reader), read(value, reader)];
    // A clock or a random number says nothing about the object.
    if (!isObject(first) && !is(first, second)) continue;
    const isDerived = isObject(first) && (!holdTheSame(first, second) || BUILDS.test(sourceOf(reader)));
    shown.set(key, { value: first, isDerived });
  }
  return shown;
}
