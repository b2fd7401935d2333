import { entryPoint } from '../base/activity';
import type { AnyClass, Key } from '../base/builtins';
import { nameOf, tagOf } from '../base/reflection';
import { aCount, expectArgument, expectFunction, wrongArgument } from '../errors/arguments';
import { formatValues } from '../errors/format';
import { ArgumentPattern } from '../matchers/argument-pattern';
import { annotationOn, expectAnnotation } from './annotation-store';
import type { Annotation } from './annotation-types';
import type { MemberKind } from './call';
import type { Interceptable } from './interceptable';
import { aKey, exactly, resembling } from './names';
import { type Rule, type Selector, selectorOf } from './selector';

function simple<S extends Selector>(text: string, judge: Rule['judge']): S {
  return selectorOf({ text, terms: [], judge });
}

/**
 * The members of this name, or whose name the expression matches. `'#name'` is a private method.
 * For one that TypeScript calls `private` or `protected`, write `named<string>('name')`.
 *
 * @example
 * intercept(Account, named(/^find/), trace);
 */
export const named = entryPoint(function named(wanted: Key | RegExp): Selector {
  const isExpression = tagOf(wanted) === 'RegExp';
  if (!isExpression && !aKey.accepts(wanted)) {
    throw wrongArgument('named()', 'a string, a symbol or a regular expression', wanted, "named('save')");
  }
  const name = isExpression ? resembling(wanted as RegExp) : exactly(wanted as Key);
  const judge = ({ key }: Interceptable): boolean => name.matches(key);
  const reaches = name.isPrivate ? judge : undefined;
  return selectorOf({ text: `named(${name.text})`, terms: [{ name, reaches }], judge });
}) as {
  (pattern: RegExp): Selector;
  <Name extends Key>(name: Name): Selector<Name>;
};

/**
 * The calls that pass this many arguments, or arguments that match as they would in `when`.
 * A lone number is a count; for the value, write `takesArguments(eq(5))`.
 *
 * @example
 * intercept(Account, named('deposit').and(takesArguments(gt(100))), trace);
 */
export const takesArguments = entryPoint(function takesArguments(...expected: unknown[]): Selector {
  const text = `takesArguments(${formatValues(expected)})`;
  if (expected.length !== 1 || typeof expected[0] !== 'number') {
    const pattern = new ArgumentPattern(expected);
    return simple(text, () => (args) => pattern.match(args) !== undefined);
  }
  const count = expectArgument('takesArguments()', expected[0], aCount, 'takesArguments(2), or takesArguments(eq(-1))');
  return simple(text, ({ kind }) =>
    kind === 'call' ? (args) => args.length === count : count === (kind === 'set' ? 1 : 0),
  );
}) as {
  (count: number): Selector;
  (...matchers: unknown[]): Selector;
};

/**
 * Every method, static ones too, but no `#private` one.
 *
 * @example
 * intercept(Account, isMethod(), trace);
 */
export function isMethod(): Selector<Key, 'call'> {
  return simple('isMethod()', ({ kind }) => kind === 'call');
}

/**
 * Every `get` accessor.
 *
 * @example
 * intercept(Account, isGetter(), trace);
 */
export function isGetter(): Selector<Key, 'get'> {
  return simple('isGetter()', ({ kind }) => kind === 'get');
}

/**
 * Every `set` accessor.
 *
 * @example
 * intercept(Account, isSetter(), trace);
 */
export function isSetter(): Selector<Key, 'set'> {
  return simple('isSetter()', ({ kind }) => kind === 'set');
}

/**
 * Every static method and accessor.
 *
 * @example
 * intercept(Account, isStatic(), trace);
 */
export function isStatic(): Selector<Key, MemberKind, true> {
  return simple('isStatic()', (member) => member.isStatic);
}

/**
 * The members written in this very class, not those that it inherits.
 *
 * @example
 * intercept(Account, isDeclaredBy(Account), trace);
 */
export const isDeclaredBy = entryPoint(function isDeclaredBy(Class: AnyClass): Selector {
  expectFunction('isDeclaredBy()', Class, 'isDeclaredBy(Account)');
  const judge = ({ declaredOn }: Interceptable): boolean => declaredOn === Class || declaredOn === Class.prototype;
  return simple(`isDeclaredBy(${nameOf(Class) ?? 'class'})`, judge);
});

/**
 * The members that have this annotation when `intercept` is called.
 *
 * @example
 * intercept(Account, isAnnotatedWith(Traced), trace);
 */
export const isAnnotatedWith = entryPoint(function isAnnotatedWith<T>(annotation: Annotation<T>): Selector {
  expectAnnotation('isAnnotatedWith()', annotation);
  const judge = ({ holder, key }: Interceptable): boolean => annotationOn(holder, key, annotation) !== undefined;
  return selectorOf({ text: `isAnnotatedWith(${annotation.name})`, terms: [{ reaches: judge }], judge });
});
