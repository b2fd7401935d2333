// The functions that an open mock hands out.
import { type AnyFunction, type Key, setPrototypeOf } from '../base/builtins';
import { standIns } from '../base/stand-in';
import { hasStub } from '../calls/answering';
import { dispatch } from '../calls/dispatcher';
import type { Double, Member } from '../calls/double';
import { createMethodDouble, METHOD_DOUBLE } from '../calls/method-double';
import { progress } from '../calls/progress';
import { declarationOf } from './members';
import { isElementProbe } from './probes';

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

function createHasAttribute(member: Member): AnyFunction {
  function hasAttribute(this: unknown, ...args: unknown[]): unknown {
    const isMeant = !isElementProbe(args) || progress.isDescribing || hasStub(member.double, 'call', member.key);
    return isMeant ? dispatch(member, this, args, hasAttribute) : undefined;
  }
  standIns.set(setPrototypeOf(hasAttribute, METHOD_DOUBLE), member);
  member.value = hasAttribute;
  return hasAttribute;
}

export function methodValueOf(member: Member): AnyFunction {
  const { double, key } = member;
  if (member.value !== undefined) return member.value;
  if (key === 'hasAttribute') return createHasAttribute(member);
  return (double.behaviour.createMethod ?? createMethodDouble)(member);
}

/** For the keys by which an object is turned into text: a function that gives the mock's name, and records nothing. */
export function nameFunctionFor(double: Double, key: Key): AnyFunction | undefined {
  const declares = (name: Key): boolean => declarationOf(double, name) !== undefined;
  if (key === INSPECT || (key === 'toString' && !declares(key))) return () => double.name;
  if (key !== Symbol.toPrimitive || double.behaviour.kind === 'real') return undefined;
  const conversions = ['toString', 'valueOf'];
  const wouldBeCalled = declares(key) || conversions.some(declares);
  return wouldBeCalled && !conversions.some((name) => hasStub(double, 'call', name)) ? () => double.name : undefined;
}
