import { entryPoint } from '../base/activity';
import type { AnyClass } from '../base/builtins';
import type { CallKind, RecordedInvocation } from '../base/invocation';
import { formatLocation } from '../base/location';
import { publicKeyOf } from '../calls/answering';
import { type Call, Double, type Member } from '../calls/double';
import { callsOf, findSubjects, ownerOf, type Subject, subjectsOf } from '../calls/lookup';
import { argumentsOf } from '../calls/pattern';
import type { Stub } from '../calls/stub';
import { currentScope } from '../scope/context';
import { explanation } from './explanation';

export interface StubbingDetails {
  readonly member: string | symbol;
  readonly kind: CallKind;
  /** As they were written, matchers too. */
  readonly args: readonly unknown[];
  /** How many calls it has answered. */
  readonly uses: number;
  readonly location: string | undefined;
}

export interface MockingDetails {
  /** True for every double, a spy too. */
  readonly isMock: boolean;
  readonly isSpy: boolean;
  readonly name: string | undefined;
  /** The class, if it has one. */
  readonly type: AnyClass | undefined;
  /** What a spy, or a mock made in place, was made from. */
  readonly original: object | undefined;
  readonly invocations: readonly RecordedInvocation[];
  readonly stubbings: readonly StubbingDetails[];
}

function stubsOf(subject: Subject): { member: Member; stub: Stub }[] {
  if (subject instanceof Double) {
    const others = [...(subject.construction?.anyInstance.members ?? []), ...(subject.parts?.values() ?? [])];
    return [...subject.members, ...others].flatMap(stubsOf);
  }
  const scope = currentScope();
  const own = subject.stubs.filter((stub) => scope.sees(stub.scope)).map((stub) => ({ member: subject, stub }));
  return subject.nested ? [...own, ...stubsOf(subject.nested)] : own;
}

function recorded(call: Call): RecordedInvocation {
  const { member, self, location } = call.site;
  const outcome = call.threw ? { error: call.outcome } : call.returned ? { result: call.outcome } : {};
  const args = argumentsOf(call);
  return { member: publicKeyOf(member), kind: member.kind, args, self, ...outcome, location: formatLocation(location) };
}

/**
 * What doublecast knows about a value. It takes any value.
 *
 * @example
 * const [first] = mockingDetails(repo).invocations;
 */
export const mockingDetails = entryPoint(function mockingDetails(value: unknown): MockingDetails {
  const subjects = findSubjects(value);
  const double = subjects.length > 0 ? ownerOf(subjects[0]) : undefined;
  return {
    isMock: double?.active === true,
    isSpy: double?.active === true && double.isSpy,
    name: subjects[0]?.name,
    type: double?.type,
    original: double?.original,
    invocations: callsOf(subjects).map(recorded),
    stubbings: subjects.flatMap(stubsOf).map(({ member, stub }) => ({
      member: publicKeyOf(member),
      kind: member.kind,
      args: stub.args.expected,
      uses: stub.uses,
      location: formatLocation(stub.location),
    })),
  };
});

/**
 * The stubs and the calls of a double, as text.
 *
 * @example
 * console.log(explain(repo));
 */
export const explain = entryPoint(function explain(double: object): string {
  const subjects = subjectsOf('explain()', [double]);
  return explanation(subjects[0].name, ownerOf(subjects[0]), subjects.flatMap(stubsOf), callsOf(subjects));
});
