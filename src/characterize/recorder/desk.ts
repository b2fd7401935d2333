// Where steps are written down, and where the code and the world take turns.
import type { Key } from '../../base/builtins';
import { duringStep } from '../values/messages';
import type { Step, Timing } from '../format/steps';
import type { Ending, Party } from '../run/cast';
import type { Side } from '../run/context';
import { encodeEnding } from '../run/given';
import type { Session } from '../run/session';
import { headline } from '../show/text';
import type { Encoder } from '../values/encode';
import { Path } from '../values/tree';
import type { Border } from './border';
import { Fields } from './fields';
import type { Scribe } from './scribe';
import { Tape } from './tape';

export class Desk {
  readonly tape = new Tape();
  readonly fields = new Fields();
  /** The parties whose calls are running. */
  readonly called: Party[] = [];
  /** Hears of each time that one side has run. */
  onTurn: (ran: Side) => void = () => {};
  private side: Side = 'code';

  constructor(
    readonly session: Session,
    readonly border: Border,
    readonly scribe: Scribe,
  ) {}

  /** Past a limit the code is stopped, since it may never stop by itself. */
  add(step: Step, counts = true): Step {
    try {
      return this.tape.add(step, counts);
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

  /** For a step of the code's. A replay is patient only with one that came after a wait. */
  timing(): Timing | undefined {
    return this.tape.parent === undefined && this.session.turns.timing === 'later' ? 'later' : undefined;
  }

  turnTo(side: Side): void {
    if (side === this.side) return;
    const ran = this.side;
    this.side = side;
    this.border.twins.keepUpWith(ran);
    this.scribe.watch.look(ran);
    this.session.edits.look(ran);
    this.onTurn(ran);
  }

  encoderFor(step: Step): Encoder {
    return this.scribe.answers(() => headline(step));
  }

  /** The code is about to go on. The step learns what the world has changed meanwhile. */
  resume(step: Step): Encoder {
    this.turnTo('code');
    this.fields.check(this.called);
    const encoder = this.encoderFor(step);
    this.write(step, () => ({ changes: this.scribe.changes(encoder) }));
    // Writing them down puts stand-ins where the world has put collaborators.
    if (step.changes?.length) this.session.edits.look('world');
    return encoder;
  }

  /** Writes down what the world gave, and gives it as the code is to have it. `key` is that of a property read. */
  answer(step: Step, real: Ending, encoder: Encoder, key?: Key): Ending {
    const ending = { threw: real.threw, value: this.border.twins.carry(real.value, 'code') };
    const property = key === undefined ? undefined : new Path(step.target).to(key);
    this.write(step, () => encodeEnding(ending, (value, root) => encoder.encode(value, property ?? root)));
    this.scribe.watch.seal();
    if (step.kind !== 'get') this.session.turns.mark();
    return ending;
  }

  /** Writes down what one of the code's functions or promises gave. */
  result(step: Step, ending: Ending, isOutcome = false): void {
    this.write(step, () => this.scribe.given(isOutcome).ending(ending));
    this.scribe.watch.seal();
  }
}
