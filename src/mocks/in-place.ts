// Turns the members of an object that exists into doubles.
import { activity } from '../base/activity';
import { type AnyFunction, type Key, ownKeys } from '../base/builtins';
import { captureLocation } from '../base/location';
import { isAccessor, isClass, propertiesOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { dispatch } from '../calls/dispatcher';
import type { Double, Member } from '../calls/double';
import { ownerOf, type Subject } from '../calls/lookup';
import { createMethodDouble } from '../calls/method-double';
import { cannotReplace, mockedTwice } from '../report/doubles';
import { currentScope } from '../scope/context';
import { callReal, realProperty } from './members';
import { canPatch, Patch, type PropertySource, type Replacement } from './patch';
import { Restorable, restorables } from './restorable';

const PROMISIFY = Symbol.for('nodejs.util.promisify.custom');

export function refuseIfMocked(subject: Subject | undefined): void {
  if (!subject?.active) return;
  const { madeAt, scope } = ownerOf(subject);
  throw mockedTwice(subject.name, madeAt, !currentScope().sees(scope));
}

export function subjectBehind(value: unknown): Subject | undefined {
  return activeStandIn(value) as Subject | undefined;
}

/** Whether calling `value` reaches the dispatcher. A function that is mocked by reference does not. */
export function isDoubleItself(value: unknown): boolean {
  return value !== undefined && subjectBehind(value)?.value === value;
}

/** Marks `double` as made in place, until it is restored. */
export function beginInPlace(double: Double): Restorable {
  const restorable = new Restorable(double.scope, double);
  double.inPlace = true;
  double.madeAt = activity.boundary && captureLocation();
  restorables.set(double, restorable);
  restorable.onRestore(() => {
    double.active = false;
  });
  return restorable;
}

/** Gives a method double the name, length and properties of the function that it stands for. */
export function disguise(fake: AnyFunction, original: AnyFunction, isSpy: boolean): AnyFunction {
  const properties = propertiesOf(original);
  for (const key of ownKeys(original)) {
    if (key === 'name' || key === 'length')
      properties.set(key, { value: Reflect.get(original, key), configurable: true });
  }
  for (const [key, descriptor] of isDoubleItself(original) ? [] : properties) {
    // A real function on a mock, such as its promisified form, would be a way round it.
    const isRealCode =
      key === PROMISIFY || (typeof descriptor.value === 'function' && !isDoubleItself(descriptor.value));
    if (isSpy || !isRealCode || isClass(descriptor.value)) Reflect.defineProperty(fake, key, descriptor);
  }
  fake.prototype = original.prototype;
  return fake;
}

/** The method double for `key`, whose real code is whatever `source` holds at the time of a call. */
export function methodOver(double: Double, key: Key, original: AnyFunction, source: PropertySource): AnyFunction {
  const member = double.member('call', key);
  member.declared = true;
  member.declaration = original;
  member.real = (self, args) => callReal(member, source.read(double.host) as AnyFunction, self, args);
  return member.value ?? disguise(createMethodDouble(member), original, double.isSpy);
}

function accessorFunction(member: Member): AnyFunction {
  return function accessor(this: unknown, ...args: unknown[]): unknown {
    return dispatch(member, this, args, accessor);
  };
}

/** What replaces a method or an accessor; nothing for a plain field or a class, and in a spy for a double. */
export function replacementFor(
  double: Double,
  key: Key,
  descriptor: PropertyDescriptor,
  source: PropertySource,
): Replacement | undefined {
  const { value } = descriptor;
  if (isAccessor(descriptor)) {
    const half = (kind: 'get' | 'set'): AnyFunction | undefined => {
      if (descriptor[kind] === undefined) return undefined;
      const member = double.member(kind, key);
      member.declared = true;
      member.real = realProperty(kind, source);
      return accessorFunction(member);
    };
    return { get: half('get'), set: half('set') };
  }
  if (typeof value !== 'function' || isClass(value) || (double.isSpy && isDoubleItself(value))) return undefined;
  return { value: methodOver(double, key, value, source) };
}

/** Doubles one member of `holder`, unless the engine forbids it. Gives its layer, if it made one. */
export function patchMember(
  double: Double,
  holder: object,
  key: Key,
  descriptor: PropertyDescriptor,
): Patch | undefined {
  if (!canPatch(holder, key, isAccessor(descriptor) ? 'accessor' : 'value')) return undefined;
  const patch = new Patch(holder, key);
  const replacement = replacementFor(double, key, descriptor, patch);
  if (replacement === undefined) return undefined;
  patch.apply(replacement);
  restorables.get(double)?.onRestore(() => patch.remove());
  return patch;
}

export function patchProps(double: Double, holder: object, props: object = {}): void {
  for (const key of ownKeys(props)) {
    if (!canPatch(holder, key, 'value')) throw cannotReplace(`${double.name}.${String(key)}`);
    const patch = new Patch(holder, key).apply({ value: Reflect.get(props, key) });
    restorables.get(double)?.onRestore(() => patch.remove());
  }
}

/** Doubles every method and accessor of `object`, own or inherited, but those in `props`. */
export function patchMembers(double: Double, object: object, props: object = {}): void {
  for (const [key, descriptor] of propertiesOf(object)) {
    if (!Object.hasOwn(props, key)) patchMember(double, object, key, descriptor);
  }
  patchProps(double, object, props);
}
