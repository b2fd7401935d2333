import { entryPoint } from '../base/activity';
import { type AnyClass, type AnyFunction, is } from '../base/builtins';
import { withoutProxies } from '../base/proxied';
import { classOf, isNative, nameOf, prototypeChain } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import type { ClassOf, Given } from '../base/types';
import { expectFunction } from '../errors/arguments';
import { misuse } from '../errors/errors';
import { runningMatcher } from './comparer';
import { matchesValue, surelyDiffers } from './equality';
import { acceptsAbsent, matcher, matcherMakers, type Untyped } from './matcher';
import { originalOf } from './originals';
import { passesAssertions, satisfies } from './predicates';
import { admits } from './rules';

export function isInstance(value: unknown, type: AnyClass): boolean {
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

/** In a generic call, the compiler may type a callback by type arguments that it has not inferred yet, and then refuse it. */
type AnyCallback<T> = [T] extends [AnyFunction] ? AnyFunction : unknown;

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
  <T = Untyped>(): T & AnyCallback<T>;
  (type: StringConstructor): string;
  (type: NumberConstructor): number;
  (type: BooleanConstructor): boolean;
  (type: BigIntConstructor): bigint;
  (type: SymbolConstructor): symbol;
  <T>(type: ClassOf<T>): T;
};

/**
 * Any string.
 *
 * @example
 * when(repo.findByName(anyString())).thenReturn(ann);
 */
export function anyString<T extends string = string>(): T {
  return matcher('anyString', [], (value) => typeof value === 'string');
}

/**
 * Any number, `NaN` too.
 *
 * @example
 * when(repo.find(anyNumber())).thenReturn(ann);
 */
export function anyNumber<T extends number = number>(): T {
  return matcher('anyNumber', [], (value) => typeof value === 'number');
}

/**
 * `true` or `false`.
 *
 * @example
 * verify(repo).save(ann, anyBoolean());
 */
export function anyBoolean(): boolean {
  return matcher('anyBoolean', [], (value) => typeof value === 'boolean');
}

/**
 * Any function.
 *
 * @example
 * verify(socket).on('close', anyFunction());
 */
export function anyFunction<T extends AnyClass = (...args: unknown[]) => never>(): T & AnyFunction {
  return matcher('anyFunction', [], (value) => typeof value === 'function');
}

/**
 * Anything but `null` and `undefined`.
 *
 * @example
 * verify(repo).save({ id: notNull(), name: 'Ann' });
 */
export function notNull<T = Untyped>(): T {
  return matcher('notNull', [], (value) => value !== null && value !== undefined);
}

/**
 * Equal to `expected`, as a literal is. A call with a matcher runs no real code, which is the use of this one.
 *
 * @example
 * when(spiedBank.charge(eq(100))).thenReturn(receipt);
 */
export function eq<T>(expected: T): T {
  return matcher('eq', [expected], (value, [wanted]) => matchesValue(wanted, value), {
    holdsValues: true,
    needsLiterals: true,
    acceptsAbsent: acceptsAbsent(expected),
  });
}

/**
 * The very same object, or a proxy of it made by `newProxy`.
 *
 * @example
 * verify(pool).release(same(connection));
 */
export function same<T>(expected: T): T {
  // The `new` of a block is not the very instance, but stands for it.
  const isSame = (wanted: unknown, value: unknown): boolean => {
    const standIn = activeStandIn(wanted);
    return is(wanted, value) || (standIn !== undefined && admits(standIn, value, runningMatcher()?.rules.bindings));
  };
  return matcher('same', [expected], (value) => isSame(withoutProxies(expected), withoutProxies(originalOf(value))));
}

/**
 * A value for which `predicate` holds. `description` stands for it in failure messages.
 *
 * @example
 * verify(repo).save(argThat((user) => user.age >= 18, 'an adult'));
 */
export const argThat = entryPoint(function argThat<T = Untyped>(
  predicate: (value: T) => unknown,
  description?: string,
): T {
  expectFunction('argThat()', predicate, 'argThat((user) => user.age >= 18)');
  return matcher('argThat', [predicate], (value) => satisfies(predicate, value), { description });
});

/**
 * A value for which `assertions` throws no error. A failure shows the error that the nearest call gave.
 *
 * @example
 * verify(repo).save(assertArg((user) => expect(user.name).toBe('Ann')));
 */
export const assertArg = entryPoint(function assertArg<T = Untyped>(assertions: (value: T) => unknown): T {
  expectFunction('assertArg()', assertions, "assertArg((user) => assert.equal(user.name, 'Ann'))");
  return matcher('assertArg', [assertions], (value) => passesAssertions(assertions, value), { description: '…' });
});

/**
 * Anything that `unwanted`, a matcher or a literal, does not match.
 *
 * @example
 * verify(log).write(not(contains('password')));
 */
export function not<T = Untyped>(unwanted: Given<T>): T {
  return matcher('not', [unwanted], (value, [operand]) => surelyDiffers(operand, value), { holdsValues: true });
}

function combination(
  name: string,
  method: 'every' | 'some',
): <T = Untyped>(first: Given<T>, ...others: Given<T>[]) => T {
  return entryPoint((...parts: unknown[]): never => {
    if (parts.length === 0)
      throw misuse(`${name}() has nothing to combine.`, `Write, for example: ${name}(gt(0), lt(9))`);
    const accepts = (value: unknown, operands: readonly unknown[]): boolean =>
      operands[method]((part) => matchesValue(part, value));
    return matcher(name, parts, accepts, { holdsValues: true, acceptsAbsent: parts[method](acceptsAbsent) });
  });
}

/**
 * What all of the matchers match.
 *
 * @example
 * verify(dice).roll(allOf(gte(1), lte(6)));
 */
export const allOf = combination('allOf', 'every');

/**
 * What at least one of the matchers or literals matches.
 *
 * @example
 * when(users.withRole(anyOf('admin', 'owner'))).thenReturn([ann]);
 */
export const anyOf = combination('anyOf', 'some');

/**
 * What `expected` matches, `undefined`, or no argument at all.
 *
 * @example
 * verify(repo).save(ann, optional(anyBoolean()));
 */
export function optional<T>(expected: T): T {
  return matcher('optional', [expected], (value, [wanted]) => value === undefined || matchesValue(wanted, value), {
    holdsValues: true,
    acceptsAbsent: true,
  });
}

for (const maker of [any, anyString, anyNumber, anyBoolean, anyFunction, notNull])
  matcherMakers.set(maker, `${maker.name}()`);
