// How the nearest call differs from the wanted one.
import { inspecting } from '../base/activity';
import type { Key } from '../base/builtins';
import { libraries } from '../base/libraries';
import { enumerableKeys, isPlainObject } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { abridge, formatInFull, formatValue, type Names, plural } from '../errors/format';
import { configuredRules, differenceBetween, matchesUnder, pathTo } from '../matchers/equality';
import { isAnyMatcher, Matcher, mayBeLeftOut } from '../matchers/matcher';
import { assertionFailuresIn } from '../matchers/predicates';
import type { EqualityRules } from '../matchers/rules';
import type { Call } from './double';
import { argumentsOf, type CallPattern } from './pattern';

const CANDIDATES = 200;
const DIFF_LINES = 40;
const ASSERTION_LENGTH = 3000;
const DEPTH = 6;
/** As many values as a diff prints. */
const MOST_RECONCILED = 10_000;
/** A diff of two texts takes time by the square of their differences, and only its start is shown. */
const COMPARED_LINES = 200;
const STRING_CONTEXT = 30;

const LOOK_ALIKE =
  '  They print alike but are not equal: they compare by identity (doubles, functions, promises, objects with no\n' +
  '  visible state), by class or by equals(), or they differ beyond what is printed.';

/** How the two values were compared, and what the message calls the doubles in them. */
interface Viewpoint {
  readonly rules: EqualityRules;
  readonly names?: Names;
}

function safely<T>(work: () => T, fallback: T): T {
  try {
    return inspecting(work);
  } catch {
    return fallback;
  }
}

function agree(expected: unknown, actual: unknown, rules: EqualityRules): boolean {
  return safely(() => matchesUnder(rules, expected, actual), false);
}

function isLiteralContainer(value: unknown): value is Record<Key, unknown> {
  return (Array.isArray(value) || isPlainObject(value)) && !isAnyMatcher(value) && !activeStandIn(value);
}

/** From 0 to 1. */
function similarity(expected: unknown, actual: unknown, rules: EqualityRules, depth: number): number {
  if (depth > 0 && agree(expected, actual, rules)) return 1;
  if (depth > 2 || !isLiteralContainer(expected) || typeof actual !== 'object' || actual === null) {
    return typeof expected === typeof actual ? 0.01 : 0;
  }
  const keys = enumerableKeys(expected).slice(0, 20);
  const scores = keys.map((key) => similarity(expected[key], Reflect.get(actual, key), rules, depth + 1));
  return scores.reduce((sum, score) => sum + score, 0) / (keys.length + 1);
}

/** Of the calls to the wanted member that do not match, the one most like what was wanted. */
export function nearestCall(pattern: CallPattern, calls: readonly Call[]): Call | undefined {
  const sameMember = calls.filter((call) => pattern.covers(call.site.member));
  const candidates =
    sameMember.length > 2 * CANDIDATES
      ? [...sameMember.slice(0, CANDIDATES), ...sameMember.slice(-CANDIDATES)]
      : sameMember;
  const differing = candidates.filter((call) => !safely(() => pattern.matches(call), false));
  if (differing.length <= 1) return differing[0];
  let nearest: Call | undefined;
  let best = -1;
  for (const call of differing) {
    const score = safely(() => similarity(pattern.args.expected, argumentsOf(call), pattern.args.rules(), 0), 0);
    if (score > best) [nearest, best] = [call, score];
  }
  return nearest;
}

/** `expected` with every matcher that is satisfied replaced by the actual value, so that it shows as no difference. */
function reconciled(expected: unknown, actual: unknown, rules: EqualityRules): unknown {
  // The copies of the objects that the walk is inside, so that a cycle stays one.
  const around = new Map<object, object>();
  let budget = MOST_RECONCILED;
  function walk(wanted: unknown, value: unknown): unknown {
    if (budget-- <= 0) return around.get(wanted as object) ?? wanted;
    if (isAnyMatcher(wanted)) return agree(wanted, value, rules) ? value : wanted;
    if (!isLiteralContainer(wanted) || typeof value !== 'object' || value === null) return wanted;
    if (around.has(wanted) || around.size > DEPTH) return around.get(wanted) ?? wanted;
    const copy = (Array.isArray(wanted) ? [] : {}) as Record<Key, unknown>;
    around.set(wanted, copy);
    for (const key of enumerableKeys(wanted)) copy[key] = walk(wanted[key], Reflect.get(value, key));
    around.delete(wanted);
    return copy;
  }
  return walk(expected, actual);
}

function textsOf(expected: unknown, actual: unknown, { rules, names }: Viewpoint): [string, string] {
  if (typeof expected !== 'string' || typeof actual !== 'string') {
    return [
      formatInFull(
        safely(() => reconciled(expected, actual, rules), expected),
        names,
      ),
      formatInFull(actual, names),
    ];
  }
  let common = 0;
  while (common < expected.length && expected[common] === actual[common]) common++;
  const from = common > 4 * STRING_CONTEXT ? common - STRING_CONTEXT : 0;
  const excerpt = (text: string): string => {
    const end = common + 2 * STRING_CONTEXT;
    return (from > 0 ? '…' : '') + JSON.stringify(text.slice(from, end)) + (text.length > end ? '…' : '');
  };
  return [excerpt(expected), excerpt(actual)];
}

/** For values that print alike: where they differ out of sight, as in a getter, a field of an error or a closure. */
function hiddenDifference(expected: unknown, actual: unknown, { rules, names }: Viewpoint): string {
  const difference = safely(() => differenceBetween(rules, expected, actual), undefined);
  const path = difference && pathTo(difference);
  if (!difference || !path) return LOOK_ALIKE;
  const [wanted, got] = [formatValue(difference.wanted, names), formatValue(difference.actual, names)];
  if (wanted !== got) return `  They print alike, but differ at ${path}: wanted ${wanted}, got ${got}.`;
  return `${LOOK_ALIKE}\n  The first such place is ${path}. like(value) ignores functions.`;
}

/** A diff against `like(part)` would be mostly of what `part` leaves out. */
function differenceInPart(expected: unknown, actual: unknown, { rules, names }: Viewpoint): string | undefined {
  if (!(expected instanceof Matcher) || expected.name !== 'like') return undefined;
  const difference = safely(
    () => differenceBetween({ ...rules, partial: true }, expected.operands[0], actual),
    undefined,
  );
  const path = difference && pathTo(difference);
  return (
    path && `at ${path}: wanted ${formatValue(difference.wanted, names)}, got ${formatValue(difference.actual, names)}`
  );
}

/** The lines up to a little past the first difference. */
function linesToCompare(wanted: string, got: string): [string[], string[]] {
  const [one, other] = [wanted.split('\n'), got.split('\n')];
  const first = one.findIndex((line, index) => line !== other[index]);
  const end = (first < 0 ? one.length : first) + COMPARED_LINES;
  return [one.slice(0, end), other.slice(0, end)];
}

export function diffValues(
  expected: unknown,
  actual: unknown,
  viewpoint: Viewpoint = { rules: configuredRules() },
): string {
  const [wanted, got] = textsOf(expected, actual, viewpoint);
  if (wanted === got) return hiddenDifference(expected, actual, viewpoint);
  const { diffLinesUnified } = libraries.diff();
  const plain = (text: string): string => text;
  const colours = { aColor: plain, bColor: plain, changeColor: plain, commonColor: plain, patchColor: plain };
  const options = { ...colours, omitAnnotationLines: true, expand: false, contextLines: 3 };
  const lines = diffLinesUnified(...linesToCompare(wanted, got), options).split('\n');
  if (lines.length > DIFF_LINES)
    lines.splice(DIFF_LINES, lines.length, `… ${plural(lines.length - DIFF_LINES, 'more line')}`);
  return lines.map((line) => `  ${line}`).join('\n');
}

/** Why `call` does not match: what the callback of an `assertArg` threw, or else a diff for each argument that differs. */
export function diffArguments(pattern: CallPattern, call: Call, names?: Names): string {
  const failures = assertionFailuresIn(() => safely(() => pattern.matches(call), false));
  if (failures.length === 0) return diffEachArgument(pattern, call, { rules: pattern.args.rules(), names });
  const { message } = Object(failures.at(-1));
  const text = typeof message === 'string' ? abridge(message, ASSERTION_LENGTH) : formatValue(failures.at(-1));
  return `The assertion in assertArg() failed:\n${text.trimEnd().replace(/^(?=.)/gm, '  ')}`;
}

function diffEachArgument(pattern: CallPattern, call: Call, viewpoint: Viewpoint): string {
  const { expected, varargsAt } = pattern.args;
  const actual = argumentsOf(call);
  const legend = '(- wanted, + actual)';
  if (varargsAt >= 0) return `The arguments differ ${legend}:\n${diffValues([...expected], actual, viewpoint)}`;
  const { rules } = viewpoint;
  const differing = [...Array(Math.max(expected.length, actual.length)).keys()].filter((index) => {
    if (index >= actual.length) return !mayBeLeftOut(expected[index], rules);
    return (rules.strict && index >= expected.length) || !agree(expected[index], actual[index], rules);
  });
  const explanations = differing.slice(0, 3).map((index) => {
    if (index >= actual.length) return `Argument ${index + 1} is missing.`;
    if (index >= expected.length) return `Argument ${index + 1} is one too many.`;
    const inPart = differenceInPart(expected[index], actual[index], viewpoint);
    if (inPart) return `Argument ${index + 1} differs ${inPart}.`;
    return `Argument ${index + 1} differs ${legend}:\n${diffValues(expected[index], actual[index], viewpoint)}`;
  });
  return explanations.join('\n');
}
