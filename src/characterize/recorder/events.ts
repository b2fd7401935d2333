// Records callbacks, and the settling of promises.
import { type AnyFunction, apply, isObject } from '../../base/builtins';
import { sourceOf } from '../../base/reflection';
import type { Step } from '../format/steps';
import { attempt, type Ending } from '../run/cast';
import { contexts } from '../run/context';
import { writeKey } from '../values/keys';
import { kindOf } from '../values/kinds';
import { Path } from '../values/tree';
import type { Callee } from './border';
import type { Desk } from './desk';
import type { Pending } from './pending';

/** An arrow has no `this` of its own, and a bound function has its own already. */
function usesThis(fn: AnyFunction): boolean {
  const source = sourceOf(fn);
  return /\bthis\b/.test(source) && !/^(async\s*)?(\(|[\w$]+\s*=>)/.test(source);
}

/** Node's way to hand over a result. Nobody uses what such a callback returns. */
function isErrorFirst([first]: unknown[]): boolean {
  return first === null || (isObject(first) && kindOf(first).tag === '$error');
}

export class Events {
  constructor(
    private readonly desk: Desk,
    private readonly pending: Pending,
  ) {}

  callBack({ fn, holder, key }: Callee, realSelf: unknown, realArgs: unknown[]): Ending {
    const { desk } = this;
    const { border, scribe, session, tape } = desk;
    const isCodeRunning = contexts.getStore()?.side === 'code';
    const timing = isCodeRunning ? 'inline' : session.turns.timing;
    const isUsual = timing === 'later' || (tape.parent !== undefined && tape.parent.kind !== 'callback');
    const listener = this.pending.calledBack(fn) || (tape.parent === undefined && isErrorFirst(realArgs)) || undefined;
    const step = desk.add({ kind: 'callback', target: '', timing: isUsual ? undefined : timing, listener });
    desk.write(step, () => ({
      target: holder ? scribe.idOf(holder) : (scribe.name(fn).$function as string),
      member: key === undefined ? undefined : writeKey(key, session.settings.places),
    }));

    const encoder = desk.resume(step);
    const self = holder || realSelf === globalThis || !usesThis(fn) ? undefined : border.twins.carry(realSelf, 'code');
    const args = realArgs.map((argument) => border.twins.carry(argument, 'code'));
    desk.write(step, () => ({
      this: self === undefined ? undefined : encoder.encode(self, new Path('this')),
      args: args.map((argument, index) => encoder.encode(argument, new Path('args').to(index))),
    }));
    scribe.watch.seal();

    const ending = tape.inside(step, () => attempt(() => session.on('code', () => apply(fn, holder ?? self, args))));
    if (ending.threw || !listener) desk.result(step, ending);
    const value = border.twins.carry(ending.value, 'world');
    desk.turnTo(isCodeRunning ? 'code' : 'world');
    session.turns.mark();
    return { threw: ending.threw, value };
  }

  settled(name: string, real: Ending, deliver: (ending: Ending) => void): void {
    const { desk } = this;
    const timing = desk.session.turns.timing === 'later' ? undefined : 'soon';
    this.pending.queue(name, () => {
      const step = this.add({ kind: 'settle', target: name, timing });
      deliver(step ? desk.answer(step, real, desk.resume(step)) : real);
    });
  }

  completed(name: string, ending: Ending): void {
    const { desk } = this;
    const step = this.add({ kind: 'complete', target: name, timing: desk.timing() });
    if (step === undefined) return;
    desk.result(step, ending);
    desk.session.turns.mark();
  }

  /** Nothing, once the run is over. */
  private add(step: Step): Step | undefined {
    const { session } = this.desk;
    return session.phase === 'running' ? session.guarded(() => this.desk.add(step)) : undefined;
  }
}
