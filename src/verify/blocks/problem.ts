// The four block verifiers, as rules for giving calls to lines.

import type { Call } from '../../calls/double';
import { type Assignment, type IsRequired, isComplete, type Line, type Matches } from '../line';
import type { BlockProblem } from './binding';
import { matchLines } from './matching';
import { bound } from './new-lines';
import { assignInOrder } from './ordered';
import { assignRunsInOrder } from './runs';
import { assignInAnyOrder } from './unordered';

const NONE: IsRequired = () => false;

/** Counts are exact in any order, so a `new` with a line's arguments is one too many even where no line stands for it. */
function withConstructions(isRequired: IsRequired, lines: readonly Line[], calls: readonly Call[]): IsRequired {
  const unbound = lines.filter((line) => line.instance).map((line) => ({ ...line, instance: undefined }));
  const matching = new Set([...new Set(matchLines(unbound, calls))].flat());
  return (call) => matching.has(call) || isRequired(call);
}

/** A looser check, to cut the search short: it ignores upper counts, and in order looks only at each line's first call. */
function mayGetMinimum(lines: readonly Line[], matches: Matches, callCount: number, ordered: boolean): boolean {
  if (!ordered) {
    const loose = lines.map((line) => ({ ...line, max: Infinity }));
    return assignInAnyOrder(loose, matches, callCount, NONE).failedLine === undefined;
  }
  const needed = [...lines.keys()].filter((index) => lines[index].min > 0);
  const plain = needed.map((index) => ({ ...lines[index], counted: false }));
  return isComplete(
    assignInOrder(
      plain,
      needed.map((index) => matches[index]),
      callCount,
      NONE,
    ),
  );
}

function mayTakeAll(lines: readonly Line[], matches: Matches, calls: readonly Call[], isRequired: IsRequired): boolean {
  const required = [...calls.keys()].filter(isRequired);
  const matched = new Set([...new Set(matches)].flat());
  return required.length <= lines.reduce((sum, { max }) => sum + max, 0) && required.every((call) => matched.has(call));
}

export function problemOf(
  lines: readonly Line[],
  calls: readonly Call[],
  ordered: boolean,
  isOtherCall: IsRequired,
): BlockProblem {
  const hasNew = lines.some((line) => line.instance);
  return {
    lines,
    calls,
    assign(bindings): Assignment {
      const boundLines = bound(lines, bindings);
      const isRequired = ordered || !hasNew ? isOtherCall : withConstructions(isOtherCall, boundLines, calls);
      const assign = ordered ? assignRunsInOrder : assignInAnyOrder;
      return assign(lines, matchLines(boundLines, calls), calls.length, isRequired);
    },
    mayPass(bindings): boolean {
      const matches = matchLines(bound(lines, bindings), calls);
      return mayGetMinimum(lines, matches, calls.length, ordered) && mayTakeAll(lines, matches, calls, isOtherCall);
    },
  };
}
