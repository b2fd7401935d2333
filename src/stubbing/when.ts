import { entryPoint } from '../base/activity';
import { type AnyFunction, isObject } from '../base/builtins';
import type { Invocation } from '../base/invocation';
import type { UnknownArgs } from '../base/types';
import { withdrawChainTo } from '../calls/links';
import { methodOf } from '../calls/lookup';
import { CallPattern } from '../calls/pattern';
import { wrongArgument } from '../errors/arguments';
import { anyArgs } from '../matchers/varargs';
import { makeLenient } from './do';
import type { OverloadResults } from './do-types';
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
  /**
   * Returns the values in turn.
   *
   * @example
   * when(repo.find(1)).thenReturn(undefined, ann);
   */
  thenReturn(value: T, ...next: T[]): this;
  /**
   * Throws at once, from an async method too. For a class of errors, it throws a new instance.
   *
   * @example
   * when(repo.find(-1)).thenThrow(RangeError);
   */
  thenThrow(error: unknown, ...next: unknown[]): this;
  /**
   * Returns a promise of the value. The promise is made when the call is.
   *
   * @example
   * when(bank.charge(100)).thenResolve(receipt);
   */
  thenResolve(value: Resolution<T>, ...next: Resolution<T>[]): this;
  /**
   * Returns a rejected promise. For a class of errors, it rejects with a new instance.
   *
   * @example
   * when(bank.charge(100)).thenReject(new Error('declined'));
   */
  thenReject(error: Rejection<T>, ...next: Rejection<T>[]): this;
  /**
   * Returns a promise that resolves `milliseconds` after the call. Fake timers drive it.
   *
   * @example
   * when(cache.load('a')).thenResolveAfter(200, 'late');
   */
  thenResolveAfter(milliseconds: number, value: Resolution<T>, ...next: Resolution<T>[]): this;
  /**
   * Returns a promise that rejects `milliseconds` after the call. Fake timers drive it.
   *
   * @example
   * when(api.ping()).thenRejectAfter(5000, new Error('timed out'));
   */
  thenRejectAfter(milliseconds: number, error: Rejection<T>, ...next: Rejection<T>[]): this;
  /**
   * Returns a promise that never settles, to test a time-out or a loading state.
   *
   * @example
   * when(api.load()).thenHang();
   */
  thenHang(...onlyForPromises: [Rejection<T>] extends [never] ? [never] : []): this;
  /**
   * Calls `answer` with the call's arguments and `this`.
   *
   * @example
   * whenCalled(repo.find).thenCall((id) => users[id]);
   */
  thenCall(answer: (...args: Args) => T): this;
  /**
   * Calls `answer` with the invocation, which can also run the real code.
   *
   * @example
   * whenCalled(spied.total).thenAnswer(({ callRealMethod }) => callRealMethod() + 1);
   */
  thenAnswer(answer: (invocation: Invocation<Args, T>) => T): this;
  /**
   * Calls the last argument that is a function with `values`, at once.
   *
   * @example
   * whenCalled(files.read).thenCallback(null, 'text');
   */
  thenCallback(...values: unknown[]): this;
  /**
   * Runs the real code.
   *
   * @example
   * when(list.size()).thenCallRealMethod();
   */
  thenCallRealMethod(): this;
}

const STEPS = {
  thenReturn: steps.returning,
  thenThrow: steps.throwing,
  thenResolve: steps.resolving,
  thenReject: steps.rejecting,
  thenResolveAfter: steps.resolvingLater,
  thenRejectAfter: steps.rejectingLater,
  thenHang: steps.hanging,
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
    throw wrongArgument(
      `${caller}()`,
      'what when() gave',
      steps,
      'lenient(when(repo.find(1)).thenReturn(ann)), or lenient(doReturn(ann)).when(repo).find(1)',
    );
  }
}

for (const [verb, makeSteps] of Object.entries(STEPS)) {
  const step = entryPoint(function step(this: object, ...values: unknown[]): object {
    Steps.ongoingStubOf(verb, this).add(() => makeSteps(verb, values));
    return this;
  });
  Object.assign(Steps.prototype, { [verb]: step });
}

export function stubbingOf(pattern: CallPattern): never {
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

/** Adds the answers of the overloads before the last, if they give anything else. */
type OtherOverloads<F extends AnyFunction> = [OverloadResults<F>] extends [ReturnType<F>]
  ? unknown
  : Stubbing<OverloadResults<F>>;

/**
 * Starts a stub for every call of a method, whatever its arguments. It takes the answer of any overload.
 *
 * @example
 * whenCalled(repo.find).thenCall((id) => users[id]);
 */
export const whenCalled = entryPoint(function whenCalled<F extends AnyFunction>(
  method: F,
): Stubbing<ReturnType<F>, Parameters<F>> & OtherOverloads<F> {
  const member = methodOf('whenCalled()', method);
  withdrawChainTo(member);
  return stubbingOf(new CallPattern(member, [...anyArgs()], here()));
});

/**
 * Exempts a stub from the check for unused stubs. In the do-family, it goes round the answers.
 *
 * @example
 * lenient(when(clock.now()).thenReturn(0));
 * lenient(doReturn(0)).when(clock).now();
 */
export const lenient = entryPoint(function lenient<
  S extends { thenCallRealMethod(): unknown } | { doCallRealMethod(): unknown },
>(stubbing: S): S {
  if (!makeLenient(stubbing)) Steps.ongoingStubOf('lenient', stubbing).stub.strictness = 'lenient';
  return stubbing;
});
