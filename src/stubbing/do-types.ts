import type { AnyFunction } from '../base/builtins';
import type { Invocation } from '../base/invocation';

/** Any value. As a constraint, it keeps literals and tuples from widening, at any depth. */
export type Unwidened =
  '' | 0 | 0n | boolean | null | undefined | NonNullable<unknown> | [] | Unwidened[] | { [key: string]: Unwidened };

type Known<T> = unknown extends T ? never : T;

/** The return types of the last 16 overloads. Types have no way to ask for all. */
export type OverloadResults<Method> = Method extends {
  (...args: infer _A): infer A;
  (...args: infer _B): infer B;
  (...args: infer _C): infer C;
  (...args: infer _D): infer D;
  (...args: infer _E): infer E;
  (...args: infer _F): infer F;
  (...args: infer _G): infer G;
  (...args: infer _H): infer H;
  (...args: infer _I): infer I;
  (...args: infer _J): infer J;
  (...args: infer _K): infer K;
  (...args: infer _L): infer L;
  (...args: infer _M): infer M;
  (...args: infer _N): infer N;
  (...args: infer _O): infer O;
  (...args: infer _P): infer P;
}
  ?
      | Known<A>
      | Known<B>
      | Known<C>
      | Known<D>
      | Known<E>
      | Known<F>
      | Known<G>
      | Known<H>
      | Known<I>
      | Known<J>
      | Known<K>
      | Known<L>
      | Known<M>
      | Known<N>
      | Known<O>
      | P
  : never;

/** Shows in the compiler's message where a member cannot give the answer. */
export interface AnswerDoesNotFit<Answer, Wanted> {
  readonly answer: Answer;
  readonly wanted: Wanted;
}

type CheckedOverloads<Method, Answer> = [Answer] extends [OverloadResults<Method>]
  ? Method
  : AnswerDoesNotFit<Answer, OverloadResults<Method>>;

/** Trying the last overload alone first takes the compiler a fraction of the time. */
type Checked<Member, Answer> =
  NonNullable<Member> extends (...args: never) => infer Result
    ? [Answer] extends [Result]
      ? NonNullable<Member>
      : CheckedOverloads<NonNullable<Member>, Answer>
    : Member;

/** The double, less the methods that cannot give `Answer`. It maps one level only. */
export type Accepting<Double, Answer> = (Double extends AnyFunction ? Checked<Double, Answer> : unknown) & {
  [Key in keyof Double]-?: Checked<Double[Key], Answer>;
};

/** Answers that wait for their call. They are given in turn, and the last repeats. */
export interface Stubber<Answer = never> {
  /**
   * Returns the values in turn.
   *
   * @example
   * doReturn(ann, bob).when(repo).find(1);
   */
  doReturn<T extends Unwidened>(value: T, ...next: T[]): Stubber<Answer | T>;
  /**
   * Throws the error; for a class of errors, a new instance.
   *
   * @example
   * doThrow(new Error('full')).when(disk).write(any());
   */
  doThrow(error: unknown, ...next: unknown[]): Stubber<Answer>;
  /**
   * Returns a promise of the value.
   *
   * @example
   * doResolve(receipt).when(bank).charge(100);
   */
  doResolve<T extends Unwidened = undefined>(value?: T, ...next: T[]): Stubber<Answer | Promise<T>>;
  /**
   * Returns a rejected promise; for a class of errors, with a new instance.
   *
   * @example
   * doReject(new Error('declined')).when(bank).charge(100);
   */
  doReject(error: unknown, ...next: unknown[]): Stubber<Answer | Promise<never>>;
  /**
   * Returns a promise that resolves `milliseconds` after the call. Fake timers drive it.
   *
   * @example
   * doResolveAfter(200, 'late').when(cache).load('a');
   */
  doResolveAfter<T extends Unwidened = undefined>(
    milliseconds: number,
    value?: T,
    ...next: T[]
  ): Stubber<Answer | Promise<T>>;
  /**
   * Returns a promise that rejects `milliseconds` after the call. Fake timers drive it.
   *
   * @example
   * doRejectAfter(5000, new Error('timed out')).when(api).ping();
   */
  doRejectAfter(milliseconds: number, error: unknown, ...next: unknown[]): Stubber<Answer | Promise<never>>;
  /**
   * Returns a promise that never settles.
   *
   * @example
   * doHang().when(api).load();
   */
  doHang(): Stubber<Answer | Promise<never>>;
  /**
   * Calls `answer` with the invocation, and returns what it gives.
   *
   * @example
   * doAnswer(({ args }) => args[0]).when(repo).save(any());
   */
  doAnswer<T extends Unwidened>(answer: (invocation: Invocation) => T): Stubber<Answer | T>;
  /**
   * Calls `answer` with the invocation, and returns what it gives.
   *
   * @example
   * doAnswer(({ args }) => args[0]).when(repo).save(any());
   */
  doAnswer(answer: (invocation: Invocation) => void): Stubber<Answer | undefined>;
  /**
   * Returns `undefined`; for an async method, a promise of it.
   *
   * @example
   * doNothing().when(spiedList).clear();
   */
  doNothing(): Stubber<Answer>;
  /**
   * Runs the real code.
   *
   * @example
   * doCallRealMethod().when(list).clear();
   */
  doCallRealMethod(): Stubber<Answer>;
  /**
   * Gives the answers to the call that is written after it. That call is only described.
   *
   * @example
   * doReturn(ann).when(repo).find(1);
   */
  when<Double extends object>(double: Double): [Answer] extends [never] ? Double : Accepting<Double, Answer>;
}
