import type { AnyClass, Key } from '../base/builtins';
import { classOf, nameOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { type MisuseError, misuse } from '../errors/errors';
import { formatKey } from '../errors/format';
import type { Interceptable } from './interceptable';

function label(target: object): string {
  if (typeof target === 'function') return nameOf(target) ?? 'the class';
  const Class = Object.hasOwn(target, 'constructor') ? target.constructor : classOf(target);
  return activeStandIn(target)?.name ?? nameOf(Class) ?? 'the object';
}

const bare = (key: Key): string => formatKey(key).replace(/^\./, '');

function written({ key, kind, isStatic }: Interceptable): string {
  return `${isStatic ? 'static ' : ''}${kind === 'call' ? `${bare(key)}()` : `${kind} ${bare(key)}`}`;
}

function whatThereIs(target: object, members: readonly Interceptable[]): string {
  const list = members.map((member) => `\n  ${written(member)}`).join('');
  const fields =
    typeof target === 'function'
      ? 'A function in an instance field belongs to each instance: intercept the instance, not the class.'
      : 'A plain field is no member: to see writes to one, use newProxy(handler, { target }).';
  return `${list ? `Its members are:${list}` : 'It has no methods or accessors.'}\n${fields}`;
}

export function nothingSelected(target: object, selector: string, members: readonly Interceptable[]): MisuseError {
  return misuse(`${selector} matches no member of ${label(target)}.`, whatThereIs(target, members));
}

export function noSuchMember(target: object, name: string, members: readonly Interceptable[]): MisuseError {
  const what = name.includes('#') ? 'private method' : 'method or accessor';
  return misuse(`The name ${name} matches no ${what} of ${label(target)}.`, whatThereIs(target, members));
}

export function cannotBeReplaced(member: Interceptable): MisuseError {
  return misuse(
    `${written(member)} of ${label(member.holder)} cannot be intercepted in place: the object is frozen or sealed, or the property is not configurable.`,
    'Leave it out with .and(named(…).negate()), intercept the class of a frozen instance, or use newProxy(handler, { target }).',
  );
}

export function accessorOfMock(member: Interceptable): MisuseError {
  return misuse(
    `${written(member)} of ${label(member.holder)} cannot be intercepted in place: it is an accessor of a mock.`,
    'Stub it with when(…).thenAnswer(…), select isMethod() only, or use newProxy(handler, { target: theMock }).',
  );
}

export function moduleNamespace(caller: string): MisuseError {
  return misuse(
    `${caller} cannot change a module namespace, whose exports are read-only.`,
    'Pass a class or an object that it exports, or use spyStatic(namespace) and when(…).thenAnswer(…).',
  );
}

export function privateLowered(Class: AnyClass, name: string): MisuseError {
  return misuse(
    `${label(Class)}.${name} is out of reach: the compiler has lowered it to a plain function.`,
    'Compile with "target": "ES2022" or later for tests, or intercept the public methods that call it.',
  );
}

export function classNotInstrumented(Class: AnyClass, name: string): MisuseError {
  return misuse(
    `${label(Class)}.${name} is out of reach: the doublecast agent did not instrument the file of ${label(Class)}.`,
    'If it is in a dependency, add to package.json: "doublecast": { "include": ["its-package"] }. ' +
      'Otherwise check that "exclude" does not cover the file, and that the agent starts before it loads.',
  );
}

export function misplacedAnnotation(name: string): MisuseError {
  return misuse(
    `@${name} can decorate only a method or an accessor that is not #private.`,
    `Move it to one. For a #private method, write: annotate(Class, '#method', ${name})`,
  );
}

export function delegateLacks(delegate: object, key: Key): MisuseError {
  return misuse(
    `delegateTo() cannot hand on ${bare(key)}: ${label(delegate)} has no such member.`,
    'Add it to the delegate, or leave it out of the selector.',
  );
}

export function nothingToProceedTo(key: Key): MisuseError {
  return misuse(
    `call.proceed() has nowhere to go: the proxy has no target with ${bare(key)}.`,
    'Return an answer from the handler, or write: newProxy(handler, { target })',
  );
}

export function proxyCannot(what: string): MisuseError {
  return misuse(`A proxy made by newProxy() cannot ${what}.`, 'Do that to its target, unwrap(proxy), or give it one.');
}
