// The path of every intercepted call. It uses no built-in that a test could intercept.
import { apply, isObject, type Key, rejected, resolved } from '../base/builtins';
import type { Annotation, AnnotationValue } from './annotation-types';

/** What `intercept` reaches: a call of a method, and a read or write of an accessor. */
export type MemberKind = 'call' | 'get' | 'set';

/** A proxy also sees `delete`, `Object.defineProperty`, and the `new` of a target that is a class. */
export type CallKind = MemberKind | 'delete' | 'define' | 'new';

// biome-ignore lint/suspicious/noExplicitAny: an interceptor written for all members must fit each one's result type
type AnyResult = any;

/** One call on its way to the real member. */
export interface Call<Self = unknown, Args extends unknown[] = unknown[], Result = AnyResult, Name extends Key = Key> {
  /** The receiver: an instance, the class for a static member, or the proxy. */
  readonly self: Self;
  readonly member: Name;
  readonly kind: CallKind;
  /** What `proceed()` passes on. A setter has one argument, a getter none. */
  args: Args;
  /**
   * Runs the next interceptor, or the real member after the last, with these arguments or else with `args`.
   *
   * @example
   * intercept(Account, named('deposit'), (call) => call.proceed(call.args[0] * 2));
   */
  proceed(...args: Args | []): Result;
  /**
   * The value of the member's annotation, `true` if it was given none, or `undefined` if the member lacks it.
   *
   * @example
   * const attempts = call.annotation(Retry) ?? 1;
   */
  annotation<T>(annotation: Annotation<T>): AnnotationValue<T> | undefined;
}

/** Runs in place of a member, and decides whether, when and how often to `proceed`. */
export type Interceptor<
  Self = unknown,
  Args extends unknown[] = unknown[],
  Result = AnyResult,
  Name extends Key = Key,
> = (call: Call<Self, Args, Result, Name>) => Result;

/** What all calls of one member have in common. */
type Common = Pick<Call, 'member' | 'kind' | 'annotation'>;

/** Where a call goes after the last interceptor. */
export interface Onward {
  proceed(self: unknown, args: unknown[]): unknown;
}

type Chain = (self: unknown, args: unknown[], onward: Onward) => unknown;

const listOf = (...values: unknown[]): unknown[] => values;

function link(interceptor: Interceptor, { member, kind, annotation }: Common, inner: Chain | undefined): Chain {
  return (self, args, onward) => {
    const proceed = (...given: unknown[]): unknown => {
      // A copy, or a retry would see what inner interceptors did to the arguments.
      const passed = given.length > 0 ? given : apply(listOf, undefined, call.args);
      return inner === undefined ? onward.proceed(self, passed) : inner(self, passed, onward);
    };
    const call: Call = { self, member, kind, args, proceed, annotation };
    return interceptor(call);
  };
}

/** Callers of an `async` method count on a promise, whatever an interceptor returns or throws. */
function promising(chain: Chain): Chain {
  return (self, args, onward) => {
    try {
      const result = chain(self, args, onward);
      return isObject(result) && 'then' in result ? result : resolved(result);
    } catch (error) {
      return rejected(error);
    }
  };
}

/** The first of `interceptors`, which are at least one, is outermost. */
export function chainOf(interceptors: readonly Interceptor[], common: Common, isAsync: boolean): Chain {
  let chain: Chain | undefined;
  for (let index = interceptors.length - 1; index >= 0; index--) chain = link(interceptors[index], common, chain);
  return isAsync ? promising(chain as Chain) : (chain as Chain);
}
