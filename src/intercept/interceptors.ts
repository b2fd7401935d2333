// Interceptors for the common cases.
import { entryPoint, internally } from '../base/activity';
import { type AnyFunction, apply, isObject, type Key } from '../base/builtins';
import type { Constructor } from '../base/types';
import { expectFunction, wrongArgument } from '../errors/arguments';
import type { Call, Interceptor } from './call';
import { isMethodValue } from './members';
import { delegateLacks } from './messages';
import { perform } from './operations';

/**
 * Answers `value`. The real member does not run.
 *
 * @example
 * intercept(Clock, named('now'), fixedValue(0));
 */
export function fixedValue<Result>(value: Result): () => Result {
  return () => value;
}

function canServe(delegate: object, { member, kind }: Call): boolean {
  if (kind === 'call') return typeof (delegate as Record<Key, unknown>)[member] === 'function';
  if (kind === 'new') return typeof delegate === 'function';
  return kind !== 'get' || member in delegate;
}

/** An object with the members that are selected by name, or a class, or a function that can take the call. */
type DelegateFor<C> =
  C extends Call<infer Self, infer Args, infer Result, infer Name>
    ?
        | ((this: Self, ...args: Args) => Result)
        | (object & MembersNamed<Self, Name> & { [Symbol.hasInstance]?: never })
        | Constructor
    : never;

// biome-ignore lint/suspicious/noExplicitAny: only an index of `any` admits both literals and instances
type MembersNamed<Self, Name> = Record<string, any> & Pick<Self, string extends Name ? never : Name & keyof Self>;

/** An interceptor that takes its types from the place where it is written. */
type Fitting<C extends Call> = (call: C) => ReturnType<C['proceed']>;

/**
 * Hands the call to the member of the same name on another object or class; or to a function, with the same `this`.
 *
 * @example
 * intercept(Store, isMethod(), delegateTo(new MemoryStore()));
 */
export const delegateTo = entryPoint(function delegateTo(delegate: object): Interceptor {
  if (!isObject(delegate)) throw wrongArgument('delegateTo()', 'an object or a function', delegate, 'delegateTo(fake)');
  if (isMethodValue(delegate)) return (call) => apply(delegate, call.self, call.args);
  return (call) => {
    if (!canServe(delegate, call)) throw internally(() => delegateLacks(delegate, call.member));
    return perform(call.kind, delegate, call.member, call.args);
  };
}) as <C extends Call = Call>(delegate: DelegateFor<C>) => Fitting<C>;

/**
 * Runs `action`, then the member. If `action` throws, the member does not run.
 *
 * @example
 * intercept(Account, isMethod(), before((call) => log.push(call.args)));
 */
export const before = entryPoint(function before(action: (call: Call) => unknown): Interceptor {
  expectFunction('before()', action, 'before((call) => log.push(call.args))');
  return (call) => {
    action(call);
    return call.proceed();
  };
}) as <C extends Call = Call>(action: (call: C) => unknown) => Fitting<C>;

/** A promise of any library or realm, but not a query builder, which its `then` would set off. */
function isPromise(value: unknown): value is Promise<unknown> {
  if (!isObject(value) || !('then' in value) || typeof value.then !== 'function') return false;
  return typeof (value.constructor as { resolve?: unknown } | undefined)?.resolve === 'function';
}

/**
 * Runs `action` once the member has returned, or its promise has been fulfilled. After a failure it does not run.
 *
 * @example
 * intercept(Account, isMethod(), after((call, result) => log.push(result)));
 */
export const after = entryPoint(function after(action: AnyFunction): Interceptor {
  expectFunction('after()', action, 'after((call, result) => log.push(result))');
  return (call) => {
    const result = call.proceed();
    if (!isPromise(result)) {
      action(call, result);
      return result;
    }
    return result.then((value) => {
      const done = action(call, value);
      return isPromise(done) ? done.then(() => value) : value;
    });
  };
}) as <C extends Call = Call>(action: (call: C, result: Awaited<ReturnType<C['proceed']>>) => unknown) => Fitting<C>;
