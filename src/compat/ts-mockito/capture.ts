import { entryPoint } from '../../base/activity';
import type { Untyped } from '../../matchers/matcher';
import { descriptions, methodOf } from './descriptions';
import { noSuchCall, notAMethodOfAMock } from './messages';
import { callsSeenBy } from './mocked';

/** The arguments of the calls that had been made at `capture`. Asking for a call that was not made fails the test. */
export interface ArgCaptor<Args = Untyped> {
  /**
   * The arguments of the first call.
   *
   * @example
   * const [user] = capture(repo.save).first();
   */
  first(): Args;
  /**
   * The arguments of the second call.
   *
   * @example
   * const [user] = capture(repo.save).second();
   */
  second(): Args;
  /**
   * The arguments of the third call.
   *
   * @example
   * const [user] = capture(repo.save).third();
   */
  third(): Args;
  /**
   * The arguments of the last call but one.
   *
   * @example
   * const [user] = capture(repo.save).beforeLast();
   */
  beforeLast(): Args;
  /**
   * The arguments of the last call.
   *
   * @example
   * const [user] = capture(repo.save).last();
   */
  last(): Args;
  /**
   * The first call has the index 0.
   *
   * @example
   * const [user] = capture(repo.save).byCallIndex(3);
   */
  byCallIndex(index: number): Args;
}

export type ArgCaptor1<T0> = ArgCaptor<[T0]>;
export type ArgCaptor2<T0, T1> = ArgCaptor<[T0, T1]>;
export type ArgCaptor3<T0, T1, T2> = ArgCaptor<[T0, T1, T2]>;
export type ArgCaptor4<T0, T1, T2, T3> = ArgCaptor<[T0, T1, T2, T3]>;
export type ArgCaptor5<T0, T1, T2, T3, T4> = ArgCaptor<[T0, T1, T2, T3, T4]>;
export type ArgCaptor6<T0, T1, T2, T3, T4, T5> = ArgCaptor<[T0, T1, T2, T3, T4, T5]>;
export type ArgCaptor7<T0, T1, T2, T3, T4, T5, T6> = ArgCaptor<[T0, T1, T2, T3, T4, T5, T6]>;
export type ArgCaptor8<T0, T1, T2, T3, T4, T5, T6, T7> = ArgCaptor<[T0, T1, T2, T3, T4, T5, T6, T7]>;
export type ArgCaptor9<T0, T1, T2, T3, T4, T5, T6, T7, T8> = ArgCaptor<[T0, T1, T2, T3, T4, T5, T6, T7, T8]>;
export type ArgCaptor10<T0, T1, T2, T3, T4, T5, T6, T7, T8, T9> = ArgCaptor<[T0, T1, T2, T3, T4, T5, T6, T7, T8, T9]>;

type Taking<Args extends unknown[]> = (...args: Args) => unknown;

/**
 * Gives the arguments of the calls of a method so far.
 *
 * @example
 * const [user] = capture(repo.save).last();
 */
export const capture = entryPoint(function capture(method: unknown): ArgCaptor {
  // It may be a function that makes the call, as in `capture(() => repo.save(ann))`.
  const description = typeof method === 'function' ? descriptions.get(method()) : undefined;
  if (description === undefined) throw notAMethodOfAMock(method);
  const member = methodOf(description);
  const calls = callsSeenBy(description.mocked, member);
  const argumentLists = calls.map((call) => call.args);
  function argumentsAt(index: number, wanted = `call ${index + 1}`): unknown[] {
    if (argumentLists[index] === undefined) throw noSuchCall(member.name, wanted, calls);
    return argumentLists[index];
  }
  return {
    first: entryPoint(() => argumentsAt(0)),
    second: entryPoint(() => argumentsAt(1)),
    third: entryPoint(() => argumentsAt(2)),
    beforeLast: entryPoint(() => argumentsAt(calls.length - 2, 'the last call but one')),
    last: entryPoint(() => argumentsAt(calls.length - 1, 'the last call')),
    byCallIndex: entryPoint((index: number) => argumentsAt(index)),
  };
}) as {
  <T0, T1, T2, T3, T4, T5, T6, T7, T8, T9>(
    method: Taking<[T0, T1, T2, T3, T4, T5, T6, T7, T8, T9]>,
  ): ArgCaptor<[T0, T1, T2, T3, T4, T5, T6, T7, T8, T9]>;
  <T0, T1, T2, T3, T4, T5, T6, T7, T8>(
    method: Taking<[T0, T1, T2, T3, T4, T5, T6, T7, T8]>,
  ): ArgCaptor<[T0, T1, T2, T3, T4, T5, T6, T7, T8]>;
  <T0, T1, T2, T3, T4, T5, T6, T7>(
    method: Taking<[T0, T1, T2, T3, T4, T5, T6, T7]>,
  ): ArgCaptor<[T0, T1, T2, T3, T4, T5, T6, T7]>;
  <T0, T1, T2, T3, T4, T5, T6>(method: Taking<[T0, T1, T2, T3, T4, T5, T6]>): ArgCaptor<[T0, T1, T2, T3, T4, T5, T6]>;
  <T0, T1, T2, T3, T4, T5>(method: Taking<[T0, T1, T2, T3, T4, T5]>): ArgCaptor<[T0, T1, T2, T3, T4, T5]>;
  <T0, T1, T2, T3, T4>(method: Taking<[T0, T1, T2, T3, T4]>): ArgCaptor<[T0, T1, T2, T3, T4]>;
  <T0, T1, T2, T3>(method: Taking<[T0, T1, T2, T3]>): ArgCaptor<[T0, T1, T2, T3]>;
  <T0, T1, T2>(method: Taking<[T0, T1, T2]>): ArgCaptor<[T0, T1, T2]>;
  <T0, T1>(method: Taking<[T0, T1]>): ArgCaptor<[T0, T1]>;
  <T0>(method: Taking<[T0]>): ArgCaptor<[T0]>;
};
