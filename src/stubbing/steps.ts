// The answers that a stub can give, for `when` and for the do-family.
import { internally } from '../base/activity';
import { type AnyFunction, apply, rejected, resolved } from '../base/builtins';
import { emptyAnswer, LiveInvocation } from '../calls/answering';
import type { Answer } from '../calls/invocation';
import type { Step } from '../calls/stub';
import { expectFunction } from '../errors/arguments';
import { noCallbackArgument } from './messages';

type StepMaker = (verb: string, values: unknown[]) => Step[];

/** One step for each value; with none, one for `undefined`. */
function inTurn(answerWith: (value: unknown) => Answer | undefined): StepMaker {
  return (verb, values) =>
    (values.length > 0 ? values : [undefined]).map((value) => ({ verb, value, answer: answerWith(value) }));
}

function single(answerWith: (values: unknown[]) => Answer): StepMaker {
  return (verb, values) => [{ verb, value: undefined, answer: answerWith(values) }];
}

function ofFunctions(answerWith: (fn: AnyFunction) => Answer): StepMaker {
  const make = inTurn((fn) => answerWith(fn as AnyFunction));
  return (verb, values) => {
    for (const value of values.length > 0 ? values : [undefined])
      expectFunction(`${verb}()`, value, `${verb}(() => 1)`);
    return make(verb, values);
  };
}

const nothing: Answer = (invocation) => emptyAnswer(LiveInvocation.originOf(invocation).member);

export const returning = inTurn(() => undefined);
export const throwing = inTurn((error) => () => {
  throw error;
});
export const resolving = inTurn((value) => () => resolved(value));
export const rejecting = inTurn((error) => () => rejected(error));
export const calling = ofFunctions((fn) => (invocation) => apply(fn, invocation.self, invocation.args));
export const answering = ofFunctions((fn) => fn);
export const doingNothing = single(() => nothing);
export const callingRealMethod = single(() => (invocation) => invocation.callRealMethod());

export const callingBack = single((values) => (invocation) => {
  const callback = internally(() => {
    const last = invocation.args.findLast((argument) => typeof argument === 'function');
    if (last === undefined) throw noCallbackArgument(LiveInvocation.originOf(invocation).member.name);
    return last;
  });
  apply(callback, undefined, values);
  return nothing(invocation);
});
