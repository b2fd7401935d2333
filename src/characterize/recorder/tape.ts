// The steps of a run that is being recorded.

import { LIMITS } from '../values/limits';
import { tooManySteps } from '../run/messages';
import type { Step } from '../format/steps';
import type { Redaction } from '../values/redaction';
import type { Value } from '../values/tree';

export class Tape {
  private readonly steps: Step[] = [];
  private readonly open: Step[] = [];
  private count = 0;

  /** The step that is running, inside which the next one belongs. */
  get parent(): Step | undefined {
    return this.open.at(-1);
  }

  /** A step that will probably be dropped does not count towards the limit yet. */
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
  cut(dropped: ReadonlySet<Step>, redaction: Redaction): Step[] {
    const scrub = <T extends Value | undefined>(tree: T): T =>
      tree === undefined ? tree : (redaction.scrub(tree) as T);
    let count = 0;
    const copy = (steps: readonly Step[]): Step[] =>
      steps
        .filter((step) => !dropped.has(step))
        .map((step) => {
          if (++count > LIMITS.steps) throw tooManySteps('steps');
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
