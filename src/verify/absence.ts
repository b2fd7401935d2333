// A check that is content with no call must not pass merely because it could not have seen one.
import { hasStub } from '../calls/answering';
import type { Call } from '../calls/double';
import { argumentsOf, type CallPattern } from '../calls/pattern';
import { pathTo } from '../matchers/equality';
import { cannotCompare } from '../matchers/messages';
import { type CallCount, notRecorded } from './messages';

export function isAboutAbsence({ min, max }: CallCount): boolean {
  return min === 0 && max < Infinity;
}

/** Throws if the member is not recorded, or if one of `calls` differs from `pattern` only in what cannot be compared. */
export function refuseVacuousAbsence(pattern: CallPattern, calls: readonly Call[]): void {
  const { member } = pattern;
  if (member.isProbe && !hasStub(member.double, member.kind, member.key)) throw notRecorded(member.name);
  // Primitives can always be compared, and a block would otherwise read every call for each such line.
  if (pattern.args.primitivesOnly) return;
  for (const call of calls) {
    const doubt = pattern.covers(call.site.member) ? pattern.args.doubtAbout(argumentsOf(call)) : undefined;
    if (doubt === undefined || pattern.matches(call)) continue;
    throw cannotCompare(`A call of ${member.name} differs from the unwanted one`, pathTo(doubt), doubt.wanted);
  }
}
