import { entryPoint, quietly } from '../base/activity';
import { type AnyClass, is } from '../base/builtins';
import { withoutProxies } from '../base/proxied';
import { classOf, isNative, nameOf, prototypeChain } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import type { ClassOf, Given } from '../base/types';
import { expectFunction } from '../errors/arguments';
import { misuse } from '../errors/errors';
import { matchesValue } from './equality';
import { acceptsAbsent, matcher, matcherMakers } from './matcher';
import { originalOf } from './snapshot';

function isInstance(value: unknown, type: AnyClass): boolean {
  if (value === null || value === undefined) return false;
  if (value instanceof type) return true;
  if (!isNative(type)) return false;
  // Primitives, and built-ins of another realm.
  if (type.name === 'Object' || type.name === 'Function') return typeof value === type.name.toLowerCase();
  return prototypeChain(Object(value)).some((link) => {
    const candidate = classOf(link);
    return candidate?.name === type.name && isNative(candidate);
  });
}

/**
 * Any one argument, `null` and an explicit `undefined` too; or any instance of a class.
 *
 * @example
 * verify(log).error(any(), any(TypeError));
 */
export const any = entryPoint(function any(...args: [type?: AnyClass]): unknown {
  if (args.length === 0) return matcher('any', [], () => true);
  const type = expectFunction('any()', args[0], 'any(Date), or any() for every value');
  return matcher('any', [type], (value) => isInstance(value, type), { description: nameOf(type) });
}) as {
  <T>(): T;
  (type: StringConstructor): string;
  (type: NumberConstructor): number;
  (type: BooleanConstructor): boolean;
  (type: BigIntConstructor): bigint;
  (type: SymbolConstructor): symbol;
  <T>(type: ClassOf<T>): T;
};

/** Any string. */
export function anyString<T extends string = string>(): T {
  return matcher('anyString', [], (value) => typeof value === 'string');
}

/** Any number, `NaN` too. */
export function anyNumber<T extends number = number>(): T {
  return matcher('anyNumber', [], (value) => typeof value === 'number');
}

/** `true` or `false`. */
export function anyBoolean(): boolean {
  return matcher('anyBoolean', [], (value) => typeof value === 'boolean');
}

/** Any function. */
export function anyFunction<T extends AnyClass = (...args: unknown[]) => never>(): T {
  return matcher('anyFunction', [], (value) => typeof value === 'function');
}

/** Anything but `null` and `undefined`. */
export function notNull<T>(): T {
  return matcher('notNull', [], (value) => value !== null && value !== undefined);
}

/** Equal to `expected`, as a literal is. A call with a matcher runs no real code, which is the use of this one. */
export function eq<T>(expected: T): T {
  return matcher('eq', [expected], (value) => matchesValue(expected, value), {
    acceptsAbsent: acceptsAbsent(expected),
  });
}

/** The very same object, or a proxy of it made by `newProxy`. */
export function same<T>(expected: T): T {
  // The `new` of a block is not the very instance, but stands for it.
  const isSame = (wanted: unknown, value: unknown): boolean =>
    is(wanted, value) || activeStandIn(wanted)?.admits(value) === true;
  return matcher('same', [expected], (value) => isSame(withoutProxies(expected), withoutProxies(originalOf(value))));
}

/** Runs a user's predicate. */
export function satisfies<T>(predicate: (value: T) => unknown, value: unknown): boolean {
  const verdict = quietly(() => predicate(value as T));
  if (typeof (verdict as PromiseLike<unknown> | undefined)?.then === 'function') {
    throw misuse(
      'The predicate of a matcher returned a promise, which would match every value.',
      'Write a predicate that returns true or false at once.',
    );
  }
  return Boolean(verdict);
}

/**
 * A value for which `predicate` holds. `description` stands for it in failure messages.
 *
 * @example
 * verify(repo).save(argThat((user) => user.age >= 18, 'an adult'));
 */
export const argThat = entryPoint(function argThat<T>(predicate: (value: T) => unknown, description?: string): T {
  expectFunction('argThat()', predicate, 'argThat((user) => user.age >= 18)');
  return matcher('argThat', [predicate], (value) => satisfies(predicate, value), { description });
});

/** Anything that `unwanted`, a matcher or a literal, does not match. */
export function not<T>(unwanted: Given<T>): T {
  return matcher('not', [unwanted], (value) => !matchesValue(unwanted, value));
}

function combination(name: string, method: 'every' | 'some'): <T>(first: Given<T>, ...others: Given<T>[]) => T {
  return entryPoint((...parts: unknown[]): never => {
    if (parts.length === 0)
      throw misuse(`${name}() has nothing to combine.`, `Write, for example: ${name}(gt(0), lt(9))`);
    const accepts = (value: unknown): boolean => parts[method]((part) => matchesValue(part, value));
    return matcher(name, parts, accepts, { acceptsAbsent: parts[method](acceptsAbsent) });
  });
}

/** What all of the matchers match. */
export const allOf = combination('allOf', 'every');

/** What at least one of the matchers or literals matches. */
export const anyOf = combination('anyOf', 'some');

/** What `expected` matches, `undefined`, or no argument at all. */
export function optional<T>(expected: T): T {
  const accepts = (value: unknown): boolean => value === undefined || matchesValue(expected, value);
  return matcher('optional', [expected], accepts, { acceptsAbsent: true });
}

for (const maker of [any, anyString, anyNumber, anyBoolean, anyFunction, notNull])
  matcherMakers.set(maker, `${maker.name}()`);
