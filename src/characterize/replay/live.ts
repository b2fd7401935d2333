// Compares a run against the real collaborators with its recording. Here their answers count too.

import { flatten, type Step } from '../format/steps';
import { type Comparison, firstDifference } from '../values/compare';
import { node, Path, type Value } from '../values/tree';
import { differenceInArgs, differenceInResult, isSameAction } from './compare-steps';
import type { Departure } from './departure';
import { unfold } from './unfold';

function changesOf({ changes = [] }: Step): Value {
  return changes.map(({ object, set = node(), delete: deleted = [] }) => [object, set, deleted]);
}

function inOrder(outermost: Step[]): { step: Step; depth: number }[] {
  const { steps, open } = unfold(outermost);
  return steps.flatMap((step) => (open.has(step) ? { step, depth: 0 } : flatten([step])));
}

export function departureOfLiveRun(
  recordedSteps: Step[],
  liveSteps: Step[],
  comparison: Comparison,
): Departure | undefined {
  const [recordedAll, liveAll] = [inOrder(recordedSteps), inOrder(liveSteps)];
  const [recorded, live] = [recordedAll, liveAll].map((steps) => steps.filter(({ step }) => !step.constant));
  for (let index = 0; index < Math.max(recorded.length, live.length); index++) {
    const [wanted, actual] = [recorded[index]?.step, live[index]?.step];
    const isSame = actual && isSameAction(wanted, actual) && recorded[index].depth === live[index].depth;
    if (!isSame) return { recorded: wanted, actual };
    const difference =
      differenceInArgs(wanted, actual, comparison) ??
      firstDifference(changesOf(wanted), changesOf(actual), new Path('changes'), comparison) ??
      differenceInResult(wanted, actual, comparison);
    if (difference) return { recorded: wanted, actual, difference };
  }
  const constants = liveAll.map(({ step }) => step).filter((step) => step.constant);
  for (const { step: wanted } of recordedAll.filter(({ step }) => step.constant)) {
    const actual = constants.find((step) => isSameAction(wanted, step));
    const difference = actual && differenceInResult(wanted, actual, comparison);
    if (difference) return { recorded: wanted, actual, difference };
  }
  return undefined;
}
