import { warnOnce } from '../../agent/warn';
import { entryPoint } from '../../base/activity';
import type { Call } from '../../calls/double';
import { formatPattern } from '../../calls/format-calls';
import { callsOf } from '../../calls/lookup';
import type { CallPattern } from '../../calls/pattern';
import { isRecordedProperty } from '../../mocks/members';
import { currentScope } from '../../scope/context';
import { isAboutAbsence, refuseVacuousAbsence } from '../../verify/absence';
import { announceVerification } from '../../verify/listeners';
import { markVerified } from '../../verify/marks';
import { wrongCount } from '../../verify/messages';
import { atLeast, atMost, type Mode, times, type VerificationMode } from '../../verify/modes';
import { descriptionIn, patternOf } from './descriptions';
import { readsNotRecorded, uncounted, uncountedWarning, wrongOrder } from './messages';
import { callsSeenBy } from './mocked';

/** What may be asked about the call in `verify`. */
export interface MethodStubVerificator<_T> {
  /**
   * At least one call matches.
   *
   * @example
   * verify(repo.save(ann)).called();
   */
  called(): void;
  /**
   * No call matches.
   *
   * @example
   * verify(repo.save(ann)).never();
   */
  never(): void;
  /**
   * Exactly one call matches.
   *
   * @example
   * verify(repo.save(ann)).once();
   */
  once(): void;
  /**
   * Exactly two calls match.
   *
   * @example
   * verify(repo.save(ann)).twice();
   */
  twice(): void;
  /**
   * Exactly three calls match.
   *
   * @example
   * verify(repo.save(ann)).thrice();
   */
  thrice(): void;
  /**
   * Exactly so many calls match.
   *
   * @example
   * verify(repo.save(ann)).times(4);
   */
  times(value: number): void;
  /**
   * So many calls match, or more.
   *
   * @example
   * verify(repo.save(ann)).atLeast(4);
   */
  atLeast(value: number): void;
  /**
   * So many calls match, or fewer.
   *
   * @example
   * verify(repo.save(ann)).atMost(4);
   */
  atMost(value: number): void;
  /**
   * The first call that matches came before the first that matches `method`.
   *
   * @example
   * verify(repo.save(ann)).calledBefore(repo.close());
   */
  calledBefore(method: unknown): void;
  /**
   * The first call that matches came after the first that matches `method`.
   *
   * @example
   * verify(repo.save(ann)).calledAfter(repo.open());
   */
  calledAfter(method: unknown): void;
}

interface Wanted {
  readonly pattern: CallPattern;
  matching(): Call[];
}

function wantedIn(caller: string, value: unknown): Wanted {
  const description = descriptionIn(caller, value);
  const { mocked, key, args } = description;
  const { double } = mocked;
  const pattern = patternOf(description);
  const isRecorded = args || isRecordedProperty(double, 'get', key) || double.behaviour.isProperty?.(key);
  if (!isRecorded) throw readsNotRecorded(pattern.member.name);
  return { pattern, matching: () => callsSeenBy(mocked, pattern.member, (call) => pattern.matches(call)) };
}

function checkCount({ pattern, matching }: Wanted, mode: Mode): void {
  const calls = matching();
  if (calls.length < mode.min || calls.length > mode.max)
    throw wrongCount(pattern, mode, calls, callsOf([pattern.member.double]));
  if (isAboutAbsence(mode)) refuseVacuousAbsence(pattern, []);
  markVerified(pattern, calls);
}

function checkOrder(one: Wanted, relation: 'before' | 'after', other: Wanted): void {
  const both = [one, other].map(({ pattern, matching }) => ({ pattern, first: matching().at(0) }));
  const [first, second] = both.map((side) => side.first);
  if (first && second && first.sequence < second.sequence === (relation === 'before')) {
    markVerified(one.pattern, [first]);
    markVerified(other.pattern, [second]);
    return;
  }
  const missing = both.flatMap((side) => (side.first ? [] : side.pattern));
  const calls = callsOf(both.map(({ pattern }) => pattern.member.double));
  throw wrongOrder(`${formatPattern(one.pattern)} ${relation} ${formatPattern(other.pattern)}`, missing, calls, first);
}

/** ts-mockito lets a `verify` without a count pass, so it fails here only for those who have asked for strictness. */
function reportUncounted(pattern: CallPattern, isStrict: boolean): Error | undefined {
  if (isStrict) return uncounted(pattern, pattern.location ?? {});
  warnOnce(uncountedWarning(pattern, pattern.location ?? {}));
  return undefined;
}

/**
 * Starts a verification of a call, or of the reads of a property. A count or an order must follow.
 *
 * @example
 * verify(repo.save(ann)).once();
 * verify(repo.save(ann)).calledBefore(mailer.send(anything()));
 */
export const verify = entryPoint(function verify<T>(method: T): MethodStubVerificator<T> {
  const wanted = wantedIn('verify()', method);
  const scope = currentScope();
  let isChecked = false;
  scope.checkAtEnd({
    failure: () => (isChecked ? undefined : reportUncounted(wanted.pattern, scope.settings.strictness !== 'lenient')),
  });
  const checking = <Given>(check: (given: Given) => void) =>
    entryPoint((given?: Given): void => {
      isChecked = true;
      announceVerification();
      check(given as Given);
    });
  const counting = (modeOf: (count: number) => VerificationMode) =>
    checking((count: number) => checkCount(wanted, modeOf(count) as Mode));
  return {
    called: counting(() => atLeast(1)),
    never: counting(() => times(0)),
    once: counting(() => times(1)),
    twice: counting(() => times(2)),
    thrice: counting(() => times(3)),
    times: counting(times),
    atLeast: counting(atLeast),
    atMost: counting(atMost),
    calledBefore: checking((other) => checkOrder(wanted, 'before', wantedIn('calledBefore()', other))),
    calledAfter: checking((other) => checkOrder(wanted, 'after', wantedIn('calledAfter()', other))),
  };
});
