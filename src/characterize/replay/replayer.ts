// Plays the collaborators' part from a recording, and checks the code's part against it.
import { internally } from '../../base/activity';
import { type AnyFunction, apply, type Key, whenSettled } from '../../base/builtins';
import { findDescriptor } from '../../base/reflection';
import { isProbe } from '../../mocks/probes';
import { type Departure, departure, type Whereabouts } from '../../report/departure';
import { isEvent, type Step } from '../recording/steps';
import { attempt, type Ending, type Party, type Use } from '../run/cast';
import { METHOD, type RunSettings, Session } from '../run/session';
import { commonMember } from '../run/stand-in';
import { after, afterMicrotask, afterTick, LONG_REST } from '../run/turns';
import { decode } from '../values/decode';
import { readKey } from '../values/keys';
import { isNode } from '../values/tree';
import { differenceInArgs, differenceInEnding, isSameAction } from './agreement';
import { Bindings, Unbound } from './bindings';
import { Script } from './script';

/** How long a step may take that came after a wait of the code's own when it was recorded. */
const OWN_WAIT = 30_000;
const LINGER_POLL = 20;

export class Replayer extends Session {
  /** Hears of each error class that had to be imitated. */
  onImitatedError: () => void = () => {};
  private readonly bindings: Bindings;
  private readonly script: Script;
  private readonly constants = new Map<Step, Ending>();
  /** The read of a member that the recording does not know. If a call follows, that is what is reported. */
  private strayRead: Step | undefined;
  private cancelWait = (): void => {};
  private hasStalled = false;

  constructor(
    settings: RunSettings,
    private readonly source: Whereabouts,
  ) {
    super(settings);
    const { steps } = source.recording;
    this.bindings = new Bindings(this, steps, (name, promise) => this.follow(name, promise));
    this.script = new Script(steps, (constant) => this.constant(constant));
  }

  override start(work: () => unknown, conclude: () => void): void {
    super.start(work, conclude);
    this.guarded(() => this.proceed());
  }

  read(party: Party, key: Key, use: Use): Ending | typeof METHOD {
    const step = this.stepFor(use);
    const constant = this.script.constant(step);
    const role = this.script.roleOf(step);
    if (constant ? isNode(constant.returns) && constant.returns.$method : role === 'method') return METHOD;
    if (constant || role) return this.perform(use);
    const common = commonMember(party, key);
    if (common || typeof key === 'symbol' || isProbe(key)) return { threw: false, value: common?.value };
    this.strayRead ??= step;
    afterMicrotask(() => this.guarded(() => this.checkStrayRead()));
    return METHOD;
  }

  override fail(error: Error): void {
    super.fail(error instanceof Unbound ? this.departure({ recorded: this.script.head, lacks: error.message }) : error);
    this.cancelWait();
    // The code gets the time to catch the error and finish.
    this.turns.atRest(LONG_REST, () => this.conclude());
  }

  /** What the code has left running must not find the real collaborators. */
  override end(): void {
    this.cancelWait();
    let mayGoOn = !this.hasStalled;
    const check = (): void => {
      const isLeft = this.background.hasTimers() || (mayGoOn && this.ending === undefined);
      if (isLeft) after(LINGER_POLL, check, false);
      else this.restore();
    };
    this.phase = 'lingering';
    const giveUp = (): void => {
      mayGoOn = false;
    };
    if (this.ending === undefined) after(this.settings.timeout, giveUp, false);
    check();
  }

  protected perform(use: Use): Ending {
    const ending = this.failure ? undefined : this.guarded(() => this.play(use));
    return this.failure || !ending ? { threw: true, value: this.failure } : ending;
  }

  protected finish(ending: Ending): void {
    if (this.failure) return;
    const actual: Step = { kind: 'outcome', target: '', ...this.bindings.given(true).ending(ending) };
    this.outcome = this.take(actual, (recorded) => differenceInEnding(recorded, actual, this.bindings));
    this.proceed();
  }

  protected isWorldBusy(): boolean {
    return false;
  }

  protected override imitate(_name: string, base: object): void {
    if (base === Error.prototype || base instanceof Error) this.onImitatedError();
  }

  private play(use: Use): Ending {
    const { bindings, script } = this;
    const actual = this.stepFor(use);
    const constant = use.kind === 'get' ? script.constant(actual) : undefined;
    if (constant) return this.constant(constant);
    if (use.kind === 'call' && isSameAction(this.strayRead, { ...actual, kind: 'get' })) this.strayRead = undefined;
    actual.args = bindings.given().args(use.args, use.kind === 'set' ? use.key : undefined);
    const step = this.take(actual, (recorded) => differenceInArgs(recorded, actual, bindings));
    script.inside(step, () => {
      for (let callback = script.head; callback !== undefined; callback = script.head) this.deliver(callback);
    });
    bindings.change(step);
    const ending = bindings.ending(step);
    this.proceed();
    return ending;
  }

  private constant(step: Step): Ending {
    if (!this.constants.has(step)) this.constants.set(step, this.bindings.ending(step));
    return this.constants.get(step) as Ending;
  }

  /** The next step, which must be `actual`. */
  private take(actual: Step, differ: (recorded: Step) => Departure['difference']): Step {
    const { script } = this;
    this.checkStrayRead();
    // When these came is a matter of microtasks, of which a refactoring may have more or fewer.
    const overdue = this.turns.timing === 'sync' ? ['inline'] : ['inline', 'soon'];
    while (script.head?.kind === 'callback' && overdue.includes(script.head.timing as string)) this.deliverRun();
    const recorded = script.head;
    if (!isSameAction(recorded, actual)) throw this.departure({ recorded, actual });
    const difference = differ(recorded);
    if (difference) throw this.departure({ recorded, actual, difference });
    script.advance();
    return recorded;
  }

  private checkStrayRead(): void {
    if (this.strayRead) throw this.departure({ recorded: this.script.head, actual: this.strayRead });
  }

  private departure(facts: Departure): Error {
    return departure(this.source, { ...facts, inside: this.openCallbacks.at(-1) });
  }

  private readonly openCallbacks: Step[] = [];

  /** Schedules what the world does next, or waits for the code. */
  private proceed(): void {
    const { script, turns } = this;
    turns.mark();
    if (script.isNested || this.failure) return;
    this.cancelWait();
    const { head } = script;
    if (head === undefined) return void this.concludeAtRest();
    if (!isEvent(head)) {
      const wait = Math.max(this.settings.timeout, head.timing === 'later' ? OWN_WAIT : 0);
      this.cancelWait = after(wait, () => {
        this.hasStalled = true;
        this.fail(this.departure({ recorded: head, waited: wait }));
      });
      return;
    }
    const deliver = (): void =>
      this.guarded(() => {
        if (this.failure || this.phase !== 'running' || script.head !== head) return;
        this.deliverRun();
        this.proceed();
      });
    if (head.timing !== 'sync') return void turns.atRest((head.timing ?? 'later') === 'later' ? LONG_REST : 1, deliver);
    afterMicrotask(deliver);
    afterTick(deliver);
  }

  /** Delivers the next event, and the callbacks that came with no microtask between. */
  private deliverRun(): void {
    const { script } = this;
    do this.deliver(script.head as Step);
    while (script.head?.kind === 'callback' && script.head.timing === 'sync');
  }

  private deliver(event: Step): void {
    const { bindings, script } = this;
    this.checkStrayRead();
    bindings.change(event);
    if (event.kind === 'settle') {
      const ending = bindings.ending(event);
      script.advance();
      this.on('code', () => bindings.deferred(event.target as string).settle(ending));
      return;
    }
    const [fn, self] = this.calleeOf(event);
    const args = (event.args ?? []).map((argument) => decode(argument, bindings));
    script.advance();
    this.openCallbacks.push(event);
    const ending = script.inside(event, () => {
      const ending = attempt(() => this.on('code', () => apply(fn, self, args)));
      while (!this.failure && script.head?.kind === 'callback') this.deliver(script.head);
      if (this.failure) throw this.failure;
      if (script.head) throw this.departure({ recorded: script.head, actual: this.endOf(event, ending) });
      return ending;
    });
    this.openCallbacks.pop();
    const actual = this.endOf(event, ending);
    const difference = differenceInEnding(event, actual, bindings);
    if (difference) throw this.departure({ recorded: event, actual, difference });
  }

  private endOf(callback: Step, ending: Ending): Step {
    const { kind, target, member, args } = callback;
    return {
      kind,
      target,
      member,
      args,
      ...(callback.listener && !ending.threw ? {} : this.bindings.given().ending(ending)),
    };
  }

  private calleeOf({ target, member, this: self }: Step): [AnyFunction, unknown] {
    const { bindings } = this;
    if (typeof target === 'string') return [bindings.belonging(target), decode(self, bindings)];
    const holder = bindings.object(target);
    const key = readKey(member as string, bindings.places);
    const method = key === 'constructor' ? undefined : findDescriptor(holder, key)?.value;
    if (typeof method !== 'function') throw new Unbound(`a method ${String(key)} on the object that the code gave`);
    return [method, holder];
  }

  private follow(name: string, promise: object): void {
    const complete = (threw: boolean) => (value: unknown) =>
      internally(() =>
        this.guarded(() => {
          if (this.failure || this.phase !== 'running') return;
          const actual: Step = { kind: 'complete', target: name, ...this.bindings.given().ending({ threw, value }) };
          this.take(actual, (recorded) => differenceInEnding(recorded, actual, this.bindings));
          this.proceed();
        }),
      );
    this.on('code', () => whenSettled(promise, complete(false), complete(true)));
  }
}
