// Lets the real collaborators run, and writes down what passes between them and the code.
import { types } from 'node:util';
import { internally } from '../../base/activity';
import { type AnyFunction, apply, isObject, type Key, whenSettled } from '../../base/builtins';
import { findDescriptor, isAccessor, isClass, sourceOf } from '../../base/reflection';
import { isProbe } from '../../mocks/probes';
import { duringStep } from '../../report/characterize';
import type { Step, Timing } from '../recording/steps';
import { attempt, type Ending, type Party, type Use } from '../run/cast';
import { contexts, type Side } from '../run/context';
import { encodeEnding } from '../run/given';
import { METHOD, Session } from '../run/session';
import { commonMember } from '../run/stand-in';
import { headline } from '../show/text';
import type { Encoder } from '../values/encode';
import { writeKey } from '../values/keys';
import { kindOf } from '../values/kinds';
import { node, Path } from '../values/tree';
import { Border, type Callee } from './border';
import { Fields } from './fields';
import { keptFields } from './kept-fields';
import { Pending } from './pending';
import { Scribe } from './scribe';
import { Tape } from './tape';

export class Recorder extends Session {
  private readonly fields = new Fields();
  /** Hears of each time that one side has run. */
  onTurn: (ran: Side) => void = () => {};
  private readonly tape = new Tape();
  private readonly pending = new Pending(this.turns);
  private readonly border: Border = new Border(this, {
    callBack: (callee, self, args) => this.callBack(callee, self, args),
    settled: (name, ending, deliver) => this.settled(name, ending, deliver),
    promised: (name) => this.pending.expect(name),
  });
  private readonly scribe = new Scribe(this, this.border, (name, promise) => this.follow(name, promise));
  /** The read of each method that has not been called. A replay knows the others by their calls. */
  private readonly methodReads = new Map<string, Step | undefined>();
  private readonly calledParties: Party[] = [];
  private side: Side = 'code';

  override start(work: () => unknown, conclude: () => void): void {
    this.background.onCallback = (side) => this.guarded(() => this.turnTo(side));
    super.start(work, conclude);
  }

  /** The recording's steps. Ask once, before the collaborators are put back. */
  cut(): Step[] {
    this.fields.settle();
    return this.tape.cut(this.fields.dropped, this.redaction);
  }

  read(party: Party, key: Key, use: Use): Ending | typeof METHOD {
    const real = party.real as object;
    const descriptor = findDescriptor(real, key);
    const isOpaque = types.isProxy(real);
    const isField = !isAccessor(descriptor);
    const found = isField ? attempt(() => this.on('world', () => use.perform([], undefined))) : undefined;
    if (found === undefined || found.threw) return this.perform(use);
    const common = descriptor === undefined ? commonMember(party, key) : undefined;
    if (common) return { threw: false, value: common.value };
    if (found.value === undefined && (typeof key === 'symbol' || isProbe(key))) return found;
    if (!this.isMethod(found.value)) return this.perform({ ...use, isField: !isOpaque, perform: () => found.value });
    const step: Step = { ...this.stepFor(use), constant: true, returns: node({ $method: true }) };
    if (!this.methodReads.has(identify(step))) this.methodReads.set(identify(step), this.add(step));
    return METHOD;
  }

  protected perform(use: Use): Ending {
    this.turnTo('code');
    if (use.isField && use.kind === 'get') return this.readField(use);
    const step = this.add({ ...this.stepFor(use), timing: this.codeTiming() });
    if (use.kind === 'call') this.dropMethodRead(step);
    this.write(step, () => {
      step.args = this.scribe.given().args(use.args, use.kind === 'set' ? use.key : undefined);
    });
    const call = this.pending.begin(step, use, this.scribe.watch.seal());
    const args = use.args.map((argument) => this.border.twins.carry(argument, 'world'));
    const self = this.cast.find(use.self)?.real ?? use.self;
    this.calledParties.push(use.party);
    this.turnTo('world');
    const real = this.tape.inside(step, () => attempt(() => this.on('world', () => use.perform(args, self))));
    const encoder = this.resume(step);
    this.calledParties.pop();
    if (use.kind === 'new' && !real.threw) this.admitInstance(real.value as object);
    const ending = this.answer(step, real, encoder, use.kind === 'get' ? use.key : undefined);
    this.pending.end(call);
    return ending;
  }

  protected finish(ending: Ending): void {
    const step = this.add({ kind: 'outcome', target: '', timing: this.codeTiming() });
    this.turnTo('code');
    this.write(step, () => {
      Object.assign(step, this.scribe.given(true).ending(ending));
      step.fields = keptFields(this, step);
    });
    this.outcome = step;
    this.turns.mark();
    this.concludeAtRest();
  }

  protected override welcome(party: Party): void {
    if (!types.isProxy(party.real)) this.fields.meet(party);
  }

  protected isWorldBusy(): boolean {
    return this.pending.isBusy;
  }

  /** Past a limit the code is stopped, since it may never stop by itself. */
  private add(step: Step, counts = true): Step {
    try {
      return this.tape.add(step, counts);
    } catch (error) {
      this.fail(error as Error);
      this.conclude();
      throw error;
    }
  }

  /** After a refusal the run goes on unrecorded, so that the code can close what it has opened. */
  private write(step: Step, work: () => void): void {
    try {
      if (this.failure === undefined) work();
    } catch (error) {
      this.fail(duringStep(error as Error, headline(step)));
    }
  }

  private codeTiming(): Timing | undefined {
    return this.tape.parent === undefined && this.turns.timing === 'later' ? 'later' : undefined;
  }

  private turnTo(side: Side): void {
    if (side === this.side) return;
    const ran = this.side;
    this.side = side;
    this.border.twins.keepUpWith(ran);
    this.scribe.watch.look(ran);
    this.onTurn(ran);
  }

  /** The code is about to go on. The step learns what the world has changed meanwhile. */
  private resume(step: Step): Encoder {
    this.turnTo('code');
    this.fields.check(this.calledParties);
    const encoder = this.scribe.answers(() => headline(step));
    this.write(step, () => {
      step.changes = this.scribe.changes(encoder);
    });
    return encoder;
  }

  private answer(step: Step, real: Ending, encoder: Encoder, key?: Key): Ending {
    const ending = { threw: real.threw, value: this.border.twins.carry(real.value, 'code') };
    const encode = (value: unknown, root: Path) =>
      encoder.encode(value, key === undefined ? root : new Path(String(step.target)).to(key));
    this.write(step, () => Object.assign(step, encodeEnding(ending, encode)));
    this.scribe.watch.seal()();
    if (step.kind !== 'get') this.turns.mark();
    return ending;
  }

  private readField(use: Use): Ending {
    const real = { threw: false, value: use.perform([], undefined) };
    const value = this.border.twins.carry(real.value, 'code');
    const step: Step = { ...this.stepFor(use), timing: this.codeTiming() };
    const isData = isObject(value) && this.scribe.knows(value);
    const repeat = (first: Step) => (isData ? node({ $ref: this.scribe.idOf(value) }) : first.returns);
    const isFirst = this.fields.read(use.party, use.key as Key, real.value, step, repeat) === 'first';
    this.add(step, isFirst);
    return isFirst
      ? this.answer(
          step,
          real,
          this.scribe.answers(() => headline(step)),
          use.key,
        )
      : { threw: false, value };
  }

  /** A function that has more to it than being called, such as a class, gets a stand-in of its own. */
  private isMethod(value: unknown): boolean {
    if (typeof value !== 'function' || this.cast.find(value) || this.border.unwrapped(value) !== value) return false;
    return !this.border.belongings.has(value) && !isClass(value) && Object.keys(value).length === 0;
  }

  private dropMethodRead(call: Step): void {
    const read = this.methodReads.get(identify(call));
    if (read) this.fields.dropped.add(read);
  }

  /** What a collaborator class makes is a collaborator, even if it is a map, or has no method. A date is a value. */
  private admitInstance(instance: object): void {
    if (!this.cast.find(instance) && kindOf(instance).tag !== '$date') this.border.admit(instance);
  }

  private callBack({ fn, holder, key }: Callee, self: unknown, realArgs: unknown[]): Ending {
    const { border, scribe, tape, turns } = this;
    const isCodeRunning = contexts.getStore()?.side === 'code';
    const timing = isCodeRunning ? 'inline' : turns.timing;
    const isInCall = tape.parent !== undefined && tape.parent.kind !== 'callback';
    const step = this.add({
      kind: 'callback',
      target: '',
      timing: isInCall || timing === 'later' ? undefined : timing,
    });
    const isListener = this.pending.calledBack(fn);
    this.write(step, () => {
      step.target = holder ? scribe.idOf(holder) : (scribe.name(fn).$function as string);
      step.member = key === undefined ? undefined : writeKey(key, this.settings.places);
      step.listener = isListener || undefined;
    });
    const encoder = this.resume(step);
    const that = holder ?? (self !== globalThis && usesThis(fn) ? border.twins.carry(self, 'code') : undefined);
    const args = realArgs.map((argument) => border.twins.carry(argument, 'code'));
    this.write(step, () => {
      if (holder === undefined && that !== undefined) step.this = encoder.encode(that, new Path('this'));
      step.args = args.map((argument, index) => encoder.encode(argument, new Path('args').to(index)));
    });
    scribe.watch.seal()();
    const ending = tape.inside(step, () => attempt(() => this.on('code', () => apply(fn, that, args))));
    if (ending.threw || !isListener) this.write(step, () => Object.assign(step, scribe.given().ending(ending)));
    scribe.watch.seal()();
    const value = border.twins.carry(ending.value, 'world');
    this.turnTo(isCodeRunning ? 'code' : 'world');
    turns.mark();
    return { threw: ending.threw, value };
  }

  private settled(name: string, real: Ending, deliver: (ending: Ending) => void): void {
    const timing = this.turns.timing === 'later' ? undefined : 'soon';
    this.pending.queue(name, () => {
      const step =
        this.phase === 'running' ? this.guarded(() => this.add({ kind: 'settle', target: name, timing })) : undefined;
      deliver(step ? this.answer(step, real, this.resume(step)) : real);
    });
  }

  /** Follows a promise of the code's, whose result a collaborator may use. */
  private follow(name: string, promise: object): void {
    const complete = (threw: boolean) => (value: unknown) =>
      internally(() => {
        if (this.phase !== 'running') return;
        const step = this.guarded(() => this.add({ kind: 'complete', target: name, timing: this.codeTiming() }));
        if (step) this.write(step, () => Object.assign(step, this.scribe.given().ending({ threw, value })));
        this.scribe.watch.seal()();
        this.turns.mark();
      });
    this.on('code', () => whenSettled(promise, complete(false), complete(true)));
  }
}

/** An arrow has no `this` of its own, and a bound function has its own already. */
function usesThis(fn: AnyFunction): boolean {
  const source = sourceOf(fn);
  return /\bthis\b/.test(source) && !/^(async\s*)?(\(|[\w$]+\s*=>)/.test(source);
}

function identify({ target, member }: Step): string {
  return JSON.stringify([target, member]);
}
