import type { Call, Member } from '../calls/double';
import { formatPattern, listCalls, paragraphs } from '../calls/format-calls';
import type { CallPattern } from '../calls/pattern';
import { misuse } from '../errors/errors';
import { formatFound } from '../verify/messages';

export function notChai(): Error {
  return misuse('doublecastChai is a plugin, for chai to call.', 'Write use(doublecastChai), with no call of it.');
}

export function unwantedCount(pattern: CallPattern, matching: readonly Call[]): string {
  const headline = `Wanted another number of calls of ${formatPattern(pattern)}, but ${formatFound(matching.length)}.`;
  return paragraphs(headline, listCalls(matching));
}

export function wrongOrder(earlier: Member, later: Member, negated: boolean, calls: readonly Call[]): string {
  return paragraphs(
    `Wanted the first call of ${earlier.name} ${negated ? 'not ' : ''}to come before the first of ${later.name}.`,
    calls.length === 0 ? 'Neither was called.' : `Their calls:\n${listCalls(calls)}`,
  );
}
