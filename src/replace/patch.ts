// The one place that changes properties of the user's objects.
import {
  apply,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  is,
  isProxy,
  type Key,
  readProperty,
  writeProperty,
} from '../base/builtins';
import { isAccessor, ownDescriptorOf, tagOf } from '../base/reflection';
import { changeDidNotTake } from './messages';
import type { Owner } from './replacement';

type Contents = Pick<PropertyDescriptor, 'value'> | Pick<PropertyDescriptor, 'get' | 'set'>;

const { defineProperty, deleteProperty } = Reflect;

export function canPatch(holder: object, key: Key, as: 'value' | 'accessor'): boolean {
  const own = getOwnPropertyDescriptor(holder, key);
  // `localStorage` would take a new property for an item to store.
  if (own === undefined) return Object.isExtensible(holder) && tagOf(holder) !== 'Storage';
  return own.configurable === true || (as === 'value' && own.writable === true);
}

const newestPatches = new WeakMap<object, Map<Key, Patch>>();
const listeners: ((holder: object) => void)[] = [];

/** Tells `listener` of each object before one of its properties is changed. */
export function beforeEachPatch(listener: (holder: object) => void): void {
  listeners.push(listener);
}

/** A value that no proxy would wrap or make up. */
const PROBE = -0x0dc0ffee;

/** One change of a property. Patches come off in any order, and the last leaves the exact original descriptor. */
export class Patch {
  /** The own descriptor that this patch hides. Without one, the property is inherited, or new. */
  private beneath: PropertyDescriptor | undefined;
  /** The holder is a proxy that makes the value up as it is read, as Prisma's client does. */
  private isMadeUp = false;
  private older: Patch | undefined;
  private newer: Patch | undefined;
  private applied = false;

  constructor(
    readonly holder: object,
    readonly key: Key,
  ) {}

  /** Call it `internally`. An inherited property gets an own one that is not enumerable, unless `isEnumerable`. */
  apply(contents: Contents, isEnumerable = false): this {
    const { holder, key } = this;
    for (const listener of listeners) listener(holder);
    const patches = newestPatches.get(holder) ?? new Map<Key, Patch>();
    this.beneath = ownDescriptorOf(holder, key);
    this.isMadeUp = !is(this.beneath?.value, getOwnPropertyDescriptor(holder, key)?.value);
    this.newer = undefined;
    this.older = patches.get(key);
    if (this.older) this.older.newer = this;
    newestPatches.set(holder, patches.set(key, this));
    this.applied = true;
    let hasTaken = false;
    try {
      hasTaken = this.defineAndReadBack(contents, this.beneath?.enumerable ?? isEnumerable);
    } finally {
      if (!hasTaken) this.remove();
    }
    if (!hasTaken) throw changeDidNotTake(key);
    return this;
  }

  private defineAndReadBack(contents: Contents, enumerable: boolean): boolean {
    const { holder, key } = this;
    const { configurable = true, writable = true } = this.beneath ?? {};
    const define = (parts: Contents): boolean =>
      defineProperty(holder, key, { enumerable, configurable, ...(!isAccessor(parts) && { writable }), ...parts });
    if (isProxy(holder)) {
      // A proxy may bind the functions that it hands out, so only a plain value shows where it reads from.
      const probe = isAccessor(contents) ? { get: () => PROBE } : { value: PROBE };
      return define(probe) && readProperty(holder, key) === PROBE && define(contents);
    }
    const now = define(contents) ? getOwnPropertyDescriptor(holder, key) : undefined;
    // Jest's global object wraps the setter of each accessor, so that half is not compared.
    const part = isAccessor(contents) ? 'get' : 'value';
    return now !== undefined && is(now[part], (contents as PropertyDescriptor)[part]);
  }

  /** The own descriptor from before this patch and all older ones. */
  get original(): PropertyDescriptor | undefined {
    return this.older ? this.older.original : this.beneath;
  }

  /** What the property would give now without this patch. It calls nothing that a test could mock. */
  read(receiver: unknown): unknown {
    const { beneath } = this;
    if (beneath !== undefined) return beneath.get === undefined ? beneath.value : apply(beneath.get, receiver, []);
    const parent = getPrototypeOf(this.holder);
    return parent === null ? undefined : readProperty(parent, this.key, receiver);
  }

  write(receiver: unknown, value: unknown): void {
    const { beneath, holder, key } = this;
    if (beneath?.set !== undefined) apply(beneath.set, receiver, [value]);
    else if (beneath === undefined) writeProperty(getPrototypeOf(holder) ?? {}, key, value, receiver);
    else if (beneath.writable) beneath.value = value;
  }

  /** Call it `internally`. */
  remove(): void {
    if (!this.applied) return;
    this.applied = false;
    const { holder, key, beneath, isMadeUp, older, newer } = this;
    if (older) older.newer = newer;
    if (newer) return void Object.assign(newer, { older, beneath, isMadeUp });
    const patches = newestPatches.get(holder) as Map<Key, Patch>;
    if (older) patches.set(key, older);
    else patches.delete(key);
    try {
      // Both fail quietly on an object that was frozen meanwhile. A trampoline that stays there runs the real code.
      if (beneath === undefined || isMadeUp) deleteProperty(holder, key);
      // Some proxies stop making up a value once it has been defined.
      if (beneath && (!isMadeUp || readProperty(holder, key) === undefined)) defineProperty(holder, key, beneath);
    } catch {
      // A proxy that refuses this has refused the change too, or has been revoked.
    }
  }
}

/** Gives the property other contents for all code, until `owner` is restored. */
export function patchFor(owner: Owner, holder: object, key: Key, contents: Contents, isEnumerable?: boolean): void {
  owner.change(() => {
    const patch = new Patch(holder, key).apply(contents, isEnumerable);
    return () => patch.remove();
  });
}

/** The own descriptor that the property has without its patches. Call it `internally`. */
export function unpatchedDescriptor(holder: object, key: Key): PropertyDescriptor | undefined {
  const patch = newestPatches.get(holder)?.get(key);
  return patch ? patch.original : ownDescriptorOf(holder, key);
}
