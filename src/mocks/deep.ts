// Deep answers: every call gives a mock, and every method has members of its own.
import { internally } from '../base/activity';
import { type AnyFunction, type Key, readProperty, resolved, writeProperty } from '../base/builtins';
import { answersLater, LiveInvocation } from '../calls/answering';
import { type Behaviour, Double, type Member } from '../calls/double';
import type { Invocation } from '../calls/invocation';
import { createMethodDouble, METHOD_DOUBLE } from '../calls/method-double';
import { ArgumentPattern } from '../matchers/argument-pattern';
import { hasMatcher } from '../matchers/matcher';
import { formatUse } from '../report/calls';
import { currentScope } from '../scope/context';
import { memberOf } from './members';
import { openMock } from './open-mock';

// A mock makes its functions outside `internally`.
const { deleteProperty } = Reflect;
const NativeProxy = Proxy;

function deepBehaviour({ behaviour }: Double): Behaviour {
  return { ...behaviour, kind: 'deep', answer: deepAnswer, createMethod: createChainLink };
}

/** The double behind the `db.user` of `db.user.find(1)`. */
export function nestedIn(member: Member): Double {
  if (member.nested) return member.nested;
  const { double } = member;
  const nested = new Double(member.name, deepBehaviour(double), double.scope, member);
  nested.template = double.template && nestedIn(memberOf(double.template, 'call', member.key));
  member.nested = nested;
  openMock(nested);
  return nested;
}

/** Jest takes a function with `calls` for a spy of Jasmine's. */
export function isFunctionMember(key: Key): boolean {
  return (key in METHOD_DOUBLE && key !== 'name' && key !== 'length') || key === 'calls';
}

export function createChainLink(member: Member): AnyFunction {
  const nestedValue = (): object => (member.nested ?? internally(() => nestedIn(member))).value as object;
  const members = new NativeProxy(METHOD_DOUBLE, {
    get: (own, key, receiver) => readProperty(isFunctionMember(key) ? own : nestedValue(), key, receiver),
    set: (_own, key, value) => writeProperty(nestedValue(), key, value),
  });
  const link = createMethodDouble(member, members);
  deleteProperty(link, 'name');
  deleteProperty(link, 'length');
  return link;
}

function findChild(member: Member | undefined, args: unknown[]): Double | undefined {
  if (member === undefined) return undefined;
  const pattern = hasMatcher(args) ? new ArgumentPattern(args) : undefined;
  const known = member.children?.findLast((entry) =>
    pattern ? entry.args.meansTheSameAs(pattern) : entry.args.match(args),
  );
  return known?.child ?? findChild(member.shared, args);
}

function addChild(member: Member, args: unknown[]): Double {
  const { double } = member;
  const child = new Double(() => formatUse(member, args), deepBehaviour(double), double.scope);
  openMock(child);
  const entry = { args: new ArgumentPattern(args), child };
  member.children ??= [];
  member.children.push(entry);
  currentScope().onClose(() => {
    member.children = member.children?.filter((other) => other !== entry);
  });
  return child;
}

export function deepAnswer(invocation: Invocation): unknown {
  const { member, sequence } = LiveInvocation.originOf(invocation);
  if (member.kind === 'set') return undefined;
  return internally(() => {
    const child = findChild(member, invocation.args) ?? addChild(member, invocation.args);
    child.link = sequence === 0 ? undefined : { member, sequence };
    return answersLater(member) ? resolved(child.value) : child.value;
  });
}
