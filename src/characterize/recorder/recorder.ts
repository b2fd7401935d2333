// Lets the real collaborators run, and writes down what passes between them and the code.
import { types } from 'node:util';
import type { Key } from '../../base/builtins';
import { findDescriptor, isAccessor } from '../../base/reflection';
import type { Step } from '../format/steps';
import { attempt, type Ending, type Party, type Use } from '../run/cast';
import { commonMember, isAskedOfAnything } from '../run/common-members';
import { METHOD, Session } from '../run/session';
import { kindOf } from '../values/kinds';
import { Border } from './border';
import { Desk } from './desk';
import { Events } from './events';
import { keptFields } from './kept-fields';
import { Pending } from './pending';
import { Reads } from './reads';
import { Scribe } from './scribe';

export class Recorder extends Session {
  private readonly pending = new Pending(this.turns);
  private readonly border: Border = new Border(this, {
    callBack: (callee, self, args) => this.events.callBack(callee, self, args),
    settled: (name, ending, deliver) => this.events.settled(name, ending, deliver),
    promised: (name) => this.pending.expect(name),
  });
  private readonly scribe: Scribe = new Scribe(this, this.border, (name, promise) =>
    this.follow('code', promise, (ending) => this.events.completed(name, ending)),
  );
  readonly desk = new Desk(this, this.border, this.scribe);
  private readonly events = new Events(this.desk, this.pending);
  private readonly reads = new Reads(this.desk);

  override start(work: () => unknown, conclude: () => void): void {
    this.background.onCallback = (side) => this.guarded(() => this.desk.turnTo(side));
    super.start(work, conclude);
  }

  /** The recording's steps. Ask once, before the collaborators are put back. */
  cut(): Step[] {
    const { fields, tape } = this.desk;
    fields.settle();
    return tape.cut(fields.dropped, this.redaction);
  }

  read(party: Party, key: Key, use: Use): Ending | typeof METHOD {
    const descriptor = findDescriptor(party.real as object, key);
    if (isAccessor(descriptor)) return this.perform(use);
    const found = attempt(() => this.on('world', () => use.perform([], undefined)));
    if (found.threw) return this.perform(use);
    const common = descriptor === undefined ? commonMember(party, key) : undefined;
    if (common) return { threw: false, value: common.value };
    if (found.value === undefined && isAskedOfAnything(key)) return found;
    if (!this.reads.isMethod(found.value)) {
      return this.perform({ ...use, isField: !types.isProxy(party.real), perform: () => found.value });
    }
    this.reads.method(use);
    return METHOD;
  }

  protected perform(use: Use): Ending {
    const { desk, scribe } = this;
    desk.turnTo('code');
    if (use.isField && use.kind === 'get') return this.reads.field(use);
    const step = desk.add({ ...this.stepFor(use), timing: desk.timing(), edit: use.isEdit });
    if (use.kind === 'call') this.reads.called(step);
    desk.write(step, () => ({ args: scribe.given().args(use) }));
    if (use.isEdit) {
      scribe.watch.seal();
      return { threw: false, value: undefined };
    }
    const call = this.pending.begin(step, use, scribe.watch.hold());
    const args = use.args.map((argument) => this.border.twins.carry(argument, 'world'));
    const self = this.cast.find(use.self)?.real ?? use.self;

    desk.called.push(use.party);
    desk.turnTo('world');
    const real = desk.tape.inside(step, () => attempt(() => this.on('world', () => use.perform(args, self))));
    const encoder = desk.resume(step);
    desk.called.pop();

    if (use.kind === 'new' && !real.threw) this.admitInstance(real.value as object);
    const ending = desk.answer(step, real, encoder, use.kind === 'get' ? use.key : undefined);
    this.pending.end(call);
    return ending;
  }

  protected finish(ending: Ending): void {
    const { desk } = this;
    const step = desk.add({ kind: 'outcome', target: '', timing: desk.timing() });
    desk.turnTo('code');
    desk.result(step, ending, true);
    desk.write(step, () => ({ fields: keptFields(this, step) }));
    this.outcome = step;
    this.turns.mark();
    this.concludeAtRest();
  }

  protected override reportEdits(): void {
    this.desk.turnTo('code');
    this.desk.onTurn('code');
    super.reportEdits();
  }

  protected override welcome(party: Party): void {
    if (!types.isProxy(party.real)) this.desk.fields.meet(party);
  }

  protected override isWorldBusy(): boolean {
    return this.pending.isBusy;
  }

  /** What a collaborator class makes is a collaborator, even if it is a map, or has no method. A date is a value. */
  private admitInstance(instance: object): void {
    if (!this.cast.find(instance) && kindOf(instance).tag !== '$date') this.border.admit(instance);
  }
}
