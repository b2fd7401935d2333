import { entryPoint } from '../base/activity';
import { type AnyFunction, isObject } from '../base/builtins';
import type { UnknownArgs } from '../base/types';
import type { Invocation } from '../calls/invocation';
import { withdrawChainTo } from '../calls/links';
import { methodOf } from '../calls/lookup';
import { CallPattern } from '../calls/pattern';
import { wrongArgument } from '../errors/arguments';
import { anyArgs } from '../matchers/varargs';
import { OngoingStub } from './ongoing-stub';
import * as steps from './steps';
import { here, patternFor } from './subject-of-when';

type Resolution<T> = unknown extends T ? unknown : T extends PromiseLike<infer Value> ? Value : never;
type Rejection<T> = [Resolution<T>] extends [never]
  ? [Extract<T, PromiseLike<unknown>>] extends [never]
    ? never
    : unknown
  : unknown;

/** The answers of one stub. They are given in turn, and the last repeats. */
export interface Stubbing<T, Args extends unknown[] = UnknownArgs> {
  thenReturn(value: T, ...next: T[]): this;
  thenThrow(error: unknown, ...next: unknown[]): this;
  /** The promise is made when the call is. */
  thenResolve(value: Resolution<T>, ...next: Resolution<T>[]): this;
  thenReject(error: Rejection<T>, ...next: Rejection<T>[]): this;
  /** Calls `answer` with the call's arguments and `this`. */
  thenCall(answer: (...args: Args) => T): this;
  thenAnswer(answer: (invocation: Invocation<Args, T>) => T): this;
  /** Calls the last argument that is a function with `values`, at once. */
  thenCallback(...values: unknown[]): this;
  thenCallRealMethod(): this;
}

const STEPS = {
  thenReturn: steps.returning,
  thenThrow: steps.throwing,
  thenResolve: steps.resolving,
  thenReject: steps.rejecting,
  thenCall: steps.calling,
  thenAnswer: steps.answering,
  thenCallback: steps.callingBack,
  thenCallRealMethod: steps.callingRealMethod,
};

/** What `when` gives. Its methods are those of `STEPS`. */
class Steps {
  readonly #ongoing: OngoingStub;

  constructor(pattern: CallPattern) {
    this.#ongoing = new OngoingStub(pattern);
  }

  static ongoingStubOf(caller: string, steps: unknown): OngoingStub {
    if (isObject(steps) && #ongoing in steps) return steps.#ongoing;
    throw wrongArgument(`${caller}()`, 'what when() gave', steps, 'lenient(when(repo.find(1)).thenReturn(ann))');
  }
}

for (const [verb, makeSteps] of Object.entries(STEPS)) {
  const step = entryPoint(function step(this: object, ...values: unknown[]): object {
    Steps.ongoingStubOf(verb, this).add(() => makeSteps(verb, values));
    return this;
  });
  Object.assign(Steps.prototype, { [verb]: step });
}

function stubbingOf(pattern: CallPattern): never {
  return new Steps(pattern) as never;
}

/**
 * Starts a stub for the call that is written in it. In a function, the call is only described: nothing real runs.
 *
 * @example
 * when(repo.find(1)).thenReturn(ann);
 * when(() => spied.charge(100)).thenResolve(receipt);
 */
export const when = entryPoint(function when(call: unknown): unknown {
  return stubbingOf(patternFor(call));
}) as {
  <T>(describeCall: () => T): Stubbing<T>;
  <T>(call: T): Stubbing<T>;
};

/**
 * Starts a stub for every call of a method, whatever its arguments.
 *
 * @example
 * whenCalled(repo.find).thenCall((id) => users[id]);
 */
export const whenCalled = entryPoint(function whenCalled<F extends AnyFunction>(
  method: F,
): Stubbing<ReturnType<F>, Parameters<F>> {
  const member = methodOf('whenCalled()', method);
  withdrawChainTo(member);
  return stubbingOf(new CallPattern(member, [...anyArgs()], here()));
});

/** Exempts a stub from the check for unused stubs. */
export const lenient = entryPoint(function lenient<S extends { thenCallRealMethod(): unknown }>(stubbing: S): S {
  Steps.ongoingStubOf('lenient', stubbing).stub.strictness = 'lenient';
  return stubbing;
});
