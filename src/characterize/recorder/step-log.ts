// The steps of a run that is being recorded.

import type { Step } from '../format/steps';
import { tooManySteps } from '../run/messages';
import { LIMITS } from '../values/limits';
import type { Redaction } from '../values/redaction';
import type { Value } from '../values/tree';

export class StepLog {
  private readonly steps: Step[] = [];
  private readonly open: Step[] = [];
  private count = 0;

  /** The step that is running. The next step is nested in it. */
  get parent(): Step | undefined {
    return this.open.at(-1);
  }

  /** `counts` is false for a step that will probably be dropped, such as a repeated read of a constant field. */
  add(step: Step, counts = true): Step {
    if (counts && ++this.count > LIMITS.steps) throw tooManySteps('steps');
    if (this.open.length >= LIMITS.stepDepth) throw tooManySteps('stepDepth');
    const { parent } = this;
    if (parent) parent.steps ??= [];
    (parent?.steps ?? this.steps).push(step);
    return step;
  }

  inside<T>(step: Step, work: () => T): T {
    this.open.push(step);
    try {
      return work();
    } finally {
      this.open.pop();
    }
  }

  /** The steps as they are to be written. */
  finalSteps(dropped: ReadonlySet<Step>, redaction: Redaction): Step[] {
    const scrub = <T extends Value | undefined>(tree: T): T =>
      tree === undefined ? tree : (redaction.scrub(tree) as T);
    let count = 0;
    const copy = (steps: readonly Step[]): Step[] =>
      steps
        .filter((step) => !dropped.has(step))
        .map((step) => {
          if (++count > LIMITS.steps) throw tooManySteps('steps');
          redaction.noteIfSecret(step.member ?? '', 'the name of a member');
          return {
            ...step,
            this: scrub(step.this),
            args: scrub(step.args),
            steps: step.steps && copy(step.steps),
            changes: step.changes?.map((change) => (change.set ? { ...change, set: scrub(change.set) } : change)),
            returns: scrub(step.returns),
            throws: scrub(step.throws),
            fields: scrub(step.fields),
          };
        });
    return copy(this.steps);
  }
}
