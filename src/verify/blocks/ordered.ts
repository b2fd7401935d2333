// Gives calls to lines in order. After each line it keeps every state that an assignment can have reached,
// so the work is polynomial where backtracking would be exponential.
import type { Assignment, IsRequired, Line, Matches } from '../line';

interface PartialAssignment {
  /** The position after the last call that was taken. */
  readonly next: number;
  /** The first call from `next` on that may not be passed over: it is required, or matches a counted line. */
  readonly limit: number;
  readonly previous: PartialAssignment | undefined;
  /** The line took its matches from `from` up to, but not including, `to`. */
  readonly from: number;
  readonly to: number;
}

type NextRequired = (position: number) => number;

/** The index of the first of `positions` that is `least` or more. */
function firstFrom(positions: readonly number[], least: number): number {
  let [low, high] = [0, positions.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (positions[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A plain line takes any one match. Before another plain line, the earliest of those with one limit is the best. */
function afterPlainLine(
  states: PartialAssignment[],
  matches: readonly number[],
  nextRequired: NextRequired,
  earliestOnly: boolean,
): PartialAssignment[] {
  const reached: PartialAssignment[] = [];
  let index = 0;
  for (const previous of states) {
    index = Math.max(index, firstFrom(matches, previous.next));
    while (index < matches.length && matches[index] <= previous.limit) {
      const next = matches[index] + 1;
      const limit = nextRequired(next);
      reached.push({ next, limit, previous, from: index, to: index + 1 });
      index = earliestOnly ? firstFrom(matches, limit) : index + 1;
    }
  }
  return reached;
}

/** A counted line takes the next few matches and passes over none. Further matches are left to the lines after it. */
function afterCountedLine(
  states: PartialAssignment[],
  { min, max }: Line,
  matches: readonly number[],
  nextRequired: NextRequired,
): PartialAssignment[] {
  const reached: PartialAssignment[] = [];
  const matchAt = (index: number): number => matches[index] ?? Infinity;
  let done = 0;
  let runEnd = 0;
  for (const previous of states) {
    const from = firstFrom(matches, previous.next);
    if (min === 0)
      reached.push({ next: previous.next, limit: Math.min(previous.limit, matchAt(from)), previous, from, to: from });
    if (from === matches.length || matches[from] > previous.limit) continue;
    runEnd = Math.max(runEnd, from + 1);
    while (runEnd < matches.length && runEnd < from + max && matches[runEnd] <= nextRequired(matches[runEnd - 1] + 1))
      runEnd++;
    for (let to = Math.max(done + 1, from + Math.max(min, 1)); to <= Math.min(runEnd, from + max); to++) {
      const next = matches[to - 1] + 1;
      reached.push({ next, limit: Math.min(nextRequired(next), matchAt(to)), previous, from, to });
      done = to;
    }
  }
  reached.sort(
    (one, other) => one.next - other.next || Number(other.limit > one.limit) - Number(one.limit > other.limit),
  );
  return reached.filter((state, index) => state.next !== reached[index - 1]?.next);
}

function takenOnTheWayTo(last: PartialAssignment, lineCount: number, matches: Matches): (readonly number[])[] {
  const taken = [];
  for (let state = last, line = lineCount - 1; line >= 0; state = state.previous as PartialAssignment, line--) {
    taken.push(matches[line].slice(state.from, state.to));
  }
  return taken.reverse();
}

export function assignInOrder(
  lines: readonly Line[],
  matches: Matches,
  callCount: number,
  isRequired: IsRequired,
): Assignment {
  const required = new Float64Array(callCount + 1).fill(Infinity);
  for (let call = callCount - 1; call >= 0; call--) required[call] = isRequired(call) ? call : required[call + 1];
  const nextRequired: NextRequired = (position) => required[position];

  let states: PartialAssignment[] = [{ next: 0, limit: nextRequired(0), previous: undefined, from: 0, to: 0 }];
  for (const [index, line] of lines.entries()) {
    const reached = line.counted
      ? afterCountedLine(states, line, matches[index], nextRequired)
      : afterPlainLine(states, matches[index], nextRequired, lines[index + 1]?.counted !== true);
    if (reached.length === 0) {
      const furthest = states.reduce((best, state) => (state.limit > best.limit ? state : best));
      const found = matches[index].slice(firstFrom(matches[index], furthest.next));
      const taken = takenOnTheWayTo(furthest, index, matches);
      // If only the count of an earlier line stands in the way, the fault is the call that is too many for that line.
      const isBlocked =
        found.length >= line.min && found[0] > furthest.limit && furthest.limit < nextRequired(furthest.next);
      return isBlocked ? { taken, extraCall: furthest.limit } : { taken, failedLine: index, found };
    }
    states = reached;
  }
  const best = states.reduce((one, other) => (other.limit > one.limit ? other : one));
  const taken = takenOnTheWayTo(best, lines.length, matches);
  return best.limit === Infinity ? { taken } : { taken, extraCall: best.limit };
}
