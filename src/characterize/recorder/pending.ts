// What the world still owes the code: promises to settle, and functions to call back.
import type { AnyFunction } from '../../base/builtins';
import { isClass } from '../../base/reflection';
import type { Step } from '../format/steps';
import type { Use } from '../run/cast';
import type { Turns } from '../run/turns';

const ADDS_LISTENER = /^(on|once|(add|prepend|prependOnce)Listener|addEventListener)$/;
const REMOVES_LISTENER = /^(off|removeListener|removeEventListener)$/;
const SETS_TIMER = /^(set(Timeout|Interval|Immediate)|nextTick|queueMicrotask)$/;

/** A call, with what it has not yet given. */
export interface OpenCall {
  readonly owed: Set<unknown>;
  /** Lets go of its arguments, which are watched until then. */
  readonly release: () => void;
  hasReturned: boolean;
}

export class Pending {
  private readonly owed = new Map<unknown, OpenCall[]>();
  private readonly running: OpenCall[] = [];
  /** For each function: whether every collaborator that has it ignores its result. */
  private readonly listeners = new Map<AnyFunction, boolean>();
  private readonly settlements: (() => void)[] = [];

  constructor(private readonly turns: Turns) {}

  get isBusy(): boolean {
    return this.owed.size > 0;
  }

  begin(step: Step, { args }: Use, release: () => void): OpenCall {
    const call = { owed: new Set(), release, hasReturned: false };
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
    if (call.owed.size === 0) call.release();
  }

  /** `debt` is a promise's name, or a function. */
  expect(debt: unknown): void {
    const calls = this.running.slice(-1);
    calls[0]?.owed.add(debt);
    this.owed.set(debt, [...(this.owed.get(debt) ?? []), ...calls]);
  }

  /** Gives whether the function is a listener. */
  calledBack(fn: AnyFunction): boolean {
    this.pay(fn);
    return this.listeners.get(fn) === true;
  }

  /**
   * Promises reach the code one at a time, each once the code has come to rest. So the order of the steps does not
   * hang on how many microtasks a collaborator took, which no replay could imitate.
   */
  queue(name: string, deliver: () => void): void {
    const count = this.settlements.push(() => {
      deliver();
      this.pay(name);
    });
    if (count === 1) this.deliverNext();
  }

  private deliverNext(): void {
    this.turns.atRest(1, () => {
      this.settlements[0]();
      this.settlements.shift();
      if (this.settlements.length > 0) this.deliverNext();
    });
  }

  private pay(debt: unknown): void {
    const [call, ...rest] = this.owed.get(debt) ?? [];
    if (rest.length > 0) this.owed.set(debt, rest);
    else this.owed.delete(debt);
    call?.owed.delete(debt);
    if (call?.hasReturned && call.owed.size === 0) call.release();
  }
}
