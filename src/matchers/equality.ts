import type { Tester } from '@jest/expect-utils';
import { quietly } from '../base/activity';
import { is, isObject, type Key } from '../base/builtins';
import { libraries } from '../base/libraries';
import { proxyTargets, withoutProxies } from '../base/proxied';
import { classOf, enumerableKeys, isNative, isPlainObject, tagOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { attempt, collectCaptures } from './captures';
import { acceptsAbsent, isSinonMatcher, Matcher } from './matcher';

/** Kinds of object whose state Jest's equality can see although they have no keys. */
const KEYLESS_VALUES = /^(Date|RegExp|URL|Error|Number|String|Boolean|ArrayBuffer|DataView)$/;

function comparesByIdentity(value: object): boolean {
  if (typeof value === 'function' || activeStandIn(value) || tagOf(value) === 'Promise') return true;
  if (Symbol.iterator in value) {
    // Reading an iterator would use it up.
    return typeof (value as Partial<Iterator<unknown>>).next === 'function' && enumerableKeys(value).length === 0;
  }
  return !isPlainObject(value) && !KEYLESS_VALUES.test(tagOf(value)) && enumerableKeys(value).length === 0;
}

function areOfOneClass(first: object, second: object): boolean {
  const [one, other] = [classOf(first), classOf(second)];
  if (one === other) return true;
  // Each realm has its own built-ins.
  return one !== undefined && other !== undefined && one.name === other.name && isNative(one) && isNative(other);
}

/** The comparisons that are under way outside Jest's equality, whose own guard against cycles does not span them. */
const underWay: [expected: unknown, actual: unknown][] = [];

function unlessUnderWay(expected: unknown, actual: unknown, compare: () => boolean): boolean {
  if (underWay.some(([one, other]) => one === expected && other === actual)) return true;
  underWay.push([expected, actual]);
  try {
    return compare();
  } finally {
    underWay.pop();
  }
}

/** A proxy made by `newProxy` counts as its target. One that has none equals only itself. */
function matchesUnwrapped(expected: unknown, actual: unknown): boolean {
  const pair: [unknown, unknown] = [withoutProxies(expected), withoutProxies(actual)];
  return pair.some(proxyTargets.get) ? pair[0] === pair[1] : unlessUnderWay(...pair, () => matchesValue(...pair));
}

/** Jest asks only that each actual entry is expected, so to it `new Set([any(), 99])` equals `new Set([1, 2])`. */
function hasEveryEntry(expected: Set<unknown>, actual: Set<unknown>): boolean {
  const isSet = tagOf(expected) === 'Set';
  const isThere = (entry: unknown): boolean => {
    const [key, value] = isSet ? [entry] : (entry as unknown[]);
    if (actual.has(key) && (isSet || matchesValue(value, (actual as unknown as Map<unknown, unknown>).get(key))))
      return true;
    return [...actual].some((other) => matchesValue(entry, other));
  };
  return unlessUnderWay(expected, actual, () => collectCaptures(() => [...expected].every(isThere)) !== undefined);
}

/** The rules that come before Jest's. `undefined` leaves the decision to it. */
function ownRules(expected: unknown, actual: unknown): boolean | undefined {
  if (!isObject(expected)) return undefined;
  if (expected === actual) return true;
  const standIn = activeStandIn(expected);
  if (standIn) return standIn.admits(withoutProxies(actual));
  if (isSinonMatcher(expected)) return Boolean(quietly(() => expected.test(actual)));
  if (proxyTargets.get(expected) ?? proxyTargets.get(actual)) return matchesUnwrapped(expected, actual);
  if (!isObject(actual)) return false;
  if (!isPlainObject(expected) && !isPlainObject(actual) && !activeStandIn(actual)) {
    if (!areOfOneClass(expected, actual)) return false;
    const { equals } = expected as { equals?: unknown };
    if (typeof equals === 'function') return Boolean(quietly(() => equals.call(expected, actual)));
  }
  if (comparesByIdentity(expected) || comparesByIdentity(actual)) return false;
  // To Jest, `[any()]` equals `[]`.
  if (Array.isArray(expected) && Array.isArray(actual) && !expected.slice(actual.length).every(acceptsAbsent))
    return false;
  const isCollection = /^(Set|Map)$/.test(tagOf(expected)) && tagOf(actual) === tagOf(expected);
  if (isCollection && !hasEveryEntry(expected as Set<unknown>, actual as Set<unknown>)) return false;
  // Jest finds errors with `instanceof`, and would take any two from another realm as equal.
  if (tagOf(expected) === 'Error')
    return tagOf(actual) === 'Error' && (expected as Error).message === (actual as Error).message;
  return undefined;
}

/** Whether `actual` is what `expected`, a literal or a matcher, stands for. */
export function matchesValue(expected: unknown, actual: unknown): boolean {
  if (!isObject(expected)) return is(expected, actual);
  if (expected === actual) return true;
  if (expected instanceof Matcher) return attempt(() => expected.accepts(actual));
  const { equals, iterableEquality, arrayBufferEquality } = libraries.equality();
  const testers = [(one, other) => ownRules(other, one), iterableEquality, arrayBufferEquality] as Tester[];
  return attempt(() => equals(actual, expected, testers));
}

const DEEPEST_COMPARISON = 8;

/** Whether two expected values are sure to mean the same. Matchers are compared, not run. */
export function meanTheSame(first: unknown, second: unknown, depth = 0): boolean {
  if (is(withoutProxies(first), withoutProxies(second))) return true;
  if (depth > DEEPEST_COMPARISON || activeStandIn(first) || activeStandIn(second)) return false;
  if (first instanceof Matcher && second instanceof Matcher) {
    if (first.name !== second.name) return false;
    if (first.name === 'same') return is(first.operands[0], second.operands[0]);
    return meanTheSame(first.operands, second.operands, depth + 1);
  }
  const bothArrays = Array.isArray(first) && Array.isArray(second) && first.length === second.length;
  if (!bothArrays && !(isPlainObject(first) && isPlainObject(second))) return false;
  const [one, other] = [first, second] as Record<Key, unknown>[];
  const keys = new Set([...enumerableKeys(one), ...enumerableKeys(other)]);
  return [...keys].every((key) => meanTheSame(one[key], other[key], depth + 1));
}
