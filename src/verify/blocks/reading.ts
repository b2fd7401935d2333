// Runs a block, and gives its lines.
import { inspecting, internally } from '../../base/activity';
import { isObject } from '../../base/builtins';
import { standIns } from '../../base/stand-in';
import { type Double, Member } from '../../calls/double';
import { findSubjects } from '../../calls/lookup';
import { CallPattern } from '../../calls/pattern';
import { type BlockObserver, type DescribedCall, progress } from '../../calls/progress';
import { formatKey } from '../../errors/format';
import { ArgumentSnapshot } from '../../matchers/snapshot';
import { whileWatchingFields } from '../../mocks/fields';
import { isRecordedProperty } from '../../mocks/members';
import { notAMember } from '../../mocks/messages';
import { whileRevived } from '../../replace/replacement';
import { describeBlock } from '../../stubbing/subject-of-when';
import type { Line } from '../line';
import { namedButNotCalled } from '../messages';
import { UncalledMethods } from './uncalled';

/** An instance, such as a request, may lead to the whole application. A block changes only what lies near its lines. */
const MOST_INSTANCES = 50;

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

/** Takes a snapshot of each line as it is written, since a loop may change one object and pass it again. */
class BlockReader implements BlockObserver {
  readonly uncalled = new UncalledMethods();
  private readonly snapshots = new Map<DescribedCall, ArgumentSnapshot>();

  described(call: DescribedCall): void {
    const { expected } = call.pattern.args;
    this.uncalled.usedBy(call.pattern);
    if (expected.some(isObject))
      this.snapshots.set(
        call,
        inspecting(() => new ArgumentSnapshot(expected, MOST_INSTANCES)),
      );
  }

  read(subject: unknown): void {
    if (subject instanceof Member) this.uncalled.named(subject);
  }

  /** Values that have not changed are kept, so that an argument which is the very object matches at once. */
  asWritten(call: DescribedCall): DescribedCall {
    const snapshot = this.snapshots.get(call);
    if (snapshot === undefined || !inspecting(() => snapshot.isOutdated())) return call;
    return { ...call, pattern: new CallPattern(call.pattern.member, snapshot.values, call.pattern.location) };
  }
}

export function linesOf(caller: string, block: () => unknown): Line[] {
  const reader = new BlockReader();
  try {
    const { calls } = whileRevived(
      (double) => isCurrent(double as Double),
      () => whileWatchingFields(refuseWrite, () => describeBlock(caller, block, reader)),
    );
    if (reader.uncalled.first) throw namedButNotCalled(reader.uncalled.first.name);
    return calls.map((call) => lineOf(reader.asWritten(call)));
  } finally {
    progress.endStatement();
  }
}
