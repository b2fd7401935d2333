// What the rest of the library asks about two values.
import { quietly } from '../base/activity';
import { is, isObject, type Key } from '../base/builtins';
import { withoutProxies } from '../base/proxied';
import { enumerableKeys, isPlainObject } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { formatKey } from '../errors/format';
import { currentScope } from '../scope/context';
import { attempt, collectCaptures } from './captures';
import { Comparer, runningMatcher } from './comparer';
import { Matcher } from './matcher';
import { cannotCompare, ruleGaveNoVerdict } from './messages';
import type { EqualityRules } from './rules';
import { pairOf, type ValuePair } from './value-pair';

const DEFAULT_RULES: EqualityRules = { strict: false, partial: false };
const STRICT_RULES: EqualityRules = { strict: true, partial: false };

/** The rules that `configure({ equality })` has set. */
export function configuredRules(): EqualityRules {
  const { equality } = currentScope().settings;
  if (typeof equality !== 'function') return equality === 'strict' ? STRICT_RULES : DEFAULT_RULES;
  const first = (actual: unknown, wanted: unknown): boolean | undefined => {
    const verdict = quietly(() => equality(actual, wanted));
    if (verdict !== undefined && typeof verdict !== 'boolean') throw ruleGaveNoVerdict(verdict);
    return verdict;
  };
  return { ...DEFAULT_RULES, first };
}

export function matchesUnder(rules: EqualityRules, wanted: unknown, actual: unknown, key?: ValuePair['key']): boolean {
  if (!isObject(wanted) && rules.first === undefined) return is(wanted, actual);
  // `any()` and its like compare nothing, and are by far the most common.
  if (wanted instanceof Matcher && wanted.operands.length === 0) return wanted.accepts(actual, wanted.operands);
  return attempt(() => new Comparer(rules).matches(pairOf(wanted, actual, runningMatcher()?.pair, key)));
}

/** A matcher compares its operands under the rules of the comparison that met it. Only `like` makes them partial. */
function rulesInMatcher(partial: boolean): EqualityRules {
  const rules = runningMatcher()?.rules ?? configuredRules();
  return rules.partial === partial ? rules : { ...rules, partial };
}

/** Whether `actual` is what `wanted`, a literal or a matcher, stands for. `key` leads from a matcher's value to `actual`. */
export function matchesValue(wanted: unknown, actual: unknown, key?: Key): boolean {
  return matchesUnder(rulesInMatcher(false), wanted, actual, key);
}

export function matchesPart(part: unknown, actual: unknown): boolean {
  return matchesUnder(rulesInMatcher(true), part, actual);
}

/** Where `match`, which has failed, would pass if what cannot be compared were equal. It captures nothing. */
export function doubtIn(rules: EqualityRules, match: (rules: EqualityRules) => boolean): ValuePair | undefined {
  const doubts: ValuePair[] = [];
  return collectCaptures(() => match({ ...rules, doubts })) && doubts[0];
}

/** For `not`: it throws where the values may as well be equal. */
export function surelyDiffers(wanted: unknown, actual: unknown): boolean {
  const rules = { ...rulesInMatcher(false), doubts: undefined };
  if (collectCaptures(() => matchesUnder(rules, wanted, actual))) return false;
  const doubt = doubtIn(rules, (doubting) => matchesUnder(doubting, wanted, actual));
  if (doubt) throw cannotCompare('The value in not() differs from the one that it met', pathTo(doubt), doubt.wanted);
  return true;
}

/** Such as `arguments[0].input.Key`. */
export function pathTo(pair: ValuePair): string {
  let path = '';
  for (let step: ValuePair | undefined = pair; step !== undefined && path.length < 200; step = step.parent) {
    const { key } = step;
    if (typeof key === 'number') path = `arguments[${key}]${path}`;
    else if (typeof key === 'string' && key.includes('()')) path = `.${key}${path}`;
    else if (key !== undefined) path = (/^\d+$/.test(String(key)) ? `[${String(key)}]` : formatKey(key)) + path;
  }
  return path.replace(/^\./, '');
}

/** The first place where two values differ. */
export function differenceBetween(rules: EqualityRules, wanted: unknown, actual: unknown): ValuePair | undefined {
  const comparer = new Comparer(rules);
  return collectCaptures(() => comparer.matches(pairOf(wanted, actual))) ? undefined : comparer.difference;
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
