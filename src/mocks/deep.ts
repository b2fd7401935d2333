// Deep answers: every call gives a mock, and every method has members of its own.
import { internally } from '../base/activity';
import { type AnyFunction, type Key, readProperty, resolved, writeProperty } from '../base/builtins';
import type { Invocation } from '../base/invocation';
import { answersLater, LiveInvocation } from '../calls/answering';
import { type Behaviour, type DeepResult, Double, type Member } from '../calls/double';
import { formatUse } from '../calls/format-calls';
import { originOf } from '../calls/lineage';
import { createMethodDouble, METHOD_DOUBLE } from '../calls/method-double';
import { ArgumentPattern } from '../matchers/argument-pattern';
import { mightMatch } from '../matchers/many-patterns';
import { containsMatcher } from '../matchers/matcher';
import { currentScope } from '../scope/context';
import { openMock } from './open-mock';

// A mock makes its functions outside `internally`.
const { deleteProperty } = Reflect;
const NativeProxy = Proxy;

function deepBehaviour({ behaviour }: Double): Behaviour {
  if (behaviour.kind === 'deep') return behaviour;
  return { ...behaviour, kind: 'deep', answer: deepAnswer, createMethod: createChainLink };
}

/** The double behind the `db.user` of `db.user.find(1)`. */
export function nestedIn(member: Member): Double {
  if (member.nested) return member.nested;
  const { double } = member;
  const nested = new Double(member.name, deepBehaviour(double), double.scope, { kind: 'property', giver: member });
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

function addChild(member: Member, args: ArgumentPattern, isDescription: boolean): Double {
  const { double } = member;
  const role = { kind: 'result', giver: member, args, isDescription, sequence: 0 } as const;
  const child = new Double(() => formatUse(member, args.expected), deepBehaviour(double), double.scope, role);
  (child.behaviour.openResult ?? openMock)(child);
  member.children ??= [];
  member.children.push(child);
  const scope = currentScope();
  if (!scope.contains(double.scope)) {
    scope.onClose(() => {
      member.children = member.children?.filter((other) => other !== child);
    });
  }
  return child;
}

/** Real arguments have a child of their own. With a matcher among them, the child stands for all that it matches. */
function childFor(member: Member, values: unknown[]): Double {
  const args = new ArgumentPattern(values);
  const isDescription = containsMatcher(values) || member.double.isDescription;
  const isFor = (known: ArgumentPattern): boolean =>
    isDescription ? known.meansTheSameAs(args) : !!known.match(values);
  const argsOf = (child: Double): ArgumentPattern => originOf(child)?.args as ArgumentPattern;
  const { children = [] } = member;
  const candidates = isDescription ? children : mightMatch(children, argsOf, values);
  const known = candidates.find((child) => child.isDescription === isDescription && isFor(argsOf(child)));
  return known ?? addChild(member, args, isDescription);
}

export function deepAnswer(invocation: Invocation): unknown {
  const { member, sequence } = LiveInvocation.originOf(invocation);
  if (member.kind === 'set') return undefined;
  return internally(() => {
    const child = childFor(member, invocation.args);
    (child.role as DeepResult).sequence = sequence;
    return answersLater(member) ? resolved(child.value) : child.value;
  });
}
