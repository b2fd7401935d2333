// Plays the collaborators' part from a recording, and checks the code's part against it.
import type { Key } from '../../base/builtins';
import { isEvent, isUse, type Step } from '../format/steps';
import { type Ending, isInPlace, type Party, type Use } from '../run/cast';
import { commonMember, isAskedOfAnything } from '../run/common-members';
import type { Held } from '../run/edits';
import { METHOD, type RunSettings, Session } from '../run/session';
import { after, afterMicrotask, afterTick, LONG_REST } from '../run/turns';
import { readKey } from '../values/keys';
import { differenceInArgs, differenceInEnding } from './agreement';
import { Bindings, Unbound } from './bindings';
import type { Whereabouts } from './departure';
import { linger } from './linger';
import { Script } from './script';
import { World } from './world';

/** How long a step may take that came after a wait of the code's own when it was recorded. */
const OWN_WAIT = 30_000;

export class Replayer extends Session {
  /** Hears of each error class that had to be imitated. */
  onImitatedError: () => void = () => {};
  private readonly bindings: Bindings;
  private readonly script: Script;
  private readonly world: World;
  private cancelWait = (): void => {};
  private hasStalled = false;

  constructor(settings: RunSettings, source: Whereabouts) {
    super(settings);
    this.bindings = new Bindings(this, source.recording.steps, (name, promise) =>
      this.follow('code', promise, (ending) => this.guarded(() => this.close('complete', name, ending))),
    );
    this.script = new Script(source, (constant) => this.bindings.constant(constant));
    this.world = new World(this, this.script, this.bindings);
  }

  override start(work: () => unknown, conclude: () => void): void {
    super.start(work, conclude);
    this.guarded(() => this.proceed());
  }

  read(party: Party, key: Key, use: Use): Ending | typeof METHOD {
    const step = this.stepFor(use);
    const role = this.script.roleOf(step);
    if (role !== undefined) return role === 'method' ? METHOD : this.perform(use);
    const common = commonMember(party, key);
    if (common || isAskedOfAnything(key)) return { threw: false, value: common?.value };
    this.script.noteStrayRead(step);
    afterMicrotask(() => this.guarded(() => this.script.checkStrayRead()));
    return METHOD;
  }

  override fail(error: Error): void {
    const { script } = this;
    super.fail(error instanceof Unbound ? script.departure({ recorded: script.head, lacks: error.message }) : error);
    this.cancelWait();
    // The code gets the time to catch the error and finish.
    this.turns.atRest(LONG_REST, () => this.conclude());
  }

  override end(): void {
    this.cancelWait();
    linger(this, this.hasStalled ? 0 : this.settings.timeout);
  }

  protected perform(use: Use): Ending {
    const ending = this.failure ? undefined : this.guarded(() => this.play(use));
    return this.failure || !ending ? { threw: true, value: this.failure } : ending;
  }

  protected finish(ending: Ending): void {
    this.outcome = this.close('outcome', '', ending);
  }

  protected override expectedEdit(): Held | undefined {
    const step = this.script.head;
    const party = step?.edit ? this.cast.named(step.target as string) : undefined;
    if (party === undefined) return undefined;
    const key = readKey(step?.member as string, this.settings.places);
    const isAdded = isInPlace(party) && 'value' in (Object.getOwnPropertyDescriptor(party.value, key) ?? {});
    return this.edits.find(party, key) ?? (isAdded ? this.edits.add(party, key) : undefined);
  }

  protected override imitate(base: object): void {
    if (base === Error.prototype || base instanceof Error) this.onImitatedError();
  }

  private play(use: Use): Ending {
    const { bindings, script } = this;
    const actual = this.stepFor(use);
    const constant = use.kind === 'get' ? script.constant(actual) : undefined;
    if (constant) return bindings.constant(constant);
    const step = this.take({ ...actual, args: bindings.given().args(use) });
    script.inside(step, () => this.world.deliverNested());
    bindings.change(step);
    const ending = bindings.ending(step);
    this.proceed();
    return ending;
  }

  /** The function, or a promise that the code gave away, has come to its end. */
  private close(kind: 'outcome' | 'complete', target: string, ending: Ending): Step | undefined {
    if (this.failure || this.phase !== 'running') return undefined;
    const step = this.take({ kind, target, ...this.bindings.given(kind === 'outcome').ending(ending) });
    this.proceed();
    return step;
  }

  private take(actual: Step): Step {
    // When a `soon` callback came is a matter of microtasks, of which a refactoring may have more or fewer.
    this.world.deliverOverdue(this.turns.timing === 'sync' ? ['inline'] : ['inline', 'soon']);
    const differ = isUse(actual) ? differenceInArgs : differenceInEnding;
    return this.script.take(actual, (recorded) => differ(recorded, actual, this.bindings));
  }

  /** Schedules what the world does next, or waits for the code. */
  private proceed(): void {
    const { script } = this;
    this.turns.mark();
    if (script.isNested || this.failure) return;
    this.cancelWait();
    const { head } = script;
    if (head === undefined) this.concludeAtRest();
    else if (isEvent(head)) this.schedule(head);
    else this.waitFor(head);
  }

  private waitFor(recorded: Step): void {
    const waited = Math.max(this.settings.timeout, recorded.timing === 'later' ? OWN_WAIT : 0);
    this.cancelWait = after(waited, () => {
      this.hasStalled = true;
      this.fail(this.script.departure({ recorded, waited }));
    });
  }

  private schedule(event: Step): void {
    const { timing = 'later' } = event;
    const deliver = (): void =>
      this.guarded(() => {
        if (this.failure || this.phase !== 'running' || this.script.head !== event) return;
        this.world.deliverRun();
        this.proceed();
      });
    if (timing === 'sync') for (const soonest of [afterMicrotask, afterTick]) soonest(deliver);
    else this.turns.atRest(timing === 'later' ? LONG_REST : 1, deliver);
  }
}
