// One run of `characterize`: what recording and replaying have in common.
import { activity, asUser, internally } from '../../base/activity';
import { type AnyClass, type AnyFunction, type Key, rejected, resolved, whenSettled } from '../../base/builtins';
import { currentScope } from '../../scope/context';
import { usedAfterTheEnd } from './messages';
import type { Step } from '../format/steps';
import { Classes } from '../values/classes';
import { writeKey } from '../values/keys';
import { type Redact, Redaction } from '../values/redaction';
import type { Places } from '../values/text';
import { Background } from './background';
import { attempt, Cast, type Ending, type Party, type Use } from './cast';
import { type Context, callerOf, contexts, type Phase, type Side } from './context';
import { Edits, type Held } from './edits';
import { after, LONG_REST, Turns } from './turns';

export interface RunSettings {
  readonly places: Places;
  readonly redact: Redact | undefined;
  readonly classes: readonly AnyClass[];
  readonly timeout: number;
}

/** What reading a key of a stand-in gives where that is a method. */
export const METHOD = Symbol('method');

const POLL = 2;

export abstract class Session {
  phase: Phase = 'running';
  /** The first departure or refusal. It is the result of the run, whatever the code does with it. */
  failure: Error | undefined;
  /** How the function ended, and the step that says so. */
  ending: Ending | undefined;
  outcome: Step | undefined;
  readonly cast = new Cast((party) => this.welcome(party));
  readonly edits = new Edits(this.cast);
  readonly turns = new Turns();
  readonly background = new Background(this);
  readonly classes = new Classes((base) => this.imitate(base));
  readonly redaction: Redaction;
  readonly undos: (() => void)[] = [];
  /** Called once, when the run has passed or failed. */
  conclude: () => void = () => {};
  private readonly scope = currentScope();
  private readonly sides: Record<Side, Context> = {
    code: { run: this, side: 'code' },
    world: { run: this, side: 'world' },
  };

  constructor(readonly settings: RunSettings) {
    this.redaction = new Redaction(settings.redact, settings.places);
    for (const type of settings.classes) this.classes.add(type);
  }

  protected abstract perform(use: Use): Ending;
  /** Reads a key of a stand-in. */
  abstract read(party: Party, key: Key, use: Use): Ending | typeof METHOD;
  /** The function has returned or thrown. */
  protected abstract finish(ending: Ending): void;
  /** Whether a real collaborator is at work for the code. */
  protected isWorldBusy(): boolean {
    return false;
  }
  /** The edit that the recording has next. It is compared even where this run has seen no change. */
  protected expectedEdit(): Held | undefined {
    return undefined;
  }
  /** Learns of each party before anything is done to it. */
  protected welcome(_party: Party): void {}
  /** Learns of each class that is known by its name alone. */
  protected imitate(_base: object): void {}

  start(work: () => unknown, conclude: () => void): void {
    this.conclude = () => {
      this.conclude = () => {};
      conclude();
    };
    this.background.start();
    const { threw, value } = attempt(() => this.on('code', work));
    const result = this.on('code', () => (threw ? rejected(value) : resolved(value)));
    this.follow('code', result, (ending) => {
      this.ending = ending;
      if (this.phase !== 'running') return;
      this.guarded(() => {
        this.reportEdits();
        this.finish(ending);
      });
    });
  }

  follow(side: Side, promise: object, onSettled: (ending: Ending) => void): void {
    const report = (threw: boolean) => (value: unknown) => internally(() => onSettled({ threw, value }));
    this.on(side, () => whenSettled(promise, report(false), report(true)));
  }

  on<T>(side: Side, work: () => T): T {
    return contexts.run(this.sides[side], () => asUser(work));
  }

  /** Whether the call of `boundary`, on something changed in place, comes from the code under test. */
  claims(boundary: AnyFunction): boolean {
    if (activity.internal || this.phase === 'ended') return false;
    return internally(() => {
      const context = contexts.getStore();
      if (context !== undefined && context.run.phase !== 'ended') {
        if (context !== this.sides.code) return false;
        return this.phase === 'running' ? callerOf(boundary) !== 'loader' : callerOf(boundary) === 'project';
      }
      // A server that was started before the run calls the code in a context of its own.
      if (this.phase !== 'running' || this.isWorldBusy() || !currentScope().sees(this.scope)) return false;
      if (callerOf(boundary) !== 'project') return false;
      contexts.enterWith(this.sides.code);
      return true;
    });
  }

  use(use: Use, boundary: AnyFunction): unknown {
    const { threw, value } = internally(() => {
      if (this.phase !== 'running') throw usedAfterTheEnd(use.party.name, use.key, this.failure);
      if (use.kind === 'call' || use.kind === 'new') this.reportEdits();
      const ending = this.perform(use);
      if (!ending.threw && (use.kind === 'get' || use.kind === 'set'))
        this.edits.hold(use.party, use.key as Key, use.kind === 'get' ? ending.value : use.args[0]);
      return ending;
    }, boundary);
    if (threw) throw value;
    return value;
  }

  /** Makes a step of each change to a collaborator's data, since the next call may depend on it. */
  protected reportEdits(): void {
    this.edits.look('code');
    while (this.failure === undefined) {
      const held = this.edits.take(this.expectedEdit());
      if (held === undefined) return;
      this.perform({ kind: 'set', party: held.party, key: held.key, args: [held.value], isEdit: true, perform() {} });
    }
  }

  /** The step for a use, without its values. */
  stepFor({ kind, party, key }: Pick<Use, 'kind' | 'party' | 'key'>): Step {
    return { kind, target: party.name, member: key === undefined ? undefined : writeKey(key, this.settings.places) };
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
  protected concludeAtRest(): void {
    let isLate = false;
    const cancel = after(this.settings.timeout, () => {
      isLate = true;
    });
    const check = (): void =>
      this.turns.atRest(LONG_REST, () => {
        const isBusy = this.isWorldBusy() || this.background.hasTimerWithin(this.settings.timeout);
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
    this.background.stop();
    for (const undo of this.undos.splice(0).reverse()) undo();
  }
}
