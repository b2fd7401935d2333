// What `mock()` and `spy()` give. A call on it is never made: it gives a description for `when` or `verify`.
import { internally } from '../../base/activity';
import { type AnyFunction, type Key, readProperty } from '../../base/builtins';
import { hiddenField } from '../../base/hidden-field';
import { isAccessor } from '../../base/reflection';
import { standIns } from '../../base/stand-in';
import { type Double, Member } from '../../calls/double';
import { findSubject } from '../../calls/lookup';
import { CallPattern } from '../../calls/pattern';
import { formatKey } from '../../errors/format';
import { declarationOf, memberOf } from '../../mocks/members';
import { here } from '../../stubbing/subject-of-when';
import { ExactArguments } from './arguments';
import { notACall, notSpiedMethod, propertyIsCalled } from './messages';
import { type Mocked, mocksBehind } from './mocked';
import { hideMethod, showMethod } from './own-properties';

export interface Description {
  readonly mocked: Mocked;
  readonly key: Key;
  /** Nothing for a member that was only read, as in `when(mocked.size)` and `capture(mocked.save)`. */
  readonly args?: unknown[];
}

export const descriptions = hiddenField<Description>();

function described<T extends object>(token: T, description: Description): T {
  descriptions.set(token, description);
  return token;
}

function takeAsMethod({ double, usedAs }: Mocked, key: Key): void {
  if (usedAs.has(key) || isAccessor(declarationOf(double, key))) return;
  usedAs.set(key, 'method');
  showMethod(double, key);
}

export function takeAsProperty({ double, usedAs }: Mocked, key: Key): void {
  usedAs.set(key, 'property');
  hideMethod(double, key);
}

function readOf(mocked: Mocked, key: Key): AnyFunction {
  function call(...args: unknown[]): object {
    internally(() => takeAsMethod(mocked, key));
    return described({}, { mocked, key, args });
  }
  return described(call, { mocked, key });
}

function declares(double: Double, key: Key): boolean {
  return double.methods[key]?.declared === true || declarationOf(double, key) !== undefined;
}

export function describerFor(mocked: Mocked): never {
  const { double } = mocked;
  const get = (assigned: object, key: Key): unknown =>
    internally(() => {
      const isDeclared = key !== 'constructor' && declares(double, key);
      if (Object.hasOwn(assigned, key) || (!isDeclared && (typeof key === 'symbol' || key in assigned)))
        return readProperty(assigned, key);
      // `await` must not call it, yet `when(mocked.then).thenReturn(undefined)` is a well-known line.
      if (key === 'then' && !isDeclared && (double.isSpy || double.type)) return described({}, { mocked, key });
      return readOf(mocked, key);
    });
  const describer = new Proxy({}, { get });
  mocksBehind.set(describer, mocked);
  // It has every member, so as an argument it would otherwise pass for a matcher.
  standIns.set(describer, double);
  return describer as never;
}

export function methodOf({ mocked: { double, usedAs }, key }: Description): Member {
  if (usedAs.get(key) === 'property' || isAccessor(declarationOf(double, key)))
    throw propertyIsCalled(double.name + formatKey(key));
  if (double.open) return memberOf(double, 'call', key);
  // A spy leaves alone a method that is a double already.
  const subject = double.methods[key] ?? findSubject(readProperty(double.value as object, key));
  const member = subject instanceof Member ? subject : subject?.members[0];
  if (member === undefined) throw notSpiedMethod(double.name + formatKey(key));
  return member;
}

export function descriptionIn(caller: string, value: unknown): Description {
  const description = descriptions.get(value);
  if (description === undefined) throw notACall(caller, value);
  return description;
}

export function patternOf(description: Description): CallPattern {
  const { mocked, key, args } = description;
  const member = args ? methodOf(description) : memberOf(mocked.double, 'get', key);
  return new CallPattern(member, new ExactArguments(args ?? []), here());
}
