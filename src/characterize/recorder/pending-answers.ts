// The answers that collaborators have yet to give: promises to settle, and functions to call back.
import type { AnyFunction } from '../../base/builtins';
import { isClass } from '../../base/reflection';
import type { Step } from '../format/steps';
import type { Interaction } from '../run/collaborators';
import type { TurnTracker } from '../run/turns';

const ADDS_LISTENER = /^(on|once|(add|prepend|prependOnce)Listener|addEventListener)$/;
const REMOVES_LISTENER = /^(off|removeListener|removeEventListener)$/;
const SETS_TIMER = /^(set(Timeout|Interval|Immediate)|nextTick|queueMicrotask)$/;

/** A call, with the answers that it has yet to give. */
export interface OpenCall {
  readonly awaited: Set<unknown>;
  /** Stops watching the call's arguments for changes. */
  readonly release: () => void;
  hasReturned: boolean;
}

export class PendingAnswers {
  private readonly awaited = new Map<unknown, OpenCall[]>();
  private readonly running: OpenCall[] = [];
  /** For each function: whether every collaborator that has it ignores its result. */
  private readonly listeners = new Map<AnyFunction, boolean>();
  private readonly settlements: (() => void)[] = [];

  constructor(private readonly turns: TurnTracker) {}

  get isBusy(): boolean {
    return this.awaited.size > 0;
  }

  begin(step: Step, { args }: Interaction, release: () => void): OpenCall {
    const call = { awaited: new Set(), release, hasReturned: false };
    this.running.push(call);
    const name = step.member ?? String(step.target);
    if (REMOVES_LISTENER.test(name)) return call;
    const isListener = step.kind === 'set' ? /^on/.test(name) : ADDS_LISTENER.test(name);
    for (const fn of args.filter((argument) => typeof argument === 'function') as AnyFunction[]) {
      this.listeners.set(fn, (isListener || SETS_TIMER.test(name)) && this.listeners.get(fn) !== false);
    }
    const last = args.at(-1);
    if (!isListener && step.kind === 'call' && typeof last === 'function' && !isClass(last)) this.expect(last);
    return call;
  }

  end(call: OpenCall): void {
    this.running.pop();
    call.hasReturned = true;
    if (call.awaited.size === 0) call.release();
  }

  /** Notes that the running call will settle a promise, given by its name, or call a function back. */
  expect(answer: unknown): void {
    const calls = this.running.slice(-1);
    calls[0]?.awaited.add(answer);
    this.awaited.set(answer, [...(this.awaited.get(answer) ?? []), ...calls]);
  }

  /** Notes that `fn` was called back. Returns whether it is a listener, whose result nobody uses. */
  calledBack(fn: AnyFunction): boolean {
    this.received(fn);
    return this.listeners.get(fn) === true;
  }

  /**
   * Promises reach the code one at a time, each once the code has come to rest. So the order of the steps does not
   * hang on how many microtasks a collaborator took, which no replay could imitate.
   */
  queue(name: string, deliver: () => void): void {
    const count = this.settlements.push(() => {
      deliver();
      this.received(name);
    });
    if (count === 1) this.deliverNext();
  }

  private deliverNext(): void {
    this.turns.whenIdle(1, () => {
      this.settlements[0]();
      this.settlements.shift();
      if (this.settlements.length > 0) this.deliverNext();
    });
  }

  private received(answer: unknown): void {
    const [call, ...rest] = this.awaited.get(answer) ?? [];
    if (rest.length > 0) this.awaited.set(answer, rest);
    else this.awaited.delete(answer);
    call?.awaited.delete(answer);
    if (call?.hasReturned && call.awaited.size === 0) call.release();
  }
}
