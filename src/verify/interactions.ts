import { entryPoint } from '../base/activity';
import { hiddenField } from '../base/hidden-field';
import type { Call } from '../calls/double';
import { callsOf, type Subject, subjectsOf } from '../calls/lookup';
import { notALine } from '../calls/messages';
import { progress } from '../calls/progress';
import { announceVerification } from './listeners';
import { unwantedInteractions } from './messages';

/** From what `ignoreStubs` gave to the doubles whose stubbed calls need no verification. */
const ignoredStubs = hiddenField<Subject[]>();

/** The doubles that a check for other calls covers. */
export interface Watched {
  readonly subjects: readonly Subject[];
  /** Whether the call needs no verification. */
  isIgnored(call: Call): boolean;
}

export function watch(caller: string, values: readonly unknown[]): Watched {
  const lenient = values.flatMap((value) => ignoredStubs.get(value) ?? []);
  const others = values.filter((value) => ignoredStubs.get(value) === undefined);
  const subjects = others.length > 0 ? [...subjectsOf(caller, others), ...lenient] : lenient;
  let ignored: Set<number> | undefined;
  let knownUpTo = 0;
  const isIgnored = (call: Call): boolean => {
    if (lenient.length === 0 || !call.stubbed) return false;
    if (ignored === undefined || call.sequence > knownUpTo) {
      ignored = new Set(callsOf(lenient).map(({ sequence }) => sequence));
      knownUpTo = progress.sequence;
    }
    return ignored.has(call.sequence);
  };
  return { subjects, isIgnored };
}

/** Like `watch`, where at least one double must be named. */
export function watchSome(caller: string, values: readonly unknown[]): Watched {
  if (values.length === 0) subjectsOf(caller, values);
  return watch(caller, values);
}

/** Starts a verification that cannot be a line of a block. */
export function beginCheck(caller: string): void {
  if (progress.isDescribing) throw notALine(caller);
  progress.endStatement();
  announceVerification();
}

function checkNoCalls(caller: string, doubles: object[], wanted: string, counts: (call: Call) => boolean): void {
  const { subjects, isIgnored } = watchSome(caller, doubles);
  beginCheck(caller);
  const unwanted = callsOf(subjects, (call) => counts(call) && !isIgnored(call));
  if (unwanted.length > 0) throw unwantedInteractions(wanted, subjects, unwanted);
}

/** Checks that the doubles were not used at all. */
export const verifyNoInteractions = entryPoint(function verifyNoInteractions(...doubles: object[]): void {
  checkNoCalls('verifyNoInteractions()', doubles, 'no calls', () => true);
});

/** Checks that every call on the doubles has been verified. */
export const verifyNoMoreInteractions = entryPoint(function verifyNoMoreInteractions(...doubles: object[]): void {
  checkNoCalls('verifyNoMoreInteractions()', doubles, 'no unverified calls', (call) => !call.verified);
});

/**
 * Names doubles whose stubbed calls are no "other calls".
 *
 * @example
 * verifyNoMoreInteractions(repo, ignoreStubs(clock));
 */
export const ignoreStubs = entryPoint(function ignoreStubs(...doubles: object[]): object {
  const token = {};
  ignoredStubs.set(token, subjectsOf('ignoreStubs()', doubles));
  return token;
});
