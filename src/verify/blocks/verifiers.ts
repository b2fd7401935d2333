import { entryPoint } from '../../base/activity';
import { callsOf } from '../../calls/lookup';
import { nothingDescribed } from '../../calls/messages';
import { expectFunction } from '../../errors/arguments';
import { refuseUnrecorded } from '../../mocks/messages';
import { isAboutAbsence, refuseVacuousAbsence } from '../absence';
import { conversationFailure } from '../conversation-messages';
import { beginCheck, refuseUnusedIgnore, watch } from '../interactions';
import { isComplete, type Line } from '../line';
import { markVerified } from '../marks';
import { solve } from './binding';
import { bound } from './new-lines';
import { problemOf } from './problem';
import { linesOf } from './reading';

/** A test may keep what a `new` in a block gave, and verify more on it once the block has passed. */
function keepInstances(lines: readonly Line[]): void {
  for (const { instance, pattern } of lines) {
    if (instance) for (const value of pattern.instancesOf(instance) ?? []) instance.standsFor?.add(value);
  }
}

function verifyBlock(caller: string, block: () => unknown, ordered: boolean, also: object[] | undefined): void {
  expectFunction(caller, block, `${caller.slice(0, -1)}() => { repo.save(ann); })`);
  const watched = watch(caller, also ?? []);
  beginCheck(caller);
  const written = linesOf(caller, block);
  if (written.length === 0) throw nothingDescribed(caller, `${caller.slice(0, -1)}() => { repo.save(ann); })`);

  const mentioned = new Set(written.map(({ pattern }) => pattern.member.double.root));
  if (also) refuseUnrecorded([...mentioned, ...watched.subjects]);
  // What a `new` in the block gave has no calls of its own; the construction brings those of all its instances.
  const calls = callsOf([
    ...[...mentioned].filter((double) => double.role.kind !== 'placeholder'),
    ...watched.subjects,
  ]);
  const isRequired = (call: number): boolean => also !== undefined && !watched.isIgnored(calls[call]);
  const isRigid = ordered && written.every((line) => !line.counted) && calls.every((_, call) => isRequired(call));
  const { assignment, bindings, gaveUp } = solve(problemOf(written, calls, ordered, isRequired), isRigid);
  const lines = bound(written, bindings);
  if (also) refuseUnusedIgnore([...mentioned, ...watched.subjects], [calls[assignment.extraCall ?? -1]]);
  if (!isComplete(assignment))
    throw conversationFailure(lines, calls, assignment, { ordered, full: also !== undefined }, gaveUp);
  for (const line of lines) if (isAboutAbsence(line)) refuseVacuousAbsence(line.pattern, calls);
  lines.forEach((line, index) => {
    markVerified(
      line.pattern,
      assignment.taken[index].map((call) => calls[call]),
    );
  });
  keepInstances(lines);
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

/**
 * Checks that the calls in `block` were made in this order. Other calls are allowed.
 *
 * @example
 * verifyInOrder(() => { file.open(); file.close(); });
 */
export const verifyInOrder = entryPoint(function verifyInOrder(block: () => unknown): void {
  verifyBlock('verifyInOrder()', block, true, undefined);
});

/**
 * Checks that the doubles in `block` and in `also` got these calls and no others, in any order.
 *
 * @example
 * verifyAll(() => { repo.save(ann); repo.save(bob); }, mailer);
 */
export const verifyAll = entryPoint(function verifyAll(block: () => unknown, ...also: object[]): void {
  verifyBlock('verifyAll()', block, false, also);
});

/**
 * Checks that the doubles in `block` and in `also` got these calls and no others, in this order.
 *
 * @example
 * verifyAllInOrder(() => {
 *   const connection = new Connection(anyString());
 *   verify(connection, times(2)).query(any());
 *   connection.close();
 * });
 */
export const verifyAllInOrder = entryPoint(function verifyAllInOrder(block: () => unknown, ...also: object[]): void {
  verifyBlock('verifyAllInOrder()', block, true, also);
});
