import { entryPoint, internally } from '../base/activity';
import type { AnyClass } from '../base/builtins';
import { captureLocation } from '../base/location';
import type { ConstructorArgs } from '../base/types';
import type { Member } from '../calls/double';
import { withdrawChainTo } from '../calls/links';
import { callsOf, callsOfMember, findConstruction, methodOf, subjectOf } from '../calls/lookup';
import { CallPattern } from '../calls/pattern';
import { progress } from '../calls/progress';
import { anyArgs } from '../matchers/varargs';
import { refuseUnrecorded } from '../mocks/messages';
import { currentScope } from '../scope/context';
import { notesLocations } from '../scope/unfinished';
import { here } from '../stubbing/subject-of-when';
import { isAboutAbsence, refuseVacuousAbsence } from './absence';
import { announceVerification } from './listeners';
import { markVerified } from './marks';
import { notAConstruction, notOnly, notOnlyOnce, wrongCount } from './messages';
import { expectMode, type Mode, type VerificationMode } from './modes';
import { awaitCall } from './statement';

const RULES_OUTSIDE_BLOCKS = ['only', 'onlyOnce'] as const;

function modeFor(caller: string, mode: unknown): Mode {
  return expectMode(caller, mode, progress.isDescribing ? [] : RULES_OUTSIDE_BLOCKS);
}

/** Checks the count; or, in a block, adds a line with that count. */
function checkCount(member: Member, args: unknown[], mode: Mode): void {
  if (progress.isDescribing) {
    progress.addDescribed({ pattern: new CallPattern(member, args, here()), count: mode });
    return;
  }
  announceVerification();
  const pattern = new CallPattern(member, args);
  const matching = callsOfMember(member, (call) => pattern.matches(call));
  const everyCall = () => callsOf([member.double.root]);
  if (matching.length < mode.min || matching.length > mode.max) throw wrongCount(pattern, mode, matching, everyCall());
  if (isAboutAbsence(mode)) refuseVacuousAbsence(pattern, callsOfMember(member));
  if (mode.rule === 'onlyOnce') {
    const own = callsOfMember(member);
    if (own.length > 1) throw notOnlyOnce(pattern, mode, matching[0], own);
  }
  if (mode.rule === 'only') {
    refuseUnrecorded([member.double.root]);
    const own = everyCall().filter((call) => (call.site.member.kind === 'new') === (member.kind === 'new'));
    if (own.length > 1) throw notOnly(pattern, mode, matching[0], own);
  }
  markVerified(pattern, matching);
}

/**
 * Checks that the call written after it was made exactly once, or as often as `mode` says.
 *
 * @example
 * verify(repo).save(ann);
 * verify(repo, never()).remove(any());
 */
export function verify<T extends object>(double: T, mode?: VerificationMode): T {
  // Taken here, the location costs a third of what it would a few calls further in.
  const location = notesLocations(currentScope()) ? captureLocation(verify, 1) : undefined;
  return internally(() => {
    const count = modeFor('verify()', mode);
    return awaitCall(subjectOf('verify()', double), (member, args) => checkCount(member, args, count), location);
  }, verify);
}

/**
 * Checks how often a method was called, whatever its arguments.
 *
 * @example
 * verifyCalled(repo.save, times(3));
 */
export const verifyCalled = entryPoint(function verifyCalled(method: AnyClass, mode?: VerificationMode): void {
  const member = methodOf('verifyCalled()', method);
  withdrawChainTo(member);
  checkCount(member, [...anyArgs()], modeFor('verifyCalled()', mode));
});

export function constructionOf(caller: string, type: unknown): Member {
  const double = findConstruction(type);
  if (double === undefined) throw notAConstruction(caller, type);
  return double.members[0];
}

/**
 * Checks the `new` of a class that is under `mockConstruction` or `spyConstruction`.
 *
 * @example
 * verifyNew(Pool, times(1))({ max: 5 });
 */
export const verifyNew = entryPoint(function verifyNew<Class extends object>(
  type: Class,
  mode?: VerificationMode,
): (...args: ConstructorArgs<Class>) => void {
  const count = modeFor('verifyNew()', mode);
  return awaitCall(constructionOf('verifyNew()', type), (member, args) => checkCount(member, args, count));
});
