// Turning callbacks into promises moves the code's steps from inside a callback to just after it.
// That must not count as a change, so such callbacks are "open": their steps may come in either place.
import { flatten, isInteraction, type Step } from '../format/steps';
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
    if (!isInteraction(step) || !isNode(step.returns) || !('$promise' in step.returns)) continue;
    eachNode(step.args, (tree) => '$function' in tree && names.add(tree.$function));
  }
  return names;
}

export function unfold(steps: readonly Step[]): Unfolded {
  const awaited = awaitedFunctions(steps);
  const open = new Set<Step>();
  // If a later callback of the same turn has steps, moving this one's steps out would change their order.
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
