import { entryPoint } from '../../base/activity';
import { standIns } from '../../base/stand-in';
import type { DescribedCall } from '../../calls/describing';
import type { Double } from '../../calls/double';
import { callsOf } from '../../calls/lookup';
import { clearTrail } from '../../calls/trail';
import { isRecordedProperty } from '../../mocks/members';
import { expectFunction } from '../../report/arguments';
import { conversationFailure } from '../../report/conversation';
import { notAMember } from '../../report/doubles';
import { nothingDescribed } from '../../report/stubbing';
import { describeBlock } from '../../stubbing/subject-of-when';
import { beginCheck, watch } from '../interactions';
import { markVerified } from '../marks';
import { solve } from './binding';
import { isComplete, type Line } from './line';
import { problemOf } from './problem';

function lineOf({ pattern, count, result }: DescribedCall): Line {
  const { kind, double, key, name } = pattern.member;
  if (kind === 'set' && !isRecordedProperty(double, kind, key)) throw notAMember(name);
  if (count) return { pattern, min: count.min, max: count.max, counted: true, description: count.description };
  const instance = kind === 'new' ? (standIns.get(result) as Double) : undefined;
  return { pattern, min: 1, max: 1, counted: false, instance };
}

function verifyBlock(caller: string, block: () => unknown, ordered: boolean, also: object[] | undefined): void {
  expectFunction(caller, block, `${caller.slice(0, -1)}() => { repo.save(ann); })`);
  const watched = watch(caller, also ?? []);
  beginCheck(caller);
  const lines = describeBlock(caller, block).calls.map(lineOf);
  clearTrail();
  if (lines.length === 0) throw nothingDescribed(caller, `${caller.slice(0, -1)}() => { repo.save(ann); })`);

  const mentioned = new Set(lines.map(({ pattern }) => pattern.member.double.root));
  // What a `new` in the block gave has no calls of its own; the construction brings those of all its instances.
  const calls = callsOf([
    ...[...mentioned].filter((double) => !double.madeBy || !double.standsFor),
    ...watched.subjects,
  ]);
  const isRequired = (call: number): boolean => also !== undefined && !watched.isIgnored(calls[call]);
  const isRigid = ordered && lines.every((line) => !line.counted) && calls.every((_, call) => isRequired(call));
  const { assignment, gaveUp } = solve(problemOf(lines, calls, ordered, isRequired), isRigid);
  if (!isComplete(assignment))
    throw conversationFailure(lines, calls, assignment, { ordered, full: also !== undefined }, gaveUp);
  lines.forEach((line, index) => {
    markVerified(
      line.pattern,
      assignment.taken[index].map((call) => calls[call]),
    );
  });
}

/**
 * Checks that the calls in `block` were made, each as often as it is written. Other calls are allowed.
 *
 * @example
 * verifyInAnyOrder(() => { repo.save(ann); repo.save(bob); });
 */
export const verifyInAnyOrder = entryPoint(function verifyInAnyOrder(block: () => unknown): void {
  verifyBlock('verifyInAnyOrder()', block, false, undefined);
});

/** Checks that the calls in `block` were made in this order. Other calls are allowed. */
export const verifyInOrder = entryPoint(function verifyInOrder(block: () => unknown): void {
  verifyBlock('verifyInOrder()', block, true, undefined);
});

/** Checks that the doubles in `block` and in `also` got these calls and no others, in any order. */
export const verifyAll = entryPoint(function verifyAll(block: () => unknown, ...also: object[]): void {
  verifyBlock('verifyAll()', block, false, also);
});

/** Checks that the doubles in `block` and in `also` got these calls and no others, in this order. */
export const verifyAllInOrder = entryPoint(function verifyAllInOrder(block: () => unknown, ...also: object[]): void {
  verifyBlock('verifyAllInOrder()', block, true, also);
});
