// Stubs what `await double` gives. A query builder is a thenable, and its result has no method of its own.
import { entryPoint } from '../base/activity';
import { type AnyFunction, apply, resolved, whenSettled } from '../base/builtins';
import type { Answer } from '../base/invocation';
import { findStub, LiveInvocation, runAnswer } from '../calls/answering';
import { Double } from '../calls/double';
import { withdrawChainTo } from '../calls/links';
import { subjectOf } from '../calls/lookup';
import { CallPattern } from '../calls/pattern';
import { misuse } from '../errors/errors';
import { anyArgs } from '../matchers/varargs';
import { nestedIn } from '../mocks/deep';
import { memberOf } from '../mocks/members';
import { currentScope } from '../scope/context';
import { OngoingStub } from './ongoing-stub';
import { here } from './subject-of-when';
import { type Stubbing, stubbingOf } from './when';

/** The key of the member that holds the answers. Its uses are logged as the calls of `then` that they are. */
const AWAITED = Symbol('awaited');

const PROMISE = Promise.prototype as unknown as Record<string, AnyFunction>;
const PROMISE_METHODS = ['then', 'catch', 'finally'].map((key) => [key, PROMISE[key]] as const);

function settlingWith(promiseMethod: AnyFunction): Answer {
  return (invocation) => {
    const scope = currentScope();
    const member = LiveInvocation.originOf(invocation).member.double.member('call', AWAITED);
    const stub = findStub(member, [], scope);
    const step = stub?.peek(scope);
    stub?.count(scope, 1);
    const outcome = whenSettled(resolved(undefined), () => step && runAnswer(member, step, invocation.self, []));
    return apply(promiseMethod, outcome, invocation.args);
  };
}

function notThenable(name: string): Error {
  return misuse(
    `whenAwaited() needs a mock, or a double with a method \`then\`, but ${name} is neither.`,
    `For a method that gives a promise, write when(${name}.method(…)).thenResolve(…).`,
  );
}

/**
 * Starts a stub for what awaiting the double gives, as for a query builder.
 *
 * @example
 * whenAwaited(db('users').where('id', 1)).thenResolve([ann]);
 */
export const whenAwaited = entryPoint(function whenAwaited<T extends object>(
  thenable: T,
): Stubbing<Promise<T extends PromiseLike<unknown> ? Awaited<T> : unknown>, []> {
  const subject = subjectOf('whenAwaited()', thenable);
  const isLink = !(subject instanceof Double) && subject.double.behaviour.kind === 'deep';
  const double = subject instanceof Double ? subject : isLink ? nestedIn(subject) : undefined;
  if (!double?.open && !double?.methods.then) throw notThenable(subject.name);
  withdrawChainTo(subject);
  const location = here();
  for (const [key, promiseMethod] of PROMISE_METHODS) {
    if (!double.open && !double.methods[key]) continue;
    const ongoing = new OngoingStub(new CallPattern(memberOf(double, 'call', key), [...anyArgs()], location));
    ongoing.stub.strictness = 'lenient';
    ongoing.add(() => [{ verb: 'thenAnswer', value: undefined, answer: settlingWith(promiseMethod) }]);
  }
  return stubbingOf(new CallPattern(double.member('call', AWAITED), [], location));
});
