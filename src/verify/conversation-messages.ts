// The failure of an ordered or a full verification: wanted and actual, side by side.

import { entryOf } from '../base/lists';
import { activeStandIn, type StandIn, standIns } from '../base/stand-in';
import { diffArguments, nearestCall } from '../calls/diff';
import type { Call, Double } from '../calls/double';
import { formatCall, formatPattern, located, paragraphs } from '../calls/format-calls';
import { VerificationError } from '../errors/errors';
import { abridge, type Names, nameAmong, plural } from '../errors/format';
import type { Assignment, Line } from './line';
import { formatCount, formatFound } from './messages';
import { type Row, rowsInAnyOrder, rowsInOrder } from './rows';

const ROWS_BEFORE = 10;
const ROWS_AFTER = 6;
const COLUMN = 56;

const GAVE_UP =
  'There are too many ways to pair the `new` lines with instances, and not all were tried. ' +
  'Tell the instances apart by their arguments, or write instances[i] of the handle.';

function formatLine(line: Line, names: Names): string {
  const { min, max, pattern, instance } = line;
  const call = instance
    ? `${nameAmong(instance, names)} = ${formatPattern(pattern, names)}`
    : formatPattern(pattern, names);
  return min === 1 && max === 1 ? call : `${call}, ${formatCount(line)}`;
}

function formatActual(call: Call, names: Names): string {
  const instance = call.site.member.kind === 'new' && call.returned ? activeStandIn(call.outcome) : undefined;
  return instance ? `${nameAmong(instance, names)} = ${formatCall(call, names)}` : formatCall(call, names);
}

function table(
  rows: readonly Row[],
  marked: number,
  lines: readonly Line[],
  calls: readonly Call[],
  names: Names,
): string {
  const from = Math.max(0, marked - ROWS_BEFORE);
  const shown = rows.slice(from, marked + ROWS_AFTER + 1);
  const wanted = shown.map(({ line }) =>
    line === undefined ? '' : abridge(`${line + 1}. ${formatLine(lines[line], names)}`, COLUMN),
  );
  const width = Math.max('Wanted'.length, ...wanted.map((text) => text.length));
  const body = shown.map(({ call }, index) => {
    const actual =
      call === undefined
        ? ''
        : located(abridge(formatActual(calls[call], names), 2 * COLUMN), calls[call].site.location);
    return `${from + index === marked ? '>' : ' '} ${wanted[index].padEnd(width)} | ${actual}`.trimEnd();
  });
  const gap = (count: number): string[] => (count > 0 ? [`  … ${plural(count, 'more row')}`] : []);
  return [
    `  ${'Wanted'.padEnd(width)} | Actual`,
    ...gap(from),
    ...body,
    ...gap(rows.length - from - shown.length),
  ].join('\n');
}

/** What a verifier demands. */
export interface BlockRules {
  readonly ordered: boolean;
  /** No other calls are allowed. */
  readonly full: boolean;
}

function whyLineFailed(
  line: Line,
  calls: readonly Call[],
  assignment: Assignment,
  rules: BlockRules,
  next: Call | undefined,
  names: Names,
): string {
  const { found = [], taken } = assignment;
  const failedLine = assignment.failedLine as number;
  const hasCount = found.length >= line.min && found.length <= line.max;
  if (!rules.ordered) {
    return hasCount
      ? `other lines need ${found.length - taken[failedLine].length} of its matching calls`
      : formatFound(found.length);
  }
  if (rules.full && next !== undefined) {
    if (!line.pattern.matches(next)) return `the next call is ${formatCall(next, names)}`;
    if (found.length >= line.min) return 'another call comes between';
  }
  const isEarly = found.length === 0 && calls.some((call) => line.pattern.matches(call));
  return `${formatFound(found.length)}${failedLine > 0 ? ` after line ${failedLine}` : ''}${isEarly && !line.instance ? ', only before' : ''}`;
}

/** A diff helps only where no call matches; and where no call may come between, only against the next one. */
function nearestFor(
  { pattern }: Line,
  unclaimed: readonly Call[],
  calls: readonly Call[],
  rules: BlockRules,
): Call | undefined {
  if (rules.ordered && calls.some((call) => pattern.matches(call))) return undefined;
  return nearestCall(pattern, rules.ordered && rules.full ? unclaimed.slice(0, 1) : unclaimed);
}

/** Doubles that share a name are numbered, and each `new` has the name of its instance. */
function distinctNames(lines: readonly Line[], calls: readonly Call[]): Names {
  const names = new Map<StandIn, string>();
  const rename = (double: Double, name: string): void => {
    names.set(double, name);
    for (const member of double.members) names.set(member, name + member.name.slice(double.name.length));
  };
  const members = [...lines.map(({ pattern }) => pattern.member), ...calls.map(({ site }) => site.member)];
  const namesakes = new Map<string, Double[]>();
  for (const double of new Set(members.map((member) => member.double.root))) {
    const isInstance = !double.isDescription && !double.construction && double.type !== double.value;
    if (isInstance) entryOf(namesakes, double.name, () => []).push(double);
  }
  for (const [name, group] of namesakes) {
    if (group.length > 1) for (const [index, double] of group.entries()) rename(double, `${name}#${index + 1}`);
  }
  for (const { instance, pattern } of lines) {
    if (instance === undefined) continue;
    const paired = standIns.get([...(pattern.instancesOf(instance) ?? [])][0]);
    rename(instance, paired ? nameAmong(paired, names) : `${instance.name}#?`);
  }
  return names;
}

export function conversationFailure(
  lines: readonly Line[],
  calls: readonly Call[],
  assignment: Assignment,
  rules: BlockRules,
  gaveUp = false,
): Error {
  const { rows, marked } = (rules.ordered ? rowsInOrder : rowsInAnyOrder)(lines.length, calls.length, assignment);
  const { failedLine, found = [] } = assignment;
  const markedCall: Call | undefined = calls[rows[marked].call ?? -1];
  const names = distinctNames(lines, calls);
  const failure = (description: string | undefined, headline: string, diff?: string): Error =>
    new VerificationError(
      paragraphs(description, headline, table(rows, marked, lines, calls, names), diff, gaveUp && GAVE_UP),
    );

  if (failedLine === undefined) {
    const blamed = lines.find(({ description, pattern }) => description && pattern.matches(markedCall));
    return failure(blamed?.description, `${formatCall(markedCall, names)} is one call too many.`);
  }
  const line = lines[failedLine];
  const { pattern } = line;
  const wanted =
    line.max === 0
      ? `no call of ${formatPattern(pattern, names)}`
      : `${formatPattern(pattern, names)} ${formatCount(line)}`;
  const why = whyLineFailed(line, calls, assignment, rules, markedCall, names);
  const unclaimed = rows
    .slice(marked)
    .flatMap(({ call, isClaimed }) => (call === undefined || isClaimed ? [] : calls[call]));
  const nearest = found.length < line.min ? nearestFor(line, unclaimed, calls, rules) : undefined;
  return failure(
    line.description,
    located(`Line ${failedLine + 1} wants ${wanted}, but ${why}.`, pattern.location),
    nearest && `Nearest: ${formatCall(nearest, names)}\n${diffArguments(pattern, nearest, names)}`,
  );
}
