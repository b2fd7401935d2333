// Lists what can be intercepted on a class or an object.

import { type AnyClass, type AnyFunction, getOwnPropertyDescriptor, isObject, type Key } from '../base/builtins';
import { isClass, propertiesOf, prototypeChain, tagOf } from '../base/reflection';
import { wrongArgument } from '../errors/arguments';
import { unpatchedDescriptor } from '../replace/patch';
import { privateMethodsOf } from '../replace/runtime/replacements';
import type { MemberKind } from './call';
import type { Interceptable } from './interceptable';
import { moduleNamespace } from './messages';

export function expectTarget(caller: string, target: unknown, example: string): void {
  if (!isObject(target)) throw wrongArgument(caller, 'a class or an object', target, example);
  if (tagOf(target) === 'Module') throw moduleNamespace(caller);
}

/** A class that is held in a property is a value, not a method. */
export function isMethodValue(value: unknown): value is AnyFunction {
  return typeof value === 'function' && !isClass(value);
}

function holdersOf(target: object): object[] {
  const prototype = typeof target === 'function' ? target.prototype : undefined;
  return isObject(prototype) ? [prototype, target] : [target];
}

function publicMembersOf(holder: object): Interceptable[] {
  const chain = prototypeChain(holder);
  return [...propertiesOf(holder, unpatchedDescriptor)].flatMap(([key, { value, get, set }]) => {
    const declaredOn = chain.find((link) => unpatchedDescriptor(link, key)) ?? holder;
    const kinds = [isMethodValue(value) && 'call', get && 'get', set && 'set'].filter(Boolean) as MemberKind[];
    return kinds.map((kind) => ({ key, kind, isStatic: typeof holder === 'function', holder, declaredOn }));
  });
}

/** The classes whose private methods run on `holder` or its instances, nearest first. */
function classesBehind(holder: object): AnyClass[] {
  if (typeof holder === 'function') return [holder];
  const classes = prototypeChain(holder).map((link) => getOwnPropertyDescriptor(link, 'constructor')?.value);
  return classes.filter((Class) => typeof Class === 'function');
}

export function classesOf(target: object): AnyClass[] {
  return holdersOf(target).flatMap(classesBehind);
}

function privateMembersOf(holder: object): Interceptable[] {
  const members = new Map<Key, Interceptable>();
  for (const privateTo of classesBehind(holder)) {
    for (const { name: key, isStatic } of privateMethodsOf(privateTo)) {
      if (isStatic !== (typeof holder === 'function') || members.has(key)) continue;
      const declaredOn = isStatic ? privateTo : privateTo.prototype;
      members.set(key, { key, kind: 'call', isStatic, holder, declaredOn, privateTo });
    }
  }
  return [...members.values()];
}

/** Own and inherited, each once. For a class, those of its instances and its statics. */
export function membersOf(target: object): Interceptable[] {
  return holdersOf(target).flatMap((holder) => [...publicMembersOf(holder), ...privateMembersOf(holder)]);
}
