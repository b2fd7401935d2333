// Which members a double has, and the real code behind them.
import { type AnyFunction, apply, construct, type Key, readProperty, writeProperty } from '../base/builtins';
import type { CallKind } from '../base/invocation';
import { findDescriptor, isAccessor } from '../base/reflection';
import { hasStub } from '../calls/answering';
import type { Double, Member, RealCode } from '../calls/double';
import { newTargets } from '../calls/method-double';
import { isProbe } from './probes';

/**
 * Calls the declared function as the method double was called: with `new`, or without.
 * Written straight after `member.real =`, the closure would be made in V8's old generation and keep the log from dying young.
 */
function realMethod(member: Member, fn: AnyFunction): RealCode {
  return (self, args) => {
    const newTarget = newTargets.get(self);
    if (newTarget === undefined) return apply(fn, self, args);
    return construct(fn, args, newTarget === member.value ? fn : newTarget);
  };
}

function realProperty(kind: CallKind, prototype: object, key: Key): RealCode {
  if (kind === 'get') return (self) => readProperty(prototype, key, self);
  return (self, args) => void writeProperty(prototype, key, args[0], self);
}

export function declareFunction(member: Member, fn: AnyFunction): Member {
  member.declared = true;
  member.declaration = fn;
  member.real = realMethod(member, fn);
  return member;
}

/** What the class of an open mock says about `key`. */
export function declarationOf({ open, type }: Double, key: Key): PropertyDescriptor | undefined {
  return open && type !== undefined ? findDescriptor(type.prototype, key) : undefined;
}

/** The member, made if need be. Call it `internally`. */
export function memberOf(double: Double, kind: CallKind, key: Key): Member {
  const known = double.find(kind, key);
  if (known) return known;
  const member = double.member(kind, key);
  const declaration = declarationOf(double, key);
  if (kind === 'call') {
    if (typeof declaration?.value === 'function') declareFunction(member, declaration.value);
    else member.isProbe = isProbe(key) || key in Object.prototype;
  } else if (isAccessor(declaration)) {
    member.declared = true;
    member.real = realProperty(kind, double.type?.prototype, key);
  }
  return member;
}

/** Whether this use of a property is an interaction: it is an accessor, or has been stubbed. */
export function isRecordedProperty(double: Double, kind: 'get' | 'set', key: Key): boolean {
  if (double.find(kind, key)?.declared || hasStub(double, 'get', key)) return true;
  if (kind === 'get' && double.methods[key]?.declared) return false;
  return (kind === 'set' && hasStub(double, 'set', key)) || isAccessor(declarationOf(double, key));
}
