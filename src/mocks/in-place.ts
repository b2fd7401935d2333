// Turns the members of an object that exists into doubles.

import { activity } from '../base/activity';
import { type AnyFunction, type Key, ownKeys } from '../base/builtins';
import { captureLocation } from '../base/location';
import { isAccessor, isClass, isNative, propertiesOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { dispatch } from '../calls/dispatcher';
import type { Double, Member } from '../calls/double';
import { ownerOf, type Subject } from '../calls/lookup';
import { createMethodDouble } from '../calls/method-double';
import { canPatch, Patch, type PropertySource, type Replacement } from '../replace/patch';
import { currentScope } from '../scope/context';
import { disguise, isDoubleItself } from './disguise';
import { realMethod, realProperty } from './members';
import { cannotReplace, mockedTwice } from './messages';
import { Restorable, restorables } from './restorable';

export function refuseIfMocked(subject: Subject | undefined): void {
  if (!subject?.active) return;
  const { madeAt, scope } = ownerOf(subject);
  throw mockedTwice(subject.name, madeAt, !currentScope().sees(scope));
}

export function subjectBehind(value: unknown): Subject | undefined {
  return activeStandIn(value) as Subject | undefined;
}

/** Marks `double` as made in place, until it is restored. */
export function beginInPlace(double: Double): Restorable {
  const restorable = new Restorable(double.scope, double);
  double.inPlace = true;
  double.madeAt = activity.boundary && captureLocation();
  restorables.set(double, restorable);
  restorable.change(() => {
    double.active = true;
    return () => {
      double.active = false;
    };
  });
  return restorable;
}

/** The method double for `key`, whose real code is whatever `source` holds at the time of a call. */
export function methodOver(double: Double, key: Key, original: AnyFunction, source: PropertySource): AnyFunction {
  const member = double.member('call', key);
  member.declared = true;
  member.declaration = original;
  member.real = realMethod(member, source);
  member.isBuiltIn = isNative(original);
  if (member.value !== undefined) return member.value;
  createMethodDouble(member);
  return disguise(member, original);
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
      member.isBuiltIn = isNative(descriptor[kind]);
      member.real = realProperty(kind, source);
      return accessorFunction(member);
    };
    return { get: half('get'), set: half('set') };
  }
  if (typeof value !== 'function' || isClass(value) || (double.isSpy && isDoubleItself(value))) return undefined;
  return { value: methodOver(double, key, value, source) };
}

/** Applies `patch` until `double` is restored; for good, if it cannot be. */
export function patchFor(double: Double, patch: Patch, replacement: Replacement): void {
  const apply = (): (() => void) => {
    patch.apply(replacement);
    return () => patch.remove();
  };
  const restorable = restorables.get(double);
  if (restorable) restorable.change(apply);
  else apply();
}

/** Doubles one member of `holder`, unless the engine forbids it. */
export function patchMember(double: Double, holder: object, key: Key, descriptor: PropertyDescriptor): void {
  if (!canPatch(holder, key, isAccessor(descriptor) ? 'accessor' : 'value')) return;
  const patch = new Patch(holder, key);
  const replacement = replacementFor(double, key, descriptor, patch);
  if (replacement !== undefined) patchFor(double, patch, replacement);
}

export function patchProps(double: Double, holder: object, props: object = {}): void {
  for (const key of ownKeys(props)) {
    if (!canPatch(holder, key, 'value')) throw cannotReplace(`${double.name}.${String(key)}`);
    patchFor(double, new Patch(holder, key), { value: Reflect.get(props, key) });
  }
}

/** Doubles every method and accessor of `object`, own or inherited, but those in `props`. */
export function patchMembers(double: Double, object: object, props: object = {}): void {
  for (const [key, descriptor] of propertiesOf(object)) {
    if (!Object.hasOwn(props, key)) patchMember(double, object, key, descriptor);
  }
  patchProps(double, object, props);
}
