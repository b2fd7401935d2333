// Runs a real constructor so that the instance is a double from its first line on.
import { asUser, internally } from '../base/activity';
import { type AnyClass, type AnyFunction, construct, getPrototypeOf, isObject } from '../base/builtins';
import { isAccessor, nameOf, ownDescriptorOf, propertiesOf, prototypeChain } from '../base/reflection';
import { usesNewTarget } from '../base/source-text';
import { standIns } from '../base/stand-in';
import type { Double } from '../calls/double';
import { canPatch, unpatchedDescriptor } from '../replace/patch';
import { methodSite, propertySites } from '../replace/property-sites';
import { Replacement } from '../replace/replacement';
import { type Layer, onlyFor } from '../replace/site';
import { isMember, type TargetProperty } from './target-members';

type Construct = (newTarget: AnyFunction) => unknown;

/** `new type(...args)`, with `prototype` in the place of the class's own. */
export function constructOver(
  type: AnyClass,
  args: readonly unknown[],
  prototype: object,
  statics = type,
  make: Construct = (newTarget) => construct(type, args, newTarget),
): object {
  // The engine takes the prototype from `new.target`, so that has to be a stand-in, with the statics of the class.
  function NewTarget(): void {}
  Object.defineProperty(Object.setPrototypeOf(NewTarget, statics), 'name', { value: nameOf(statics) });
  NewTarget.prototype = prototype;
  return asUser(() => make(NewTarget)) as object;
}

/**
 * Like `constructOver`, but a constructor that looks at `new.target` finds the class itself. Its instance then starts
 * with the class's own prototype, and is moved to `prototype` when it first uses a member.
 */
export function constructFaithfully(
  type: AnyClass,
  args: unknown[],
  prototype: object,
  make: Construct = (newTarget) => construct(type, args, newTarget),
): object {
  if (!(prototypeChain(type) as AnyClass[]).some(usesNewTarget))
    return constructOver(type, args, prototype, type, make);
  let moved: object | undefined;
  const moveIfNew = (self: unknown): boolean => {
    const isNew = !moved && isObject(self) && getPrototypeOf(self) === type.prototype && !standIns.get(self);
    if (isNew && !args.includes(self) && Reflect.setPrototypeOf(self, prototype)) moved = self;
    return isNew && moved === self;
  };
  const again = (use: (self: object, args: unknown[]) => unknown): Layer =>
    onlyFor(({ self }) => internally(() => moveIfNew(self)), { handle: (call) => use(call.self as object, call.args) });
  const watch = new Replacement();
  try {
    for (const [key, descriptor] of propertiesOf(type.prototype, unpatchedDescriptor)) {
      if (!isMember({ key, ...descriptor }) || !canPatch(type.prototype, key, 'accessor')) continue;
      const read = (self: object): AnyFunction => Reflect.get(prototype, key, self);
      const sites = isAccessor(descriptor) ? propertySites(type.prototype, key) : undefined;
      if (!sites)
        methodSite(type.prototype, key).add(
          watch,
          again((self, given) => Reflect.apply(read(self), self, given)),
        );
      sites?.get.add(watch, again(read));
      sites?.set.add(
        watch,
        again((self, [value]) => Reflect.set(prototype, key, value, self)),
      );
    }
    const instance = asUser(() => make(type as AnyFunction)) as object;
    if (moved === instance) moved = undefined;
    else if (getPrototypeOf(instance) === type.prototype && !standIns.get(instance))
      Reflect.setPrototypeOf(instance, prototype);
    return instance;
  } finally {
    watch.restore();
    if (moved) Reflect.setPrototypeOf(moved, type.prototype);
  }
}

/** Makes `instance` the value of `double`. */
export function inhabit(double: Double, instance: object): void {
  double.value = double.host = instance;
  if (double.open) double.open.unconstructed = false;
  standIns.set(instance, double);
}

/** `this.save = this.save.bind(this)` reaches the method double already; a second one would record each call twice. */
export function isBoundMethodDouble(double: Double, { key, value }: TargetProperty): boolean {
  const member = double.methods[key];
  const method = member?.value ?? member?.declaration;
  return method !== undefined && typeof value === 'function' && nameOf(value) === `bound ${method.name}`;
}

/** What a constructor put on the instance itself, and no double has yet. */
export function ownMembersOf(double: Double, instance: object, props: object | undefined): TargetProperty[] {
  return Reflect.ownKeys(instance)
    .map((key) => ({ ...ownDescriptorOf(instance, key), key }))
    .filter((property) => !Object.hasOwn(props ?? {}, property.key) && !isBoundMethodDouble(double, property));
}
