// One run of `characterize`: what recording and replaying have in common.
import { activity, asUser, internally } from '../../base/activity';
import { type AnyClass, type AnyFunction, type Key, rejected, resolved, whenSettled } from '../../base/builtins';
import { Replacement } from '../../replace/replacement';
import { currentScope, enterTag, rootScope, runWithTag } from '../../scope/context';
import type { Step } from '../format/steps';
import { Classes } from '../values/classes';
import { writeKey } from '../values/keys';
import { type Redact, Redaction } from '../values/redaction';
import type { FolderMarkers } from '../values/text';
import { AsyncWork } from './async-work';
import { Bodies } from './bodies';
import { attempt, type Collaborator, Collaborators, type Interaction, type Result } from './collaborators';
import { type Context, callerOf, currentContext, type Phase, type Side } from './context';
import { Edits, type WatchedProperty } from './edits';
import { usedAfterTheEnd } from './messages';
import { after, IDLE_ROUNDS, TurnTracker } from './turns';

export interface RunSettings {
  /** The version of the format. A recording is replayed by the rules that it was made by. */
  readonly version: number;
  readonly markers: FolderMarkers;
  readonly redact: Redact | undefined;
  readonly classes: readonly AnyClass[];
  readonly timeout: number;
  readonly sealed: boolean;
}

/** Returned by `read` where the property of a stand-in is a method. */
export const METHOD = Symbol('method');

const POLL = 2;

/**
 * It lies in the root scope and ends only with its run. Work that the code leaves running may outlive the test,
 * and neither that nor `restoreAll` may uncover the real collaborators.
 */
class RunReplacement extends Replacement {
  constructor() {
    super(rootScope);
  }

  override restore(): void {}

  end(): void {
    super.restore();
  }
}

export abstract class Session {
  phase: Phase = 'running';
  /** The first departure or refusal. It is the result of the run, whatever the code does with it. */
  failure: Error | undefined;
  /** How the function ended, and the step that says so. */
  result: Result | undefined;
  outcome: Step | undefined;
  readonly collaborators = new Collaborators((collaborator) => this.onNewCollaborator(collaborator));
  readonly edits = new Edits(this.collaborators);
  readonly turns = new TurnTracker();
  readonly asyncWork = new AsyncWork(this);
  readonly classes = new Classes((base) => this.onImitatedClass(base));
  readonly bodies = new Bodies((work) => this.on('code', work));
  readonly redaction: Redaction;
  readonly isVersion1: boolean;
  /** The paths of arguments that show nothing of their state. */
  readonly opaquePaths = new Set<string>();
  readonly replacement = new RunReplacement();
  /** Reports the verdict. Only its first call has an effect. */
  conclude: () => void = () => {};
  readonly scope = currentScope();
  private readonly sides: Record<Side, Context> = {
    code: { run: this, side: 'code' },
    collaborators: { run: this, side: 'collaborators' },
  };

  constructor(readonly settings: RunSettings) {
    this.isVersion1 = settings.version === 1;
    this.redaction = new Redaction(settings.redact, settings.markers, this.isVersion1);
    for (const type of settings.classes) this.classes.add(type);
  }

  /** Whether the real collaborators take part, as they do in a recording and in a live run. */
  abstract readonly runsReal: boolean;
  protected abstract perform(interaction: Interaction): Result;
  /** Reads a key of a stand-in. */
  abstract read(collaborator: Collaborator, key: Key, interaction: Interaction): Result | typeof METHOD;
  /** The function has returned or thrown. */
  protected abstract finish(result: Result): void;
  /** Whether the code may use an instance that the class of this name made before the run. */
  mayUseExisting(_name: string): boolean {
    return true;
  }
  /** Whether a real collaborator is at work for the code. */
  protected isCollaboratorBusy(): boolean {
    return false;
  }
  /** The edit that the recording has next. It is compared even where this run has seen no change. */
  protected expectedEdit(): WatchedProperty | undefined {
    return undefined;
  }
  /** Called for each collaborator before its members are intercepted. */
  protected onNewCollaborator(_collaborator: Collaborator): void {}
  /** Called for each class that a replay has to imitate. `base` is the prototype of its built-in type. */
  protected onImitatedClass(_base: object): void {}
  /** Called when work that the code left running uses a collaborator after the verdict. */
  protected onLateUse(_error: Error): void {}

  start(work: () => unknown, conclude: () => void): void {
    this.conclude = () => {
      this.conclude = () => {};
      conclude();
    };
    this.asyncWork.start();
    const { threw, value } = attempt(() => this.on('code', work));
    const promise = this.on('code', () => (threw ? rejected(value) : resolved(value)));
    this.follow('code', promise, (result) => {
      this.result = result;
      if (this.phase !== 'running') return;
      this.guarded(() => {
        this.reportEdits();
        this.finish(result);
      });
    });
  }

  follow(side: Side, promise: object, onSettled: (result: Result) => void): void {
    const report = (threw: boolean) => (value: unknown) => internally(() => onSettled({ threw, value }));
    this.on(side, () => whenSettled(promise, report(false), report(true)));
  }

  on<T>(side: Side, work: () => T): T {
    return runWithTag(this.sides[side], () => asUser(work));
  }

  get isCodeRunning(): boolean {
    return currentContext() === this.sides.code;
  }

  /** Whether the call of `boundary`, on something changed in place, comes from the code under test. */
  claims(boundary: AnyFunction): boolean {
    if (activity.internal || this.phase === 'ended') return false;
    return internally(() => {
      const context = currentContext();
      if (context !== undefined && context.run.phase !== 'ended')
        return context === this.sides.code && callerOf(boundary) !== 'loader';
      // A server that was started before the run calls the code in a context of its own.
      if (this.phase !== 'running' || this.isCollaboratorBusy() || !currentScope().sees(this.scope)) return false;
      if (callerOf(boundary) !== 'project') return false;
      enterTag(this.sides.code);
      return true;
    });
  }

  /** Records or replays what the code does to a collaborator, and gives the code its answer. */
  interact(interaction: Interaction, boundary: AnyFunction): unknown {
    const { threw, value } = internally(() => {
      if (this.phase !== 'running') {
        const error = usedAfterTheEnd(interaction.collaborator.name, interaction.key, this.failure);
        if (this.isCodeRunning) this.onLateUse(error);
        throw error;
      }
      if (interaction.kind === 'call' || interaction.kind === 'new') this.reportEdits();
      const result = this.perform(interaction);
      if (!result.threw && (interaction.kind === 'get' || interaction.kind === 'set'))
        this.edits.hold(
          interaction.collaborator,
          interaction.key as Key,
          interaction.kind === 'get' ? result.value : interaction.args[0],
        );
      return result;
    }, boundary);
    if (threw) throw value;
    return value;
  }

  /** Makes a step of each change to a collaborator's data, since the next call may depend on it. */
  protected reportEdits(): void {
    this.edits.findChanges('code');
    while (this.failure === undefined) {
      const property = this.edits.take(this.expectedEdit());
      if (property === undefined) return;
      this.perform({
        kind: 'set',
        collaborator: property.collaborator,
        key: property.key,
        args: [property.value],
        isEdit: true,
        perform() {},
      });
    }
  }

  /** The step for an interaction, without its values. */
  stepFor({ kind, collaborator, key }: Pick<Interaction, 'kind' | 'collaborator' | 'key'>): Step {
    return {
      kind,
      target: collaborator.name,
      member: key === undefined ? undefined : writeKey(key, this.settings.markers),
    };
  }

  fail(error: Error): void {
    this.failure ??= error;
  }

  /** Runs library code. An error in it fails the run, and does not reach the code or a collaborator. */
  guarded<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.fail(error as Error);
      return undefined;
    }
  }

  /** Concludes once what the code left running is done, or after the timeout. */
  protected concludeWhenIdle(): void {
    let isLate = false;
    const cancel = after(this.settings.timeout, () => {
      isLate = true;
    });
    const check = (): void =>
      this.turns.whenIdle(IDLE_ROUNDS, () => {
        // Version 1 has no step for a call that came behind I/O, so its replay must not wait for one.
        const isReading = !this.isVersion1 && (this.bodies.isReading() || this.asyncWork.hasIo());
        const isBusy = isReading || this.isCollaboratorBusy() || this.asyncWork.hasTimerWithin(this.settings.timeout);
        if (isBusy && !isLate && this.phase === 'running') return void after(POLL, check);
        cancel();
        this.conclude();
      });
    check();
  }

  end(): void {
    this.restore();
  }

  /** Puts everything back. */
  restore(): void {
    this.phase = 'ended';
    this.bodies.stop();
    this.asyncWork.stop();
    this.replacement.end();
  }
}
