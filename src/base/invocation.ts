import type { UnknownArgs } from './types';

/** A method or function call, a property read or write, or a `new`. */
export type CallKind = 'call' | 'get' | 'set' | 'new';

interface InvocationFacts<Args extends unknown[]> {
  /** The member's key; a function's name; `'constructor'` for a `new`. */
  readonly member: string | symbol;
  readonly kind: CallKind;
  readonly args: Args;
  /** The call's `this`. */
  readonly self: unknown;
  /** `file:line:column`. Only the first calls of each member have one. */
  readonly location: string | undefined;
}

/** A call that is waiting for its answer. */
export interface Invocation<Args extends unknown[] = UnknownArgs, Result = UnknownArgs[0]>
  extends InvocationFacts<Args> {
  /**
   * Runs the real code, with the call's own arguments unless others are given.
   *
   * @example
   * whenCalled(cart.total).thenAnswer((call) => call.callRealMethod() + 1);
   */
  callRealMethod(...args: Args | []): Result;
}

/** A call that has happened. It has `result` if it returned, and `error` if it threw. */
export interface RecordedInvocation extends InvocationFacts<unknown[]> {
  readonly result?: unknown;
  readonly error?: unknown;
}

export type Answer = (invocation: Invocation) => unknown;
