// Lets the real collaborators run, and writes down what passes between them and the code.
import { types } from 'node:util';
import type { Key } from '../../base/builtins';
import { findDescriptor, isAccessor, tagOf } from '../../base/reflection';
import type { Step } from '../format/steps';
import { pathOfResult } from '../run/code-encoder';
import { attempt, type Collaborator, type Interaction, type Result } from '../run/collaborators';
import { commonMember, isProbedKey } from '../run/common-members';
import { blobInternals } from '../run/messages';
import { METHOD, Session } from '../run/session';
import { isUnique } from '../values/keys';
import { kindOf } from '../values/kinds';
import { Events } from './events';
import { Membrane } from './membrane';
import { outcomeFields } from './outcome-fields';
import { PendingAnswers } from './pending-answers';
import { Reads } from './reads';
import { StepWriter } from './step-writer';
import { ValueSerializer } from './value-serializer';

export class Recorder extends Session {
  readonly runsReal = true;
  private readonly pending = new PendingAnswers(this.turns);
  private readonly membrane: Membrane = new Membrane(this, {
    callBack: (callee, self, args) => this.events.callBack(callee, self, args),
    settled: (name, result, deliver) => this.events.settled(name, result, deliver),
    promised: (name) => this.pending.expect(name),
  });
  private readonly serializer: ValueSerializer = new ValueSerializer(this, this.membrane, (name, promise) =>
    this.follow('code', promise, (result) => this.events.completed(name, result)),
  );
  readonly writer = new StepWriter(this, this.membrane, this.serializer);
  private readonly events = new Events(this.writer, this.pending);
  private readonly reads = new Reads(this.writer);

  override start(work: () => unknown, conclude: () => void): void {
    this.asyncWork.onCallback = (side) => this.guarded(() => this.writer.switchTo(side));
    super.start(work, conclude);
  }

  /** The steps to write. Call it once, before the collaborators are restored. */
  finalSteps(): Step[] {
    const { fields, log } = this.writer;
    fields.markConstants();
    if (this.outcome && !this.isVersion1) this.outcome.unfinished = this.asyncWork.mayGoOn() || undefined;
    return log.finalSteps(fields.dropped, this.redaction);
  }

  read(collaborator: Collaborator, key: Key, interaction: Interaction): Result | typeof METHOD {
    // Node would pass the stand-in for the Blob's handle to native code, which ends the process.
    if (isUnique(key) && /^(Blob|File)$/.test(tagOf(collaborator.real))) {
      this.fail(blobInternals(collaborator.name));
      return { threw: true, value: this.failure };
    }
    const descriptor = findDescriptor(collaborator.real as object, key);
    if (isAccessor(descriptor)) return this.perform(interaction);
    const found = attempt(() => this.on('collaborators', () => interaction.perform([], undefined)));
    if (found.threw) return this.perform(interaction);
    const common = descriptor === undefined ? commonMember(collaborator, key) : undefined;
    if (common) return { threw: false, value: common.value };
    if (found.value === undefined && isProbedKey(key)) return found;
    if (!this.reads.isMethod(found.value)) {
      return this.perform({ ...interaction, isField: !types.isProxy(collaborator.real), perform: () => found.value });
    }
    this.reads.method(interaction);
    return METHOD;
  }

  protected perform(interaction: Interaction): Result {
    const { writer, serializer } = this;
    writer.switchTo('code');
    if (interaction.isField && interaction.kind === 'get') return this.reads.field(interaction);
    const step = writer.add({ ...this.stepFor(interaction), timing: writer.timing(), edit: interaction.isEdit });
    if (interaction.kind === 'call') this.reads.called(step);
    writer.write(step, () => ({ args: serializer.codeEncoder().args(interaction) }));
    if (interaction.isEdit) {
      serializer.watcher.endBatch();
      return { threw: false, value: undefined };
    }
    const call = this.pending.begin(step, interaction, serializer.watcher.hold());
    const args = interaction.args.map((argument) => this.membrane.copies.carry(argument, 'collaborators'));
    const self = this.collaborators.find(interaction.self)?.real ?? interaction.self;

    writer.called.push(interaction.collaborator);
    writer.switchTo('collaborators');
    const real = writer.log.inside(step, () =>
      attempt(() => this.on('collaborators', () => interaction.perform(args, self))),
    );
    const encoder = writer.resume(step);
    writer.called.pop();

    if (interaction.kind === 'new' && !real.threw) this.addInstance(real.value as object);
    const result = writer.answer(step, real, encoder, pathOfResult(interaction));
    this.pending.end(call);
    return result;
  }

  protected finish(result: Result): void {
    const { writer } = this;
    const step = writer.add({ kind: 'outcome', target: '', timing: writer.timing() });
    writer.switchTo('code');
    writer.result(step, result, true);
    writer.write(step, () => ({ fields: outcomeFields(this, step) }));
    this.outcome = step;
    this.bodies.readNodeStreams();
    this.turns.mark();
    this.concludeWhenIdle();
  }

  protected override reportEdits(): void {
    this.writer.switchTo('code');
    this.writer.onSideRan('code');
    super.reportEdits();
  }

  protected override onNewCollaborator(collaborator: Collaborator): void {
    if (!types.isProxy(collaborator.real)) this.writer.fields.meet(collaborator);
  }

  protected override isCollaboratorBusy(): boolean {
    return this.pending.isBusy;
  }

  /** What a collaborator class makes is a collaborator, even if it is a map, or has no method. A date is a value. */
  private addInstance(instance: object): void {
    if (!this.collaborators.find(instance) && kindOf(instance).tag !== '$date') this.membrane.createStandIn(instance);
  }
}
