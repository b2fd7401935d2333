// Plays the recorded events of a replay: calls the code back, and settles promises.
import { type AnyFunction, apply } from '../../base/builtins';
import { findDescriptor } from '../../base/reflection';
import type { Step, Timing } from '../format/steps';
import { attempt, type Result } from '../run/collaborators';
import type { Session } from '../run/session';
import { decode } from '../values/decode';
import { readKey } from '../values/keys';
import { type Bindings, MissingBinding } from './bindings';
import type { Cursor } from './cursor';

export class EventPlayer {
  constructor(
    private readonly session: Session,
    private readonly cursor: Cursor,
    private readonly bindings: Bindings,
  ) {}

  /** Delivers the next event, and the callbacks that came with no microtask between. */
  deliverRun(): void {
    do this.deliver(this.cursor.head as Step);
    while (this.isNextCallback(['sync']));
  }

  /** Delivers the callbacks that come before the code's next step, whenever that is. */
  deliverOverdue(timings: Timing[]): void {
    while (this.isNextCallback(timings)) this.deliverRun();
  }

  /** Delivers the callbacks that are next inside the running step. */
  deliverNested(): void {
    const { cursor, session } = this;
    while (session.failure === undefined && cursor.head?.kind === 'callback') this.deliver(cursor.head);
  }

  private isNextCallback(timings: Timing[]): boolean {
    const { head } = this.cursor;
    return head?.kind === 'callback' && timings.includes(head.timing as Timing);
  }

  private deliver(event: Step): void {
    const { bindings, cursor, session } = this;
    cursor.checkUnknownRead();
    bindings.change(event);
    if (event.kind === 'callback') this.callBack(event);
    else {
      const result = bindings.result(event);
      cursor.advance();
      session.on('code', () => bindings.deferred(event.target as string).settle(result));
    }
  }

  private callBack(recorded: Step): void {
    const { bindings, cursor, session } = this;
    const [fn, self] = this.calleeOf(recorded);
    const args = (recorded.args ?? []).map((argument) => decode(argument, bindings));
    cursor.advance();
    const call = (): Result => attempt(() => session.on('code', () => apply(fn, self, args)));
    const actual = cursor.open.has(recorded)
      ? this.endOf(recorded, call())
      : cursor.inside(recorded, () => {
          const result = call();
          this.deliverNested();
          const end = this.endOf(recorded, result);
          if (cursor.head) throw cursor.departure({ recorded: cursor.head, actual: end });
          return end;
        });
    const difference = bindings.compare(recorded, actual);
    if (difference) throw cursor.departure({ recorded, actual, difference });
  }

  private endOf({ kind, target, member, args, listener }: Step, result: Result): Step {
    if (this.session.failure) throw this.session.failure;
    return {
      kind,
      target,
      member,
      args,
      ...(listener && !result.threw ? {} : this.bindings.codeEncoder().result(result)),
    };
  }

  private calleeOf({ target, member, this: self }: Step): [AnyFunction, unknown] {
    const { bindings } = this;
    if (typeof target === 'string') return [bindings.codeFunction(target), decode(self, bindings)];
    const holder = bindings.object(target);
    const key = readKey(member as string, bindings.markers);
    const method = key === 'constructor' ? undefined : findDescriptor(holder, key)?.value;
    if (typeof method !== 'function')
      throw new MissingBinding(`a method ${String(key)} on the object that the code gave`);
    return [method, holder];
  }
}
