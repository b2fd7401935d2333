// The failure of an ordered or a full verification: wanted and actual, side by side.
import { activeStandIn } from '../../base/stand-in';
import { diffArguments, nearestCall } from '../../calls/diff';
import type { Call, Double } from '../../calls/double';
import { formatCall, formatPattern, located, paragraphs } from '../../calls/format-calls';
import { receiversOf } from '../../calls/lookup';
import { VerificationError } from '../../errors/errors';
import { abridge, plural } from '../../errors/format';
import { formatCount, formatFound } from '../messages';
import type { Assignment, Line } from './line';
import { type Row, rowsInAnyOrder, rowsInOrder } from './rows';

const ROWS_BEFORE = 10;
const ROWS_AFTER = 6;
const COLUMN = 56;

const GAVE_UP =
  'There are too many ways to pair the `new` lines with instances, and not all were tried. ' +
  'Tell the instances apart by their arguments, or write instances[i] of the handle.';

function formatLine(line: Line): string {
  const { min, max, pattern, instance } = line;
  const call = instance ? `${instance.name} = ${formatPattern(pattern)}` : formatPattern(pattern);
  return min === 1 && max === 1 ? call : `${call}, ${formatCount(line)}`;
}

function formatActual(call: Call): string {
  const instance = call.site.member.kind === 'new' && call.returned ? activeStandIn(call.outcome) : undefined;
  return instance ? `${instance.name} = ${formatCall(call)}` : formatCall(call);
}

function table(rows: readonly Row[], marked: number, lines: readonly Line[], calls: readonly Call[]): string {
  const from = Math.max(0, marked - ROWS_BEFORE);
  const shown = rows.slice(from, marked + ROWS_AFTER + 1);
  const wanted = shown.map(({ line }) =>
    line === undefined ? '' : abridge(`${line + 1}. ${formatLine(lines[line])}`, COLUMN),
  );
  const width = Math.max('Wanted'.length, ...wanted.map((text) => text.length));
  const body = shown.map(({ call }, index) => {
    const actual =
      call === undefined ? '' : located(abridge(formatActual(calls[call]), 2 * COLUMN), calls[call].site.location);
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
export interface Rules {
  readonly ordered: boolean;
  /** No other calls are allowed. */
  readonly full: boolean;
}

function whyLineFailed(
  line: Line,
  calls: readonly Call[],
  assignment: Assignment,
  rules: Rules,
  next: Call | undefined,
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
    if (!line.pattern.matches(next)) return `the next call is ${formatCall(next)}`;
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
  rules: Rules,
): Call | undefined {
  if (rules.ordered && calls.some((call) => pattern.matches(call))) return undefined;
  return nearestCall(pattern, rules.ordered && rules.full ? unclaimed.slice(0, 1) : unclaimed);
}

/** Runs `work` while each `new` has the name of its instance, and doubles that share a name are numbered. */
function withDistinctNames<T>(lines: readonly Line[], calls: readonly Call[], work: () => T): T {
  const doubles = new Set<Double>();
  for (const { pattern } of lines) doubles.add(pattern.member.double.root);
  for (const { site } of calls) doubles.add(site.member.double.root);
  const namesakes = new Map<string, Double[]>();
  for (const double of doubles) {
    const isInstance = !double.isDescription && !double.construction && double.type !== double.value;
    if (isInstance)
      namesakes
        .set(double.name, namesakes.get(double.name) ?? [])
        .get(double.name)
        ?.push(double);
  }
  for (const { instance } of lines)
    if (instance) instance.name = receiversOf(instance)[0]?.name ?? `${instance.name}#?`;
  const shared = [...namesakes].filter(([, group]) => group.length > 1);
  for (const [name, group] of shared)
    for (const [index, double] of group.entries()) double.name = `${name}#${index + 1}`;
  try {
    return work();
  } finally {
    for (const [name, group] of shared) for (const double of group) double.name = name;
  }
}

export function conversationFailure(
  lines: readonly Line[],
  calls: readonly Call[],
  assignment: Assignment,
  rules: Rules,
  gaveUp = false,
): Error {
  const { rows, marked } = (rules.ordered ? rowsInOrder : rowsInAnyOrder)(lines.length, calls.length, assignment);
  const { failedLine, found = [] } = assignment;
  const markedCall: Call | undefined = calls[rows[marked].call ?? -1];
  const failure = (description: string | undefined, headline: string, diff?: string): Error =>
    new VerificationError(
      paragraphs(description, headline, table(rows, marked, lines, calls), diff, gaveUp && GAVE_UP),
    );

  return withDistinctNames(lines, calls, () => {
    if (failedLine === undefined) {
      const blamed = lines.find(({ description, pattern }) => description && pattern.matches(markedCall));
      return failure(blamed?.description, `${formatCall(markedCall)} is one call too many.`);
    }
    const line = lines[failedLine];
    const { pattern } = line;
    const wanted =
      line.max === 0 ? `no call of ${formatPattern(pattern)}` : `${formatPattern(pattern)} ${formatCount(line)}`;
    const why = whyLineFailed(line, calls, assignment, rules, markedCall);
    const unclaimed = rows
      .slice(marked)
      .flatMap(({ call, isClaimed }) => (call === undefined || isClaimed ? [] : calls[call]));
    const nearest = found.length < line.min ? nearestFor(line, unclaimed, calls, rules) : undefined;
    return failure(
      line.description,
      located(`Line ${failedLine + 1} wants ${wanted}, but ${why}.`, pattern.location),
      nearest && `Nearest: ${formatCall(nearest)}\n${diffArguments(pattern, nearest)}`,
    );
  });
}
