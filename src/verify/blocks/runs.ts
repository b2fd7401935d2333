// Equal lines with a range of counts, one after the other, mean one line with their counts added up.
// As one line they leave the ordered search far fewer states.
import type { Assignment, IsRequired, Line, Matches } from '../line';
import { assignInOrder } from './ordered';

/** The positions of the lines of each run. */
function runsOf(lines: readonly Line[], matches: Matches): number[][] {
  const isRange = (index: number): boolean => lines[index].min < lines[index].max;
  const runs: number[][] = [];
  for (const index of lines.keys()) {
    if (matches[index] === matches[index - 1] && isRange(index) && isRange(index - 1))
      runs[runs.length - 1].push(index);
    else runs.push([index]);
  }
  return runs;
}

function sumOf(run: readonly Line[], bound: 'min' | 'max'): number {
  return run.reduce((sum, line) => sum + line[bound], 0);
}

function shareInTurn(run: readonly Line[], calls: readonly number[]): (readonly number[])[] {
  let spare = calls.length - sumOf(run, 'min');
  let next = 0;
  return run.map(({ min, max }) => {
    const extra = Math.min(spare, max - min);
    spare -= extra;
    next += min + extra;
    return calls.slice(next - min - extra, next);
  });
}

export function assignRunsInOrder(
  lines: readonly Line[],
  matches: Matches,
  callCount: number,
  isRequired: IsRequired,
): Assignment {
  const runs = runsOf(lines, matches);
  const linesOf = (run: number): Line[] => runs[run].map((index) => lines[index]);
  const merged = runs.map(([first], run) => ({
    ...lines[first],
    min: sumOf(linesOf(run), 'min'),
    max: sumOf(linesOf(run), 'max'),
  }));
  const assignment = assignInOrder(
    merged,
    runs.map(([first]) => matches[first]),
    callCount,
    isRequired,
  );
  const failedRun = runs[assignment.failedLine ?? -1];
  // To say which line of a run fails, they have to be looked at one by one.
  if (failedRun?.length > 1) return assignInOrder(lines, matches, callCount, isRequired);
  const taken = assignment.taken.flatMap((calls, run) => shareInTurn(linesOf(run), calls));
  return { ...assignment, taken, failedLine: failedRun?.[0] };
}
