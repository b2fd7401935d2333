import { internally } from '../base/activity';
import { type AnyFunction, apply } from '../base/builtins';
import type { Member } from '../calls/double';
import { withdrawChainTo } from '../calls/links';
import { callsOf, callsOfMember, findConstruction, findSubject, methodOf } from '../calls/lookup';
import { CallPattern } from '../calls/pattern';
import { aCount, expectArgument } from '../errors/arguments';
import { anyArgs } from '../matchers/varargs';
import { refuseVacuousAbsence } from '../verify/absence';
import { announceVerification } from '../verify/listeners';
import { markVerified } from '../verify/marks';
import { type CallCount, wrongCount } from '../verify/messages';
import { notChai, unwantedCount, wrongOrder } from './chai-messages';

// The parts of chai that the plugin uses. Its own types are not a dependency.
interface Assertion {
  assert(holds: boolean, message: () => string, negatedMessage: () => string, expected: unknown, actual: unknown): void;
}

type Overwrite = (name: string, wrap: (earlier: AnyFunction) => AnyFunction) => void;

interface Chai {
  Assertion: { prototype: object; overwriteProperty: Overwrite; overwriteMethod: Overwrite };
  util: { flag(assertion: Assertion, name: string): unknown };
}

interface Finding {
  readonly holds: boolean;
  /** Why the assertion failed, negated or not. */
  explain(): string;
  markVerified?(): void;
  /** For a negated assertion that passes: throws if it could not have failed. */
  checkAbsence?(): void;
}

type Check = (member: Member, ...args: never[]) => Finding;

const SOME: CallCount = { min: 1, max: Infinity };
const exactly = (count: number): CallCount => ({ min: count, max: count });

function counted(member: Member, count: CallCount, args: unknown[] = [...anyArgs()]): Finding {
  const pattern = new CallPattern(member, args);
  const matching = callsOfMember(member, (call) => pattern.matches(call));
  const holds = matching.length >= count.min && matching.length <= count.max;
  const explain = (): string =>
    holds && count !== SOME
      ? unwantedCount(pattern, matching)
      : wrongCount(pattern, holds ? exactly(0) : count, matching, callsOf([member.double.root])).message;
  const checkAbsence = (): void => {
    if (matching.length === 0) refuseVacuousAbsence(pattern, callsOfMember(member));
  };
  return { holds, explain, markVerified: () => markVerified(pattern, matching), checkAbsence };
}

/** Both must have been called; their first calls decide. */
function ordered(earlier: Member, later: Member): Finding {
  const [first, second] = [earlier, later].map((member) => callsOfMember(member).at(0)?.sequence);
  const holds = first !== undefined && second !== undefined && first < second;
  return { holds, explain: () => wrongOrder(earlier, later, holds, callsOf([earlier, later])) };
}

const PROPERTIES: Record<string, Check> = {
  called: (member) => counted(member, SOME),
  calledOnce: (member) => counted(member, exactly(1)),
  calledTwice: (member) => counted(member, exactly(2)),
  calledThrice: (member) => counted(member, exactly(3)),
};

const METHODS: Record<string, Check> = {
  callCount: (member, count: number) =>
    counted(member, exactly(expectArgument('callCount()', count, aCount, 'to.have.callCount(2)'))),
  calledWith: (member, ...args) => counted(member, SOME, args),
  calledOnceWith(member, ...args) {
    const once = counted(member, exactly(1));
    return once.holds ? counted(member, exactly(1), args) : once;
  },
  calledBefore: (member, other) => ordered(member, methodOf('calledBefore()', other)),
  calledAfter: (member, other) => ordered(methodOf('calledAfter()', other), member),
};

function assertion({ Assertion, util }: Chai, name: string, check: Check): (earlier: AnyFunction) => AnyFunction {
  // Another plugin, such as sinon-chai, keeps the word for its own spies. Without one, chai's stand-in would pass.
  const isShared = name in Assertion.prototype;
  return (earlier) =>
    function assertCalls(this: Assertion, ...args: never[]): unknown {
      const subject = util.flag(this, 'object');
      if (isShared && !(findSubject(subject) ?? findConstruction(subject))) return apply(earlier, this, args);
      const finding = internally(() => {
        const member = methodOf(`The assertion "${name}"`, subject);
        withdrawChainTo(member);
        announceVerification();
        return check(member, ...args);
      }, assertCalls);
      const explain = (): string => internally(finding.explain);
      this.assert(finding.holds, explain, explain, undefined, undefined);
      internally(() => (finding.holds ? finding.markVerified?.() : finding.checkAbsence?.()), assertCalls);
      return undefined;
    };
}

export function addAssertions(given: unknown): void {
  const chai = given as Chai;
  if (typeof chai?.Assertion?.overwriteProperty !== 'function') throw notChai();
  const { Assertion } = chai;
  for (const [name, check] of Object.entries(PROPERTIES))
    Assertion.overwriteProperty(name, assertion(chai, name, check));
  for (const [name, check] of Object.entries(METHODS)) Assertion.overwriteMethod(name, assertion(chai, name, check));
}
