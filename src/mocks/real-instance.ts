// Runs a real constructor so that the instance is a double from its first line on.
import { asUser } from '../base/activity';
import { type AnyClass, construct } from '../base/builtins';
import { isAccessor, nameOf } from '../base/reflection';
import { standIns } from '../base/stand-in';
import type { Double } from '../calls/double';
import { patchMember } from './in-place';

/** `new type(...args)`, with `prototype` in the place of the class's own. */
export function constructOver(type: AnyClass, args: readonly unknown[], prototype: object, statics = type): object {
  // The engine takes the prototype from `new.target`, so that has to be a stand-in, with the statics of the class.
  function NewTarget(): void {}
  Object.defineProperty(Object.setPrototypeOf(NewTarget, statics), 'name', { value: nameOf(statics) });
  NewTarget.prototype = prototype;
  return asUser(() => construct(type, args, NewTarget));
}

/** Makes `instance` the value of `double`. */
export function inhabit(double: Double, instance: object): void {
  double.value = double.host = instance;
  double.unconstructed = false;
  standIns.set(instance, double);
}

/** Doubles the functions and accessors that a constructor put on the instance itself. */
export function patchOwnMembers(double: Double, instance: object): void {
  for (const key of Reflect.ownKeys(instance)) {
    const descriptor = Object.getOwnPropertyDescriptor(instance, key) as PropertyDescriptor;
    if (isAccessor(descriptor) || !isBoundMethodDouble(double, key, descriptor.value)) {
      patchMember(double, instance, key, descriptor);
    }
  }
}

/** `this.save = this.save.bind(this)` reaches the method double already; a second one would record each call twice. */
export function isBoundMethodDouble(double: Double, key: string | symbol, value: unknown): boolean {
  const method = double.methods[key]?.value;
  return method !== undefined && typeof value === 'function' && nameOf(value) === `bound ${method.name}`;
}
