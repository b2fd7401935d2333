import { entryPoint } from '../base/activity';
import { isObject, type Key } from '../base/builtins';
import { enumerableKeys, tagOf } from '../base/reflection';
import type { Given } from '../base/types';
import { anArray, anObject, aString, expectArgument, wrongArgument } from '../errors/arguments';
import { matchesValue } from './equality';
import { acceptsAbsent, matcher } from './matcher';

/**
 * An object with at least these properties, own or inherited.
 *
 * @example
 * verify(repo).save(objectContaining({ name: startsWith('A') }));
 */
export const objectContaining = entryPoint(function objectContaining<T>(part: Partial<Given<NonNullable<T>>>): T {
  const expected = expectArgument('objectContaining()', part, anObject, 'objectContaining({ id: 1 })') as Record<
    Key,
    unknown
  >;
  const has = (value: object, key: Key): boolean => {
    const actual = Reflect.get(value, key);
    return actual !== undefined || key in value ? matchesValue(expected[key], actual) : acceptsAbsent(expected[key]);
  };
  const keys = enumerableKeys(expected);
  return matcher('objectContaining', [part], (value) => isObject(value) && keys.every((key) => has(value, key)));
});

/** An array with a match for each of `items`, in any order. */
export const arrayContaining = entryPoint(function arrayContaining<Item>(items: readonly Item[]): Item[] {
  expectArgument('arrayContaining()', items, anArray, 'arrayContaining([1, 2])');
  return matcher(
    'arrayContaining',
    [items],
    (value) => Array.isArray(value) && items.every((item) => holds(value, item)),
  );
});

function holds(collection: Iterable<unknown>, expected: unknown): boolean {
  return [...collection].some((item) => matchesValue(expected, item));
}

type Part<T> = unknown extends T ? unknown : T extends string ? string : T extends Iterable<infer Item> ? Item : never;

/** A string that includes `part`, or an array or set with an element that matches it. */
export function contains<T>(part: Part<Given<T>>): T {
  return matcher('contains', [part], (value) => {
    if (typeof value === 'string') return typeof part === 'string' && value.includes(part);
    return (Array.isArray(value) || tagOf(value) === 'Set') && holds(value as Iterable<unknown>, part);
  });
}

function edgeMatcher(name: 'startsWith' | 'endsWith'): <T extends string = string>(text: string) => T {
  return entryPoint((text: string): never => {
    expectArgument(`${name}()`, text, aString, `${name}('abc')`);
    return matcher(name, [text], (value) => typeof value === 'string' && value[name](text));
  });
}

/** A string that starts with `text`. */
export const startsWith = edgeMatcher('startsWith');

/** A string that ends with `text`. */
export const endsWith = edgeMatcher('endsWith');

/** A string in which the regular expression finds a match. */
export const matches = entryPoint(function matches<T extends string = string>(pattern: RegExp | string): T {
  if (typeof pattern !== 'string' && tagOf(pattern) !== 'RegExp') {
    throw wrongArgument('matches()', 'a regular expression', pattern, 'matches(/^a/)');
  }
  // `search` ignores the position that a global expression keeps between uses.
  return matcher('matches', [pattern], (value) => typeof value === 'string' && value.search(pattern) >= 0);
});
