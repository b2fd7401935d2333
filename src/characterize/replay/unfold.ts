// Turning callbacks into promises moves the code's steps from inside a callback to just after it. That is no change.
import { flatten, isUse, type Step } from '../format/steps';
import { eachNode, isNode, type Value } from '../values/tree';

export interface Unfolded {
  /** The outermost steps, with those of each open callback after it. */
  readonly steps: Step[];
  readonly open: Set<Step>;
}

/** A call that gave a promise may go on when its callback returns, as a transaction does to commit. */
function awaitedFunctions(steps: readonly Step[]): Set<Value> {
  const names = new Set<Value>();
  for (const { step } of flatten(steps)) {
    if (!isUse(step) || !isNode(step.returns) || !('$promise' in step.returns)) continue;
    eachNode(step.args, (tree) => '$function' in tree && names.add(tree.$function));
  }
  return names;
}

export function unfold(steps: readonly Step[]): Unfolded {
  const awaited = awaitedFunctions(steps);
  const open = new Set<Step>();
  // Steps that were put off would come after those of the callbacks of the same turn.
  let hasStepsInSameTurn = false;
  for (const step of steps.toReversed()) {
    const isCallback = step.kind === 'callback';
    const hasResult = step.returns !== undefined || step.throws !== undefined;
    const isFree = typeof step.target === 'string' && !awaited.has(step.target) && step.timing !== 'inline';
    if (isCallback && isFree && !hasResult && !hasStepsInSameTurn) open.add(step);
    hasStepsInSameTurn = isCallback && step.timing === 'sync' && (hasStepsInSameTurn || Boolean(step.steps?.length));
  }
  return { steps: steps.flatMap((step) => (open.has(step) ? [step, ...(step.steps ?? [])] : step)), open };
}
