// The one place that changes properties of the user's objects.
import { activity } from '../base/activity';
import {
  apply,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  type Key,
  readProperty,
  writeProperty,
} from '../base/builtins';
import { isAccessor } from '../base/reflection';

/** Where the real value of a property is to be found. */
export interface PropertySource {
  read(receiver: unknown): unknown;
  write(receiver: unknown, value: unknown): void;
}

export type Replacement = Pick<PropertyDescriptor, 'value'> | Pick<PropertyDescriptor, 'get' | 'set'>;

export function propertyOf(holder: object | null, key: Key): PropertySource {
  return {
    read: (receiver) => (holder === null ? undefined : readProperty(holder, key, receiver)),
    write: (receiver, value) => void (holder !== null && writeProperty(holder, key, value, receiver)),
  };
}

export function canPatch(holder: object, key: Key, as: 'value' | 'accessor'): boolean {
  const own = getOwnPropertyDescriptor(holder, key);
  if (own === undefined) return Object.isExtensible(holder);
  return own.configurable === true || (as === 'value' && own.writable === true);
}

export const isInChainOf: (prototype: object, value: unknown) => boolean = Function.prototype.call.bind(
  Object.prototype.isPrototypeOf,
);

const newestPatches = new WeakMap<object, Map<Key, Patch>>();

/** One layer over a property. Layers come off in any order, and the last leaves the exact original descriptor. */
export class Patch implements PropertySource {
  /** The own descriptor that this layer hides. Without one, the property is inherited, or new. */
  private beneath: PropertyDescriptor | undefined;
  private older: Patch | undefined;
  private newer: Patch | undefined;
  private applied = false;
  /** Asking the engine for the holder's prototype costs as much as a whole call. */
  private parent: Record<Key, unknown> | null = null;

  constructor(
    readonly holder: object,
    readonly key: Key,
  ) {}

  /** Call it `internally`, after `canPatch`. An inherited property gets an own one that is not enumerable. */
  apply(replacement: Replacement): this {
    const { holder, key } = this;
    activity.beforePatch?.(holder);
    const beneath = getOwnPropertyDescriptor(holder, key);
    const { enumerable = false, configurable = true, writable = true } = beneath ?? {};
    const flags = isAccessor(replacement) ? { enumerable, configurable } : { enumerable, configurable, writable };
    // First, since the lines below may already call the replacement, as of `WeakMap.prototype.get`.
    this.beneath = beneath;
    Object.defineProperty(holder, key, { ...flags, ...replacement });

    const patches = newestPatches.get(holder) ?? new Map<Key, Patch>();
    this.older = patches.get(key);
    if (this.older) this.older.newer = this;
    newestPatches.set(holder, patches.set(key, this));
    this.applied = true;
    return this;
  }

  /** The own descriptor from before this layer and all older ones. */
  get original(): PropertyDescriptor | undefined {
    return this.older ? this.older.original : this.beneath;
  }

  /** What the property would give now without this layer. It calls nothing that a test could mock. */
  read(receiver: unknown): unknown {
    const { beneath } = this;
    if (beneath !== undefined) return beneath.get === undefined ? beneath.value : apply(beneath.get, receiver, []);
    const parent = getPrototypeOf(this.holder);
    return parent === null ? undefined : readProperty(parent, this.key, receiver);
  }

  /** `read`, for what was a method when the layer went on. It is much faster where that is inherited. */
  readMethod(receiver: unknown): unknown {
    if (this.beneath !== undefined) return this.read(receiver);
    if (!this.parent || !isInChainOf(this.parent, this.holder)) this.parent = getPrototypeOf(this.holder);
    return this.parent?.[this.key];
  }

  write(receiver: unknown, value: unknown): void {
    const { beneath } = this;
    if (beneath === undefined) propertyOf(getPrototypeOf(this.holder), this.key).write(receiver, value);
    else if (beneath.set !== undefined) apply(beneath.set, receiver, [value]);
    else if (beneath.writable) beneath.value = value;
  }

  /** Call it `internally`. */
  remove(): void {
    if (!this.applied) return;
    this.applied = false;
    const { holder, key, beneath, older, newer } = this;
    if (older) older.newer = newer;
    if (newer) {
      newer.older = older;
      newer.beneath = beneath;
      return;
    }
    const patches = newestPatches.get(holder) as Map<Key, Patch>;
    if (older) patches.set(key, older);
    else patches.delete(key);
    // Both fail quietly on an object that was frozen meanwhile. What stays on it has stood down by now.
    if (beneath) Reflect.defineProperty(holder, key, beneath);
    else Reflect.deleteProperty(holder, key);
  }
}

/** The own descriptor that the property has without its patches. Call it `internally`. */
export function unpatchedDescriptor(holder: object, key: Key): PropertyDescriptor | undefined {
  const patch = newestPatches.get(holder)?.get(key);
  return patch ? patch.original : getOwnPropertyDescriptor(holder, key);
}
