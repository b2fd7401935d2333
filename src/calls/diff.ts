// How the nearest call differs from the wanted one.
import { inspecting } from '../base/activity';
import type { Key } from '../base/builtins';
import { libraries } from '../base/libraries';
import { enumerableKeys, isPlainObject } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { formatInFull, plural } from '../errors/format';
import { matchesValue } from '../matchers/equality';
import { acceptsAbsent, isMatcher } from '../matchers/matcher';
import type { Call } from './double';
import { argumentsOf, type CallPattern } from './pattern';

const CANDIDATES = 200;
const DIFF_LINES = 40;
const DEPTH = 6;
const STRING_CONTEXT = 30;

const LOOK_ALIKE =
  '  They print alike but are not equal: they compare by identity (doubles, functions, promises, objects with no\n' +
  '  visible state), by class or by equals(), or they differ beyond what is printed.';

function safely<T>(work: () => T, fallback: T): T {
  try {
    return inspecting(work);
  } catch {
    return fallback;
  }
}

function agree(expected: unknown, actual: unknown): boolean {
  return safely(() => matchesValue(expected, actual), false);
}

function isLiteralContainer(value: unknown): value is Record<Key, unknown> {
  return (Array.isArray(value) || isPlainObject(value)) && !isMatcher(value) && !activeStandIn(value);
}

/** From 0 to 1. */
function similarity(expected: unknown, actual: unknown, depth: number): number {
  if (depth > 0 && agree(expected, actual)) return 1;
  if (depth > 2 || !isLiteralContainer(expected) || typeof actual !== 'object' || actual === null) {
    return typeof expected === typeof actual ? 0.01 : 0;
  }
  const keys = enumerableKeys(expected).slice(0, 20);
  const scores = keys.map((key) => similarity(expected[key], Reflect.get(actual, key), depth + 1));
  return scores.reduce((sum, score) => sum + score, 0) / (keys.length + 1);
}

/** Of the calls to the wanted member that do not match, the one most like what was wanted. */
export function nearestCall(pattern: CallPattern, calls: readonly Call[]): Call | undefined {
  const sameMember = calls.filter((call) => pattern.covers(call.site.member));
  const candidates =
    sameMember.length > 2 * CANDIDATES
      ? [...sameMember.slice(0, CANDIDATES), ...sameMember.slice(-CANDIDATES)]
      : sameMember;
  let nearest: Call | undefined;
  let best = -1;
  for (const call of candidates) {
    if (safely(() => pattern.matches(call), false)) continue;
    const score = safely(() => similarity(pattern.args.expected, argumentsOf(call), 0), 0);
    if (score > best) [nearest, best] = [call, score];
  }
  return nearest;
}

/** `expected` with every matcher that is satisfied replaced by the actual value, so that it shows as no difference. */
function reconciled(expected: unknown, actual: unknown, depth: number): unknown {
  if (isMatcher(expected)) return agree(expected, actual) ? actual : expected;
  if (depth > DEPTH || !isLiteralContainer(expected) || typeof actual !== 'object' || actual === null) return expected;
  const copy = (Array.isArray(expected) ? [] : {}) as Record<Key, unknown>;
  for (const key of enumerableKeys(expected))
    copy[key] = reconciled(expected[key], Reflect.get(actual, key), depth + 1);
  return copy;
}

function textsOf(expected: unknown, actual: unknown): [string, string] {
  if (typeof expected !== 'string' || typeof actual !== 'string') {
    return [formatInFull(safely(() => reconciled(expected, actual, 0), expected)), formatInFull(actual)];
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

export function diffValues(expected: unknown, actual: unknown): string {
  const [wanted, got] = textsOf(expected, actual);
  if (wanted === got) return LOOK_ALIKE;
  const { diffLinesUnified } = libraries.diff();
  const plain = (text: string): string => text;
  const colours = { aColor: plain, bColor: plain, changeColor: plain, commonColor: plain, patchColor: plain };
  const options = { ...colours, omitAnnotationLines: true, expand: false, contextLines: 3 };
  const lines = diffLinesUnified(wanted.split('\n'), got.split('\n'), options).split('\n');
  if (lines.length > DIFF_LINES)
    lines.splice(DIFF_LINES, lines.length, `… ${plural(lines.length - DIFF_LINES, 'more line')}`);
  return lines.map((line) => `  ${line}`).join('\n');
}

/** A diff for each argument that differs. */
export function diffArguments(pattern: CallPattern, call: Call): string {
  const { expected, varargsAt } = pattern.args;
  const actual = argumentsOf(call);
  const legend = '(- wanted, + actual)';
  if (varargsAt >= 0) return `The arguments differ ${legend}:\n${diffValues([...expected], actual)}`;
  const differing = [...Array(Math.max(expected.length, actual.length)).keys()].filter((index) =>
    index < actual.length ? !agree(expected[index], actual[index]) : !acceptsAbsent(expected[index]),
  );
  const explanations = differing.slice(0, 3).map((index) => {
    if (index >= actual.length) return `Argument ${index + 1} is missing.`;
    if (index >= expected.length) return `Argument ${index + 1} is one too many.`;
    return `Argument ${index + 1} differs ${legend}:\n${diffValues(expected[index], actual[index])}`;
  });
  return explanations.join('\n');
}
