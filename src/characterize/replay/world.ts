// The collaborators' own moves in a replay: calling the code back, and settling promises.
import { type AnyFunction, apply } from '../../base/builtins';
import { findDescriptor } from '../../base/reflection';
import type { Step, Timing } from '../format/steps';
import { attempt, type Ending } from '../run/cast';
import type { Session } from '../run/session';
import { decode } from '../values/decode';
import { readKey } from '../values/keys';
import { differenceInEnding } from './agreement';
import { type Bindings, Unbound } from './bindings';
import type { Script } from './script';

export class World {
  constructor(
    private readonly session: Session,
    private readonly script: Script,
    private readonly bindings: Bindings,
  ) {}

  /** Delivers the next event, and the callbacks that came with no microtask between. */
  deliverRun(): void {
    do this.deliver(this.script.head as Step);
    while (this.isNextCallback(['sync']));
  }

  /** Delivers the callbacks that come before the code's next step, whenever that is. */
  deliverOverdue(timings: Timing[]): void {
    while (this.isNextCallback(timings)) this.deliverRun();
  }

  /** Delivers the callbacks that are next inside the running step. */
  deliverNested(): void {
    const { script, session } = this;
    while (session.failure === undefined && script.head?.kind === 'callback') this.deliver(script.head);
  }

  private isNextCallback(timings: Timing[]): boolean {
    const { head } = this.script;
    return head?.kind === 'callback' && timings.includes(head.timing as Timing);
  }

  private deliver(event: Step): void {
    const { bindings, script, session } = this;
    script.checkStrayRead();
    bindings.change(event);
    if (event.kind === 'callback') this.callBack(event);
    else {
      const ending = bindings.ending(event);
      script.advance();
      session.on('code', () => bindings.deferred(event.target as string).settle(ending));
    }
  }

  private callBack(recorded: Step): void {
    const { bindings, script, session } = this;
    const [fn, self] = this.calleeOf(recorded);
    const args = (recorded.args ?? []).map((argument) => decode(argument, bindings));
    script.advance();
    const call = (): Ending => attempt(() => session.on('code', () => apply(fn, self, args)));
    const actual = script.open.has(recorded)
      ? this.endOf(recorded, call())
      : script.inside(recorded, () => {
          const ending = call();
          this.deliverNested();
          const end = this.endOf(recorded, ending);
          if (script.head) throw script.departure({ recorded: script.head, actual: end });
          return end;
        });
    const difference = differenceInEnding(recorded, actual, bindings);
    if (difference) throw script.departure({ recorded, actual, difference });
  }

  private endOf({ kind, target, member, args, listener }: Step, ending: Ending): Step {
    if (this.session.failure) throw this.session.failure;
    return { kind, target, member, args, ...(listener && !ending.threw ? {} : this.bindings.given().ending(ending)) };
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
}
