// Finds the matchers that have not arrived whole in a wanted value. They would match nothing, and so satisfy `never()`.
import { inspecting } from '../base/activity';
import { isObject } from '../base/builtins';
import { withoutProxies } from '../base/proxied';
import { activeStandIn } from '../base/stand-in';
import { fieldsOf, kindOf } from './kinds';
import { ASYMMETRIC, isAnyMatcher, Matcher, matcherMakers } from './matcher';
import { copiedIntoObject, notCalled, turnedIntoText } from './messages';
import { hasPrinted, matcherPrintedIn } from './printed';

/** A test writes its matchers near the top of a value. What lies further in was built by other code. */
const MOST_OBJECTS = 500;

function mistakeIn(value: unknown): Error | undefined {
  if (typeof value === 'string') {
    const matcher = hasPrinted() ? matcherPrintedIn(value) : undefined;
    return matcher === undefined ? undefined : turnedIntoText(matcher, value);
  }
  if (!isObject(value) || activeStandIn(value)) return undefined;
  const unmade = matcherMakers.get(value);
  if (unmade) return notCalled(unmade);
  try {
    if (value instanceof Matcher) return value.traits?.mistake?.();
    const own = (key: string): unknown => Object.getOwnPropertyDescriptor(value, key)?.value;
    const hasMatcherFields = own('isDoublecastMatcher') === true || own('$$typeof') === ASYMMETRIC;
    return hasMatcherFields && !isAnyMatcher(value) ? copiedIntoObject() : undefined;
  } catch {
    // A revoked proxy is no matcher.
    return undefined;
  }
}

function partsOf(value: object): readonly unknown[] {
  if (value instanceof Matcher)
    return value.operands.filter((part) => value.traits?.holdsValues || !isOrdinaryObject(part));
  if (!isOrdinaryObject(value)) return [];
  const kind = kindOf(value);
  const fields = fieldsOf(value, kind).map((key) => Object.getOwnPropertyDescriptor(value, key)?.value);
  // Only text can hide in the state of a built-in, as in `new Error(`no ${anyString()}`)`.
  const state = hasPrinted() && kind.fields === 'added' ? Object.values(kind.state?.(value) ?? {}) : [];
  return [...fields, ...state, ...(kind.entries?.(value) ?? [])];
}

function isOrdinaryObject(value: unknown): boolean {
  return isObject(value) && !activeStandIn(value) && !isAnyMatcher(value);
}

/** The wanted values and their parts, in matchers too. It runs no getter of the user's. */
export function valuesWithin(wanted: readonly unknown[]): unknown[] {
  const values = wanted.map(withoutProxies);
  const seen = new Set<unknown>();
  for (const value of values) {
    if (!isObject(value) || seen.has(value) || seen.add(value).size > MOST_OBJECTS) continue;
    try {
      for (const part of partsOf(value)) values.push(withoutProxies(part));
    } catch {
      // A revoked proxy holds nothing.
    }
  }
  return values;
}

export function refuseMisplacedMatchers(wanted: readonly unknown[]): void {
  inspecting(() => {
    for (const value of valuesWithin(wanted)) {
      const mistake = mistakeIn(value);
      if (mistake) throw mistake;
    }
  });
}
