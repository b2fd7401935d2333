import { entryPoint } from '../base/activity';
import { Double, LOCATIONS_PER_MEMBER, type Member } from '../calls/double';
import { ownerOf, receiversOf, type Subject, subjectsOf } from '../calls/lookup';
import { progress } from '../calls/progress';
import { replacements, visibleReplacements } from '../replace/replacement';
import { currentScope } from '../scope/context';

/** All members under `subject`: those of its instances, and of its deep mocks. */
function membersOf(subject: Subject): Member[] {
  if (!(subject instanceof Double)) {
    const same = receiversOf(subject.double).flatMap((receiver) => receiver.find(subject.kind, subject.key) ?? []);
    return [...new Set([subject, ...same])].flatMap((member) => {
      const inner = [member.nested ?? [], member.children ?? []].flat();
      return [member, ...inner.flatMap(membersOf)];
    });
  }
  const own = [...new Set([subject, ...receiversOf(subject)])].flatMap((double) => double.members);
  const instances = subject.construction ? membersOf(subject.construction.anyInstance) : [];
  return [...new Set([...[...own, ...(subject.parts?.values() ?? [])].flatMap(membersOf), ...instances])];
}

function forgetCalls(members: readonly Member[]): void {
  const scope = currentScope();
  const cleared = new Set(members);
  for (const log of new Set(members.map(({ double }) => double.log))) {
    log.drop((site) => cleared.has(site.member) && scope.sees(site.scope));
  }
  for (const member of members) member.locationsLeft = LOCATIONS_PER_MEMBER;
  progress.endStatement();
}

function forgetStubs(member: Member): void {
  const scope = currentScope();
  const outer = member.stubs.filter((stub) => !scope.contains(stub.scope) && stub.scope.contains(scope));
  member.stubs = member.stubs.filter((stub) => !scope.sees(stub.scope));
  // What a file set up is there again for its next test.
  if (outer.length > 0)
    scope.onClose(() => {
      member.stubs = [...outer, ...member.stubs];
    });
}

/**
 * Forgets the calls on the doubles, and keeps their stubs.
 *
 * @example
 * service.warmUp();
 * clearInvocations(repo);
 */
export const clearInvocations = entryPoint(function clearInvocations(...doubles: object[]): void {
  forgetCalls(subjectsOf('clearInvocations()', doubles).flatMap(membersOf));
});

/**
 * Forgets the calls and the stubs of the doubles. A spy calls through again.
 *
 * @example
 * reset(repo, mailer);
 */
export const reset = entryPoint(function reset(...doubles: object[]): void {
  const subjects = subjectsOf('reset()', doubles);
  const members = subjects.flatMap(membersOf);
  forgetCalls(members);
  members.forEach(forgetStubs);
  for (const subject of subjects) ownerOf(subject).construction?.withdraw(0);
});

/**
 * Puts back what was replaced in place. The recorded calls can still be verified.
 *
 * @example
 * spy(cart);
 * restore(cart);
 */
export const restore = entryPoint(function restore(...targets: object[]): void {
  const named = targets.filter((target) => replacements.get(target) === undefined);
  const subjects = named.length > 0 || targets.length === 0 ? subjectsOf('restore()', named) : [];
  for (const target of targets) replacements.get(target)?.restore();
  for (const subject of subjects) ownerOf(subject).replacement?.restore();
});

/**
 * Puts back all that was replaced in place, but for what other running tests replaced.
 *
 * @example
 * afterEach(() => restoreAll());
 */
export const restoreAll = entryPoint(function restoreAll(): void {
  for (const replacement of visibleReplacements().reverse()) replacement.restore();
});
