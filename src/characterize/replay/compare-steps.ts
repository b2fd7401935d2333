// Whether a step that happened is the step that was recorded.
import { isInteraction, type Step } from '../format/steps';
import { type Comparison, type Difference, firstDifference } from '../values/compare';
import { node, Path, type Value } from '../values/tree';

export function isSameAction(recorded: Step | undefined, actual: Step): recorded is Step {
  return recorded?.kind === actual.kind && recorded.target === actual.target && recorded.member === actual.member;
}

export function differenceInArgs(recorded: Step, actual: Step, comparison: Comparison): Difference | undefined {
  return firstDifference(recorded.args ?? [], actual.args ?? [], new Path('args'), comparison);
}

/** A difference in the code's part of a step: the arguments that it gave, or the result. */
export function differenceInCodePart(
  recorded: Step,
  actual: Step,
  comparison: Comparison,
): Difference | 'manner' | undefined {
  return (isInteraction(actual) ? differenceInArgs : differenceInResult)(recorded, actual, comparison);
}

const NOTHING = node({ $undefined: true });
const resultOf = (step: Step): Value =>
  [step.throws, step.returns, NOTHING].find((tree) => tree !== undefined) as Value;

export function differenceInResult(
  recorded: Step,
  actual: Step,
  comparison: Comparison,
): Difference | 'manner' | undefined {
  const threw = recorded.throws !== undefined;
  if (threw !== (actual.throws !== undefined)) return 'manner';
  return firstDifference(resultOf(recorded), resultOf(actual), new Path(threw ? 'error' : 'result'), comparison);
}
