// Records the reading of fields and methods, which runs no code of a collaborator's.
import { isObject, type Key } from '../../base/builtins';
import { isClass } from '../../base/reflection';
import { memberId, type Step } from '../format/steps';
import type { Ending, Use } from '../run/cast';
import { node } from '../values/tree';
import type { Desk } from './desk';

export class Reads {
  /** The first read of each method. It stays only if no call follows, since a replay knows a method by its calls. */
  private readonly methods = new Map<string, Step>();

  constructor(private readonly desk: Desk) {}

  field(use: Use): Ending {
    const { desk } = this;
    const { border, scribe } = desk;
    const real = { threw: false, value: use.perform([], undefined) };
    const value = border.twins.carry(real.value, 'code');
    const step: Step = { ...desk.session.stepFor(use), timing: desk.timing() };
    const isData = isObject(value) && scribe.knows(value);
    const repeat = (first: Step) => (isData ? node({ $ref: scribe.idOf(value) }) : first.returns);
    const isFirst = desk.fields.read(use.party, use.key as Key, real.value, step, repeat) === 'first';
    desk.add(step, isFirst);
    return isFirst ? desk.answer(step, real, desk.encoderFor(step), use.key) : { threw: false, value };
  }

  /** A function that has more to it than being called, such as a class, gets a stand-in of its own. */
  isMethod(value: unknown): boolean {
    const { border, session } = this.desk;
    if (typeof value !== 'function' || session.cast.find(value) || border.unwrapped(value) !== value) return false;
    return !border.belongings.has(value) && !isClass(value) && Object.keys(value).length === 0;
  }

  method(use: Use): void {
    const step: Step = { ...this.desk.session.stepFor(use), constant: true, returns: node({ $method: true }) };
    if (!this.methods.has(memberId(step))) this.methods.set(memberId(step), this.desk.add(step));
  }

  called(call: Step): void {
    const read = this.methods.get(memberId(call));
    if (read) this.desk.fields.dropped.add(read);
  }
}
