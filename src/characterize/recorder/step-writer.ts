// Writes steps, and notes what has changed each time control passes between the code and the collaborators.
import type { Step, Timing } from '../format/steps';
import { encodeResult } from '../run/code-encoder';
import type { Collaborator, Result } from '../run/collaborators';
import type { Side } from '../run/context';
import type { Session } from '../run/session';
import { headline } from '../show/text';
import type { Encoder } from '../values/encode';
import { duringStep } from '../values/messages';
import { isNode, type Path, type Value } from '../values/tree';
import { ConstantFields } from './constant-fields';
import type { Membrane } from './membrane';
import { StepLog } from './step-log';
import type { ValueSerializer } from './value-serializer';

export class StepWriter {
  readonly log = new StepLog();
  readonly fields = new ConstantFields();
  /** The collaborators whose calls are running. */
  readonly called: Collaborator[] = [];
  /** Called each time that one side has run. */
  onSideRan: (ran: Side) => void = () => {};
  /** The path for what a promise resolves to, where that has a name, as after `cache.get('token')`. */
  readonly promisedPaths = new Map<Value, Path>();
  private side: Side = 'code';

  constructor(
    readonly session: Session,
    readonly membrane: Membrane,
    readonly serializer: ValueSerializer,
  ) {}

  /** Adds a step. Past a limit it throws into the code, which may be in an endless loop. */
  add(step: Step, counts = true): Step {
    try {
      return this.log.add(step, counts);
    } catch (error) {
      this.session.fail(error as Error);
      this.session.conclude();
      throw error;
    }
  }

  /** After a refusal the run goes on unrecorded, so that the code can close what it has opened. */
  write(step: Step, values: () => Partial<Step>): void {
    try {
      if (this.session.failure === undefined) Object.assign(step, values());
    } catch (error) {
      this.session.fail(duringStep(error as Error, headline(step)));
    }
  }

  /** 'later' if the code waited before this step, e.g. on a timer. A replay then waits longer for the step. */
  timing(): Timing | undefined {
    return this.log.parent === undefined && this.session.turns.timing === 'later' ? 'later' : undefined;
  }

  switchTo(side: Side): void {
    if (side === this.side) return;
    const ran = this.side;
    this.side = side;
    this.membrane.copies.copyChangesOf(ran);
    this.serializer.watcher.findChanges(ran);
    this.session.edits.findChanges(ran);
    this.onSideRan(ran);
  }

  encoderFor(step: Step): Encoder {
    return this.serializer.answerEncoder(() => headline(step));
  }

  /** Before the code goes on: writes into the step what collaborators changed. Returns the step's encoder. */
  resume(step: Step): Encoder {
    this.switchTo('code');
    this.fields.check(this.called);
    const encoder = this.encoderFor(step);
    this.write(step, () => ({ changes: this.serializer.changes(encoder) }));
    // Encoding a change may put a stand-in into the changed object, which is no edit of the code's.
    if (step.changes?.length) this.session.edits.findChanges('collaborators');
    return encoder;
  }

  /** Writes what a collaborator gave, and returns the code's view of it. `path` is the value's, if it has a name. */
  answer(step: Step, real: Result, encoder: Encoder, path?: Path): Result {
    const result = { threw: real.threw, value: this.membrane.copies.carry(real.value, 'code') };
    this.write(step, () => encodeResult(result, (value, root) => encoder.encode(value, path ?? root)));
    if (path && isNode(step.returns) && '$promise' in step.returns) this.promisedPaths.set(step.returns.$promise, path);
    this.serializer.watcher.endBatch();
    if (step.kind !== 'get') this.session.turns.mark();
    return result;
  }

  /** Writes down what one of the code's functions or promises gave. */
  result(step: Step, result: Result, isOutcome = false): void {
    this.write(step, () => this.serializer.codeEncoder(isOutcome).result(result));
    this.serializer.watcher.endBatch();
  }
}
