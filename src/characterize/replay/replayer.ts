// Plays the collaborators' part from a recording, and checks the code's part against it.
import type { Key } from '../../base/builtins';
import { flatten, isEvent, type Step } from '../format/steps';
import { type Collaborator, type Interaction, isInPlace, type Result } from '../run/collaborators';
import { commonMember, isProbedKey } from '../run/common-members';
import type { WatchedProperty } from '../run/edits';
import { METHOD, type RunSettings, Session } from '../run/session';
import { after, afterMicrotask, afterTick, IDLE_ROUNDS } from '../run/turns';
import { readKey } from '../values/keys';
import { Bindings, MissingBinding } from './bindings';
import { Cursor } from './cursor';
import type { StoredRecording } from './departure';
import { EventPlayer } from './event-player';
import { reportLateUse, restoreAfterPendingWork } from './pending-work';

/** How long to wait for a step while the code waits for a timer or for I/O of its own, as it did when recorded. */
const CODE_WAIT_LIMIT = 30_000;

export class Replayer extends Session {
  readonly runsReal = false;
  /** Called for each error class that had to be imitated. */
  onImitatedError: () => void = () => {};
  private readonly bindings: Bindings;
  private readonly cursor: Cursor;
  private readonly player: EventPlayer;
  private cancelWait = (): void => {};
  private hasStalled = false;

  constructor(
    settings: RunSettings,
    private readonly source: StoredRecording,
  ) {
    super(settings);
    this.bindings = new Bindings(this, source.recording.steps, (name, promise) =>
      this.follow('code', promise, (result) => this.guarded(() => this.close('complete', name, result))),
    );
    this.cursor = new Cursor(source, (constant) => this.bindings.constant(constant));
    this.player = new EventPlayer(this, this.cursor, this.bindings);
  }

  override start(work: () => unknown, conclude: () => void): void {
    super.start(work, conclude);
    this.guarded(() => this.proceed());
  }

  read(collaborator: Collaborator, key: Key, interaction: Interaction): Result | typeof METHOD {
    const step = this.stepFor(interaction);
    const role = this.cursor.roleOf(step);
    if (role !== undefined) return role === 'method' ? METHOD : this.perform(interaction);
    const common = commonMember(collaborator, key);
    if (common || isProbedKey(key)) return { threw: false, value: common?.value };
    this.cursor.noteUnknownRead(step);
    afterMicrotask(() => this.guarded(() => this.cursor.checkUnknownRead()));
    return METHOD;
  }

  /** Code that was recorded making its own instances, and using no others, is spared the search for them. */
  override mayUseExisting(name: string): boolean {
    const targets = flatten(this.source.recording.steps).map(({ step }) => String(step.target));
    return !targets.includes(name) || targets.some((target) => target.startsWith(`existing ${name}#`));
  }

  /** Throws if a body or a secret differs, which only the end of the run can tell. */
  compareAtEnd(): void {
    this.bodies.fillIn();
    const found = this.bindings.finalDeparture();
    if (found) throw this.cursor.departure(found);
  }

  override fail(error: Error): void {
    const { cursor } = this;
    super.fail(
      error instanceof MissingBinding ? cursor.departure({ recorded: cursor.head, lacks: error.message }) : error,
    );
    this.cancelWait();
    // The code gets the time to catch the error and finish.
    this.turns.whenIdle(IDLE_ROUNDS, () => this.conclude());
  }

  /** Fails the replay with `error`, or the test if the verdict is out. Gives the error, to throw at the code. */
  refuse(error: Error): Error {
    if (this.phase === 'running') this.fail(error);
    else this.onLateUse(error);
    return error;
  }

  override end(): void {
    this.cancelWait();
    restoreAfterPendingWork(this, this.hasStalled ? 0 : this.settings.timeout);
  }

  /** Work that outlived the recording too is not known to be new, so it gets an error but fails nothing. */
  protected override onLateUse(error: Error): void {
    if (this.failure === undefined) reportLateUse(error, this.scope, !this.isVersion1 && !this.outcome?.unfinished);
  }

  protected perform(interaction: Interaction): Result {
    const result = this.failure ? undefined : this.guarded(() => this.play(interaction));
    return this.failure || !result ? { threw: true, value: this.failure } : result;
  }

  protected finish(result: Result): void {
    this.outcome = this.close('outcome', '', result);
    this.bodies.readNodeStreams();
  }

  protected override expectedEdit(): WatchedProperty | undefined {
    const step = this.cursor.head;
    const collaborator = step?.edit ? this.collaborators.named(step.target as string) : undefined;
    if (collaborator === undefined) return undefined;
    const key = readKey(step?.member as string, this.settings.markers);
    const isAdded =
      isInPlace(collaborator) && 'value' in (Object.getOwnPropertyDescriptor(collaborator.value, key) ?? {});
    return this.edits.find(collaborator, key) ?? (isAdded ? this.edits.add(collaborator, key) : undefined);
  }

  protected override onImitatedClass(base: object): void {
    if (base === Error.prototype || base instanceof Error) this.onImitatedError();
  }

  private play(interaction: Interaction): Result {
    const { bindings, cursor } = this;
    const actual = this.stepFor(interaction);
    const constant = interaction.kind === 'get' ? cursor.constant(actual) : undefined;
    if (constant) return bindings.constant(constant);
    const step = this.take({ ...actual, args: bindings.codeEncoder().args(interaction) });
    cursor.inside(step, () => this.player.deliverNested());
    bindings.change(step);
    const result = bindings.result(step);
    this.proceed();
    return result;
  }

  /** The function, or a promise that the code gave away, has come to its end. */
  private close(kind: 'outcome' | 'complete', target: string, result: Result): Step | undefined {
    if (this.failure || this.phase !== 'running') return undefined;
    const step = this.take({ kind, target, ...this.bindings.codeEncoder(kind === 'outcome').result(result) });
    this.proceed();
    return step;
  }

  private take(actual: Step): Step {
    // When a `soon` callback came is a matter of microtasks, of which a refactoring may have more or fewer.
    this.player.deliverOverdue(this.turns.timing === 'sync' ? ['inline'] : ['inline', 'soon']);
    return this.cursor.take(actual, (recorded) => this.bindings.compare(recorded, actual));
  }

  /** Schedules the collaborators' next event, or waits for the code's next step. */
  private proceed(): void {
    const { cursor } = this;
    this.turns.mark();
    if (cursor.isNested || this.failure) return;
    this.cancelWait();
    const { head } = cursor;
    if (head === undefined) this.concludeWhenIdle();
    else if (isEvent(head)) this.schedule(head);
    else this.waitFor(head);
  }

  private waitFor(recorded: Step, before = 0): void {
    const { timeout } = this.settings;
    const waited = before + Math.max(timeout, before === 0 ? 0 : 20);
    this.cancelWait = after(waited - before, () => {
      // Version 1 waited the whole limit, whatever the code was doing.
      const isWaiting = recorded.timing === 'later' && (this.isVersion1 || this.asyncWork.keepsProcessAlive());
      if (isWaiting && waited < CODE_WAIT_LIMIT) return this.waitFor(recorded, Math.max(waited, 1));
      this.hasStalled = true;
      this.fail(this.cursor.departure({ recorded, waited }));
    });
  }

  private schedule(event: Step): void {
    const { timing = 'later' } = event;
    const deliver = (): void =>
      this.guarded(() => {
        if (this.failure || this.phase !== 'running' || this.cursor.head !== event) return;
        this.player.deliverRun();
        this.proceed();
      });
    if (timing === 'sync') for (const soonest of [afterMicrotask, afterTick]) soonest(deliver);
    else this.turns.whenIdle(timing === 'later' ? IDLE_ROUNDS : 1, deliver);
  }
}
