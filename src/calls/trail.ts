// `when(repo.find(1))` learns of its call only after the call has been made. The trail keeps enough to take it back.
import { resolved, whenSettled } from '../base/builtins';
import { NOTHING } from '../base/lists';
import type { Location } from '../base/location';
import type { Capture } from '../matchers/captures';
import type { Scope } from '../scope/scope';
import type { CallSite, Member } from './double';
import type { Stub } from './stub';

/** What one call changed, beside its double's log. */
export interface Effects {
  readonly member: Member;
  readonly stub: Stub | undefined;
  readonly captures: readonly Capture[];
}

interface Trail {
  /** The number of the newest call on any double. */
  sequence: number;
  /** Calls up to this number came before the statement that is being written. */
  floor: number;
  /** How many answers are running. */
  depth: number;
  /** The calls made by running answers, and by the last one to end. */
  nested: Effects[];
  releaseIsDue: boolean;
}

interface LastUse {
  site: Pick<CallSite, 'member' | 'location'> | undefined;
  result: unknown;
  /** 0 for a use that was not logged: a call with matchers, or the read of a plain field. */
  sequence: number;
  /** Only for a use that was not logged. */
  args: unknown[];
  unfinished: { finished: boolean } | undefined;
  stub: Stub | undefined;
  captures: readonly Capture[];
  /** Where the calls that it caused start in `trail.nested`. */
  nestedFrom: number;
}

const SETTLED = resolved(undefined);

export const trail: Trail = { sequence: 0, floor: 0, depth: 0, nested: [], releaseIsDue: false };

// One object, filled in again and again, since every call passes here.
export const lastUse: LastUse = {
  site: undefined,
  result: undefined,
  sequence: 0,
  args: NOTHING,
  unfinished: undefined,
  stub: undefined,
  captures: NOTHING,
  nestedFrom: 0,
};

/** Ends the statement: no later `when` can mean a call made so far, and the trail keeps no double alive. */
export function clearTrail(): void {
  trail.floor = trail.sequence;
  if (trail.depth === 0 && trail.nested.length > 0) trail.nested = [];
  lastUse.site = lastUse.result = lastUse.stub = lastUse.unfinished = undefined;
  lastUse.args = lastUse.captures = NOTHING;
}

function release(): void {
  trail.releaseIsDue = false;
  clearTrail();
}

function releaseSoon(): void {
  trail.releaseIsDue = true;
  whenSettled(SETTLED, release);
}

/** Notes a use that is not logged. */
export function noteUse(member: Member, args: unknown[], result: unknown, location?: Location): void {
  lastUse.site = { member, location };
  lastUse.args = args;
  lastUse.result = result;
  lastUse.sequence = 0;
  lastUse.unfinished = undefined;
  if (!trail.releaseIsDue) releaseSoon();
}

export function noteCall(
  site: CallSite,
  sequence: number,
  result: unknown,
  stub: Stub | undefined,
  captures: readonly Capture[],
  nestedFrom: number,
): void {
  // Comparing is cheaper than the garbage collector's bookkeeping for a write.
  if (lastUse.site !== site) lastUse.site = site;
  if (lastUse.stub !== stub) lastUse.stub = stub;
  if (lastUse.captures !== captures) lastUse.captures = captures;
  lastUse.result = result;
  lastUse.sequence = sequence;
  lastUse.nestedFrom = nestedFrom;
  if (!trail.releaseIsDue) releaseSoon();
}

function undo({ member, stub, captures }: Effects, sequence: number, scope: Scope): void {
  stub?.count(scope, -1);
  for (let index = 0; index < captures.length; index++) captures[index].sink.forget(sequence);
  member.double.log.dropFrom(sequence);
  member.double.construction?.withdraw(sequence);
}

/** Takes back the last use of `member` and all that it caused, as if it had not been made. Gives its arguments. */
export function withdrawLastUse(member: Member, scope: Scope): unknown[] | undefined {
  const { sequence, stub, captures, nestedFrom, unfinished } = lastUse;
  if (sequence === 0) {
    if (unfinished) unfinished.finished = true;
    return lastUse.args;
  }
  const args = member.double.log.find(sequence)?.args;
  // Made inside an answer, the call is on that list itself, just before what it caused.
  if (trail.depth === 0) undo({ member, stub, captures }, sequence, scope);
  const from = trail.depth === 0 ? nestedFrom : nestedFrom - 1;
  while (trail.nested.length > from) undo(trail.nested.pop() as Effects, sequence, scope);
  return args;
}
