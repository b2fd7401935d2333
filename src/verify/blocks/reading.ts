// Runs a block, and gives its lines.
import { internally } from '../../base/activity';
import { standIns } from '../../base/stand-in';
import type { Double } from '../../calls/double';
import { findSubjects } from '../../calls/lookup';
import type { DescribedCall } from '../../calls/progress';
import { progress } from '../../calls/progress';
import { formatKey } from '../../errors/format';
import { whileWatchingFields } from '../../mocks/fields';
import { isRecordedProperty } from '../../mocks/members';
import { notAMember } from '../../mocks/messages';
import { whileRevived } from '../../replace/replacement';
import { describeBlock } from '../../stubbing/subject-of-when';
import type { Line } from './line';

function lineOf({ pattern, count, result }: DescribedCall): Line {
  const { member } = pattern;
  if (member.kind === 'set' && !isRecordedProperty(member.double, 'set', member.key)) throw notAMember(member.name);
  if (count) return { pattern, min: count.min, max: count.max, counted: true, description: count.description };
  const instance = member.kind === 'new' ? (standIns.get(result) as Double) : undefined;
  return { pattern, min: 1, max: 1, counted: false, instance };
}

function refuseWrite({ double, kind, key }: { double: Double; kind: string; key: string | symbol }): void {
  if (kind === 'set') throw internally(() => notAMember(double.name + formatKey(key)));
}

/** No newer double has taken its place. */
function isCurrent(double: Double): boolean {
  return findSubjects(double.host ?? double.original).includes(double);
}

export function linesOf(caller: string, block: () => unknown): Line[] {
  try {
    return whileRevived(
      (double) => isCurrent(double as Double),
      () => whileWatchingFields(refuseWrite, () => describeBlock(caller, block)),
    ).calls.map(lineOf);
  } finally {
    progress.endStatement();
  }
}
