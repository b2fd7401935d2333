// Records callbacks, and the settling of promises.
import { type AnyFunction, apply, isObject } from '../../base/builtins';
import { sourceOf } from '../../base/reflection';
import type { Step } from '../format/steps';
import { attempt, type Result } from '../run/collaborators';
import { currentContext } from '../run/context';
import { writeKey } from '../values/keys';
import { kindOf } from '../values/kinds';
import { Path } from '../values/tree';
import type { Callee } from './membrane';
import type { PendingAnswers } from './pending-answers';
import type { StepWriter } from './step-writer';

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
    private readonly writer: StepWriter,
    private readonly pending: PendingAnswers,
  ) {}

  callBack({ fn, holder, key }: Callee, realSelf: unknown, realArgs: unknown[]): Result {
    const { writer } = this;
    const { membrane, serializer, session, log } = writer;
    const isCodeRunning = currentContext()?.side === 'code';
    const timing = isCodeRunning ? 'inline' : session.turns.timing;
    const isUsual = timing === 'later' || (log.parent !== undefined && log.parent.kind !== 'callback');
    const listener = this.pending.calledBack(fn) || (log.parent === undefined && isErrorFirst(realArgs)) || undefined;
    const step = writer.add({ kind: 'callback', target: '', timing: isUsual ? undefined : timing, listener });
    writer.write(step, () => ({
      target: holder ? serializer.idOf(holder) : (serializer.name(fn).$function as string),
      member: key === undefined ? undefined : writeKey(key, session.settings.markers),
    }));

    const encoder = writer.resume(step);
    const self =
      holder || realSelf === globalThis || !usesThis(fn) ? undefined : membrane.copies.carry(realSelf, 'code');
    const args = realArgs.map((argument) => membrane.copies.carry(argument, 'code'));
    // `forEach` on headers and maps gives each value with its name second.
    const label = typeof args[1] === 'string' ? args[1] : undefined;
    writer.write(step, () => ({
      this: self === undefined ? undefined : encoder.encode(self, new Path('this')),
      args: args.map((argument, index) =>
        encoder.encode(argument, new Path('args').to(index, index === 0 ? label : undefined)),
      ),
    }));
    serializer.watcher.endBatch();

    const result = log.inside(step, () => attempt(() => session.on('code', () => apply(fn, holder ?? self, args))));
    if (result.threw || !listener) writer.result(step, result);
    const value = membrane.copies.carry(result.value, 'collaborators');
    writer.switchTo(isCodeRunning ? 'code' : 'collaborators');
    session.turns.mark();
    return { threw: result.threw, value };
  }

  settled(name: string, real: Result, deliver: (result: Result) => void): void {
    const { writer } = this;
    const timing = writer.session.turns.timing === 'later' ? undefined : 'soon';
    this.pending.queue(name, () => {
      const step = this.add({ kind: 'settle', target: name, timing });
      deliver(step ? writer.answer(step, real, writer.resume(step), writer.promisedPaths.get(name)) : real);
    });
  }

  completed(name: string, result: Result): void {
    const { writer } = this;
    const step = this.add({ kind: 'complete', target: name, timing: writer.timing() });
    if (step === undefined) return;
    writer.result(step, result);
    writer.session.turns.mark();
  }

  /** Adds the step, unless the run is over. */
  private add(step: Step): Step | undefined {
    const { session } = this.writer;
    return session.phase === 'running' ? session.guarded(() => this.writer.add(step)) : undefined;
  }
}
