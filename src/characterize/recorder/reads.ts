// Records the reading of fields and methods, which runs no code of a collaborator's.
import { isObject, type Key } from '../../base/builtins';
import { isClass } from '../../base/reflection';
import { memberId, type Step } from '../format/steps';
import { pathOfResult } from '../run/code-encoder';
import type { Interaction, Result } from '../run/collaborators';
import { node } from '../values/tree';
import type { StepWriter } from './step-writer';

export class Reads {
  /** The first read of each method. It stays only if no call follows, since a replay knows a method by its calls. */
  private readonly methods = new Map<string, Step>();

  constructor(private readonly writer: StepWriter) {}

  field(interaction: Interaction): Result {
    const { writer } = this;
    const { membrane, serializer } = writer;
    const real = { threw: false, value: interaction.perform([], undefined) };
    const value = membrane.copies.carry(real.value, 'code');
    const step: Step = { ...writer.session.stepFor(interaction), timing: writer.timing() };
    const isData = isObject(value) && serializer.knows(value);
    const repeat = (first: Step) => (isData ? node({ $ref: serializer.idOf(value) }) : first.returns);
    const isFirst =
      writer.fields.read(interaction.collaborator, interaction.key as Key, real.value, step, repeat) === 'first';
    writer.add(step, isFirst);
    return isFirst
      ? writer.answer(step, real, writer.encoderFor(step), pathOfResult(interaction))
      : { threw: false, value };
  }

  /** A function that has more to it than being called, such as a class, gets a stand-in of its own. */
  isMethod(value: unknown): boolean {
    const { membrane, session } = this.writer;
    if (typeof value !== 'function' || session.collaborators.find(value) || membrane.unwrapped(value) !== value)
      return false;
    return !membrane.ownedByCode.has(value) && !isClass(value) && Object.keys(value).length === 0;
  }

  method(interaction: Interaction): void {
    const step: Step = {
      ...this.writer.session.stepFor(interaction),
      constant: true,
      returns: node({ $method: true }),
    };
    if (!this.methods.has(memberId(step))) this.methods.set(memberId(step), this.writer.add(step));
  }

  called(call: Step): void {
    const read = this.methods.get(memberId(call));
    if (read) this.writer.fields.dropped.add(read);
  }
}
