// `when(repo.find(1))` learns of its call only after the call has been made. The trail keeps enough to take it back.
import { resolved, whenSettled } from '../base/builtins';
import type { Location } from '../base/location';
import type { Capture } from '../matchers/captures';
import type { Scope } from '../scope/scope';
import type { Double, Member } from './double';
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
  member: Member | undefined;
  args: unknown[];
  result: unknown;
  location: Location | undefined;
  /** 0 for a use that was not logged: a call with matchers, or the read of a plain field. */
  sequence: number;
  stub: Stub | undefined;
  captures: readonly Capture[];
  /** Where the calls that it caused start in `trail.nested`. */
  nestedFrom: number;
  unfinished: { finished: boolean } | undefined;
}

const NOTHING: never[] = [];
const SETTLED = resolved(undefined);

export const trail: Trail = { sequence: 0, floor: 0, depth: 0, nested: [], releaseIsDue: false };

// One object, filled in again and again, since every call passes here.
export const lastUse: LastUse = {
  member: undefined,
  args: NOTHING,
  result: undefined,
  location: undefined,
  sequence: 0,
  stub: undefined,
  captures: NOTHING,
  nestedFrom: 0,
  unfinished: undefined,
};

/** Ends the statement: no later `when` can mean a call made so far, and the trail keeps no double alive. */
export function clearTrail(): void {
  trail.floor = trail.sequence;
  if (trail.depth === 0 && trail.nested.length > 0) trail.nested = [];
  lastUse.member = lastUse.result = lastUse.location = lastUse.stub = lastUse.unfinished = undefined;
  lastUse.args = lastUse.captures = NOTHING;
}

function release(): void {
  trail.releaseIsDue = false;
  clearTrail();
}

export function noteUse(member: Member, args: unknown[], result: unknown, sequence: number): void {
  lastUse.member = member;
  lastUse.args = args;
  lastUse.result = result;
  lastUse.sequence = sequence;
  lastUse.location = lastUse.unfinished = undefined;
  if (trail.releaseIsDue) return;
  trail.releaseIsDue = true;
  whenSettled(SETTLED, release);
}

/** Takes back the last call and all that it caused, as if none had been made. */
export function withdrawLastCall(scope: Scope): void {
  const { sequence, member, stub, captures, nestedFrom } = lastUse;
  if (sequence === 0 || member === undefined) return;
  const effects = trail.nested.splice(nestedFrom);
  // Made inside an answer, the call is on that list itself, just before what it caused.
  effects.push(trail.depth > 0 ? (trail.nested.pop() as Effects) : { member, stub, captures });
  const doubles = new Set<Double>();
  for (const effect of effects) {
    effect.stub?.count(scope, -1);
    for (const { sink } of effect.captures) sink.forget(sequence);
    doubles.add(effect.member.double);
  }
  for (const double of doubles) {
    double.log.dropFrom(sequence);
    double.construction?.withdraw(sequence);
  }
}

/** Takes back the calls of a deep chain that has just led to `double`. */
export function withdrawLinksTo(double: Double): void {
  const { link, log } = double.root;
  if (link === undefined || link.sequence <= trail.floor || log.hasCallsAfter(link.sequence)) return;
  link.member.double.log.drop((_site, sequence) => sequence === link.sequence);
  withdrawLinksTo(link.member.double);
}

/** In `verify(db.table('users'))`, the call that gave the subject is a link of a chain, and no interaction. */
export function withdrawChainTo(subject: Double | Member): void {
  const double = 'double' in subject ? subject.double : subject;
  const { link } = double.root;
  if (link !== undefined && link.sequence === lastUse.sequence) withdrawLinksTo(double);
  clearTrail();
}
