// The compiler types a matcher by the first overload of the call round it, and does not try again with the next.
// So some matchers here have a second signature, which takes the type from the operand: `pool.query(contains('FROM'))`.
import { entryPoint } from '../base/activity';
import { type AnyFunction, isObject } from '../base/builtins';
import { enumerableKeys, tagOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import type { Given } from '../base/types';
import { anArray, anObject, aString, expectArgument, wrongArgument } from '../errors/arguments';
import { matchesPart, matchesValue } from './equality';
import { ARRAY, kindOf, PLAIN } from './kinds';
import { acceptsAbsent, isAnyMatcher, matcher, type Untyped, unusableMatcher } from './matcher';
import { nothingToCompare } from './messages';

/**
 * An object with at least these properties, own or inherited.
 *
 * @example
 * verify(repo).save(objectContaining({ name: startsWith('A') }));
 */
export const objectContaining = entryPoint(function objectContaining(part: object): unknown {
  expectArgument('objectContaining()', part, anObject, 'objectContaining({ id: 1 })');
  if (hasNoProperties(part)) return unusableMatcher('objectContaining', [part], () => nothingToCompare(part));
  return matcher('objectContaining', [part], hasProperties, { holdsValues: true, needsLiterals: true });
}) as {
  <T = Untyped>(part: Partial<Given<NonNullable<T>>>): T;
  <T extends object>(part: T): T;
};

/** `{}` plainly asks for any object. An error, a map or a mock only seems to ask for more. */
function hasNoProperties(part: object): boolean {
  if (isAnyMatcher(part)) return true;
  if (activeStandIn(part)) return enumerableKeys(part).length === 0;
  const kind = kindOf(part);
  return (
    kind !== PLAIN && kind !== ARRAY && (kind.fields === 'all' ? enumerableKeys(part) : Object.keys(part)).length === 0
  );
}

function hasProperties(value: unknown, [part]: readonly unknown[]): boolean {
  if (!isObject(value)) return false;
  return enumerableKeys(part as object).every((key) => {
    const [wanted, actual] = [Reflect.get(part as object, key), Reflect.get(value, key)];
    return actual !== undefined || key in value ? matchesValue(wanted, actual, key) : acceptsAbsent(wanted);
  });
}

/** `T` with any of its properties left out, at every depth. */
export type DeepPart<T> = unknown extends T
  ? unknown
  : T extends AnyFunction | Date | RegExp
    ? T
    : T extends object
      ? T | { [Key in keyof T]?: DeepPart<T[Key]> }
      : T;

/**
 * A value that has at least what `part` has, at every depth. An instance in `part` also requires its class, and
 * functions in it are ignored. Arrays must have the same length; maps, sets and headers may have more entries.
 *
 * @example
 * verify(s3).send(like(new GetObjectCommand({ Bucket: 'b', Key: 'k' })));
 * verify(repo).save(like({ address: { city: 'Oslo' } }));
 */
export const like = entryPoint(function like(part: object): unknown {
  expectArgument('like()', part, anObject, 'like({ id: 1 })');
  const traits = { holdsValues: true, needsLiterals: true };
  return matcher('like', [part], (value, [wanted]) => matchesPart(wanted, value), traits);
}) as {
  <T = Untyped>(part: DeepPart<Given<NonNullable<T>>>): T;
  <T extends object>(part: T): T;
};

/**
 * An array with a match for each of `items`, in any order.
 *
 * @example
 * verify(mailer).send({ to: arrayContaining(['ann@example.com']) });
 */
export const arrayContaining = entryPoint(function arrayContaining<Item>(items: readonly Item[]): Item[] {
  expectArgument('arrayContaining()', items, anArray, 'arrayContaining([1, 2])');
  return matcher(
    'arrayContaining',
    [items],
    (value, [wanted]) => Array.isArray(value) && (wanted as Item[]).every((item) => holds(value, item)),
    { holdsValues: true },
  );
});

function holds(collection: Iterable<unknown>, expected: unknown): boolean {
  return [...collection].some((item) => matchesValue(expected, item));
}

type Part<T> = unknown extends T ? unknown : T extends string ? string : T extends Iterable<infer Item> ? Item : never;

/**
 * A string that includes `part`, or an array or set with an element that matches it.
 *
 * @example
 * verify(pool).query(contains('FROM orders'));
 */
export const contains = function contains(part: unknown): unknown {
  return matcher('contains', [part], hasPart, { holdsValues: true });
} as {
  <T = string>(part: Part<Given<T>>): T;
  (part: string): string;
  <Item>(part: Item): Item[];
};

function hasPart(value: unknown, [part]: readonly unknown[]): boolean {
  if (typeof value === 'string') return typeof part === 'string' && value.includes(part);
  return (Array.isArray(value) || tagOf(value) === 'Set') && holds(value as Iterable<unknown>, part);
}

function edgeMatcher(name: 'startsWith' | 'endsWith'): <T extends string = string>(text: string) => T {
  return entryPoint((text: string): never => {
    expectArgument(`${name}()`, text, aString, `${name}('abc')`);
    return matcher(name, [text], (value) => typeof value === 'string' && value[name](text));
  });
}

/**
 * A string that starts with `text`.
 *
 * @example
 * verify(http).get(startsWith('/users/'));
 */
export const startsWith = edgeMatcher('startsWith');

/**
 * A string that ends with `text`.
 *
 * @example
 * when(files.read(endsWith('.json'))).thenReturn('{}');
 */
export const endsWith = edgeMatcher('endsWith');

/**
 * A string in which the regular expression finds a match.
 *
 * @example
 * verify(log).warn(matches(/retry \d+/));
 */
export const matches = entryPoint(function matches<T extends string = string>(pattern: RegExp | string): T {
  if (typeof pattern !== 'string' && tagOf(pattern) !== 'RegExp') {
    throw wrongArgument('matches()', 'a regular expression', pattern, 'matches(/^a/)');
  }
  // `search` ignores the position that a global expression keeps between uses.
  return matcher('matches', [pattern], (value) => typeof value === 'string' && value.search(pattern) >= 0);
});
