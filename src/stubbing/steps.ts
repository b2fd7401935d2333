// The answers that a stub can give, for `when` and for the do-family.
import { internally, quietly } from '../base/activity';
import { type AnyFunction, apply, construct, rejected, resolved, whenSettled } from '../base/builtins';
import type { Answer } from '../base/invocation';
import { isClass, nameOf, prototypeChain } from '../base/reflection';
import { standIns } from '../base/stand-in';
import { emptyAnswer, LiveInvocation } from '../calls/answering';
import type { StubStep } from '../calls/stub';
import { aDuration, expectArgument, expectFunction } from '../errors/arguments';
import { currentScope } from '../scope/context';
import { noCallbackArgument } from './messages';

type StepMaker = (verb: string, values: unknown[]) => StubStep[];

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

/** A class of errors stands for a new instance of it, whose stack leads to the call. */
function makerOf(error: unknown): () => unknown {
  const isErrorClass =
    isClass(error) &&
    !standIns.get(error) &&
    prototypeChain(error.prototype).some((link) => nameOf(link.constructor) === 'Error');
  return isErrorClass ? () => construct(error, []) : () => error;
}

const NativePromise = Promise;

/** The timer is the global one of the moment, so a fake clock drives it. It ends with the scope of the call. */
function delay(milliseconds: number): Promise<void> {
  return new NativePromise((resolve) => {
    const { setTimeout, clearTimeout } = globalThis;
    const timer = quietly(() => setTimeout(resolve, milliseconds));
    internally(() => currentScope().onClose(() => quietly(() => clearTimeout(timer))));
  });
}

/** The first value is the delay. */
function afterDelay(makeSteps: StepMaker): StepMaker {
  return (verb, [first, ...values]) => {
    const milliseconds = expectArgument(`${verb}()`, first as number, aDuration, `${verb}(100, value)`);
    return makeSteps(verb, values).map((step) => ({
      ...step,
      answer: (invocation) => whenSettled(delay(milliseconds), () => step.answer?.(invocation)),
    }));
  };
}

const nothing: Answer = (invocation) => emptyAnswer(LiveInvocation.originOf(invocation).member);

export const returning = inTurn(() => undefined);
export const throwing = inTurn((error) => {
  const make = makerOf(error);
  return () => {
    throw make();
  };
});
export const resolving = inTurn((value) => () => resolved(value));
export const rejecting = inTurn((error) => {
  const make = makerOf(error);
  return () => rejected(make());
});
export const hanging = single(() => () => new NativePromise(() => {}));
export const resolvingLater = afterDelay(resolving);
export const rejectingLater = afterDelay(rejecting);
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
