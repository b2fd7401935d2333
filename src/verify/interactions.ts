import { entryPoint } from '../base/activity';
import { hiddenField } from '../base/hidden-field';
import { captureLocation, type Location } from '../base/location';
import type { Call } from '../calls/double';
import { callsOf, type Subject, subjectsOf } from '../calls/lookup';
import { notALine } from '../calls/messages';
import { progress } from '../calls/progress';
import { refuseUnrecorded } from '../mocks/messages';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { announceVerification } from './listeners';
import { ignoreStubsAlone, unwantedInteractions } from './messages';

interface IgnoredStubs {
  /** The doubles whose stubbed calls need no verification. */
  readonly subjects: Subject[];
  readonly scope: Scope;
  readonly location: Location;
  isUsed: boolean;
}

/** On what `ignoreStubs` gave. */
const ignoredStubs = hiddenField<IgnoredStubs>();
/** On a double: the last `ignoreStubs` that named it. */
const lastIgnored = hiddenField<IgnoredStubs>();

/** The doubles that a check for other calls covers. */
export interface WatchedDoubles {
  readonly subjects: readonly Subject[];
  /** Whether the call needs no verification. */
  isIgnored(call: Call): boolean;
}

export function watch(caller: string, values: readonly unknown[]): WatchedDoubles {
  const tokens = values.flatMap((value) => ignoredStubs.get(value) ?? []);
  for (const token of tokens) token.isUsed = true;
  const lenient = tokens.flatMap((token) => token.subjects);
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
export function watchSome(caller: string, values: readonly unknown[]): WatchedDoubles {
  if (values.length === 0) subjectsOf(caller, values);
  return watch(caller, values);
}

/** Starts a verification that cannot be a line of a block. */
export function beginCheck(caller: string): void {
  if (progress.isDescribing) throw notALine(caller);
  progress.endStatement();
  announceVerification();
}

/** In Mockito, `ignoreStubs(repo)` works as a statement. Here it does not, which may be why `unwanted` fail a check. */
export function refuseUnusedIgnore(subjects: readonly Subject[], unwanted: readonly (Call | undefined)[]): void {
  if (!unwanted.some((call) => call?.stubbed)) return;
  for (const ignored of subjects.map(lastIgnored.get)) {
    if (ignored && !ignored.isUsed && currentScope().sees(ignored.scope)) throw ignoreStubsAlone(ignored.location);
  }
}

function checkNoCalls(caller: string, doubles: object[], wanted: string, counts: (call: Call) => boolean): void {
  const { subjects, isIgnored } = watchSome(caller, doubles);
  beginCheck(caller);
  refuseUnrecorded(subjects);
  const unwanted = callsOf(subjects, (call) => counts(call) && !isIgnored(call));
  if (unwanted.length === 0) return;
  refuseUnusedIgnore(subjects, unwanted);
  throw unwantedInteractions(wanted, subjects, unwanted);
}

/**
 * Checks that the doubles were not used at all.
 *
 * @example
 * verifyNoInteractions(mailer, bank);
 */
export const verifyNoInteractions = entryPoint(function verifyNoInteractions(...doubles: object[]): void {
  checkNoCalls('verifyNoInteractions()', doubles, 'no calls', () => true);
});

/**
 * Checks that every call on the doubles has been verified.
 *
 * @example
 * verify(repo).save(ann);
 * verifyNoMoreInteractions(repo);
 */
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
  const subjects = subjectsOf('ignoreStubs()', doubles);
  const ignored = { subjects, scope: currentScope(), location: captureLocation(), isUsed: false };
  ignoredStubs.set(token, ignored);
  for (const subject of subjects) lastIgnored.set(subject, ignored);
  return token;
});
