// The functions that users call, with the properties that Jest's and Vitest's call matchers read.
import { internally } from '../base/activity';
import { type AnyFunction, createObject, setPrototypeOf } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { captureLocation } from '../base/location';
import { standIns } from '../base/stand-in';
import { dispatch, wantsLocation } from './dispatcher';
import type { Call, Member } from './double';
import { callsOfMember, methodOf, subjectOfFunction } from './lookup';
import { argumentsOf } from './pattern';

/** On the `this` of a function double that was called with `new`. */
export const newTargets = hiddenField<AnyFunction>();

function resultOf(call: Call): { type: string; value: unknown } {
  return { type: call.threw ? 'throw' : call.returned ? 'return' : 'incomplete', value: call.outcome };
}

function runnerView(member: Member): object {
  const calls = callsOfMember(member);
  const contexts = calls.map((call) => call.site.self);
  const args = calls.map(argumentsOf);
  const invocationCallOrder = calls.map((call) => call.sequence);
  return {
    calls: args,
    lastCall: args.at(-1),
    results: calls.map(resultOf),
    contexts,
    instances: contexts,
    invocationCallOrder,
  };
}

const onMember = <T>(read: (member: Member) => T) =>
  function (this: unknown): T {
    return internally(() => read(methodOf('A call matcher', this)));
  };

const nameOfDouble = { value: onMember((member) => member.name), writable: true };

export const METHOD_DOUBLE: object = createObject(Function.prototype, {
  _isMockFunction: { value: true, writable: true },
  mock: { get: onMember(runnerView) },
  getMockName: nameOfDouble,
  [Symbol.toPrimitive]: nameOfDouble,
  [Symbol.for('nodejs.util.inspect.custom')]: nameOfDouble,
});

export function createMethodDouble(member: Member, prototype: object = METHOD_DOUBLE): AnyFunction {
  function double(this: object, ...args: unknown[]): unknown {
    if (new.target !== undefined) newTargets.set(this, new.target as AnyFunction);
    const location = wantsLocation(member) ? captureLocation(double, this === undefined ? 2 : 1) : undefined;
    return dispatch(member, this, args, double, location);
  }
  setPrototypeOf(double, prototype);
  standIns.setOnNew(double, subjectOfFunction(member));
  member.value = double;
  return double;
}
