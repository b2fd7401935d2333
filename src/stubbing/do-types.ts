import type { AnyFunction } from '../base/builtins';
import type { Invocation } from '../calls/invocation';

/** Any value. As a constraint, it keeps literals and tuples from widening, at any depth. */
export type Literal =
  '' | 0 | 0n | boolean | null | undefined | NonNullable<unknown> | [] | Literal[] | { [key: string]: Literal };

type Known<T> = unknown extends T ? never : T;

/** The return types of up to four overloads. */
type Results<F> = F extends {
  (...args: infer _A): infer A;
  (...args: infer _B): infer B;
  (...args: infer _C): infer C;
  (...args: infer _D): infer D;
}
  ? Known<A> | Known<B> | Known<C> | D
  : never;

/** Shows in the compiler's message where a member cannot give the answer. */
export interface AnswerDoesNotFit<Answer, Wanted> {
  readonly answer: Answer;
  readonly wanted: Wanted;
}

type CheckedOverloads<Method, Answer> = [Answer] extends [Results<Method>]
  ? Method
  : AnswerDoesNotFit<Answer, Results<Method>>;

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
  doReturn<T extends Literal>(value: T, ...next: T[]): Stubber<Answer | T>;
  doThrow(error: unknown, ...next: unknown[]): Stubber<Answer>;
  doResolve<T extends Literal = undefined>(value?: T, ...next: T[]): Stubber<Answer | Promise<T>>;
  doReject(error: unknown, ...next: unknown[]): Stubber<Answer | Promise<never>>;
  doAnswer<T extends Literal>(answer: (invocation: Invocation) => T): Stubber<Answer | T>;
  doAnswer(answer: (invocation: Invocation) => void): Stubber<Answer | undefined>;
  doNothing(): Stubber<Answer>;
  doCallRealMethod(): Stubber<Answer>;
  /** Write the call after it: `.when(repo).find(1)`. */
  when<Double extends object>(double: Double): [Answer] extends [never] ? Double : Accepting<Double, Answer>;
}
