import { entryPoint } from '../base/activity';
import type { ConstructorArgs } from '../base/types';
import { type Call, Double, type Member } from '../calls/double';
import { represents } from '../calls/lineage';
import { callsOf, ownerOf, type Subject, subjectOf } from '../calls/lookup';
import { CallPattern } from '../calls/pattern';
import { progress } from '../calls/progress';
import { refuseUnrecorded } from '../mocks/messages';
import { isAboutAbsence, refuseVacuousAbsence } from './absence';
import { conversationFailure } from './conversation-messages';
import { beginCheck, refuseUnusedIgnore, type WatchedDoubles, watchSome } from './interactions';
import type { Line } from './line';
import { markVerified } from './marks';
import { notInThisOrder } from './messages';
import { expectMode, type Mode, type VerificationMode } from './modes';
import { awaitCall } from './statement';
import { constructionOf } from './verify';

/** Verifies step by step. Each step looks only past the last call that a step has consumed. */
export interface InOrder {
  /**
   * Checks that the call written after it follows those of the earlier steps.
   *
   * @example
   * order.verify(file, times(2)).write(any());
   */
  verify<T extends object>(double: T, mode?: VerificationMode): T;
  /**
   * Checks that a mocked `new` follows the calls of the earlier steps.
   *
   * @example
   * order.verifyNew(Pool)({ max: 5 });
   */
  verifyNew<Class extends object>(type: Class, mode?: VerificationMode): (...args: ConstructorArgs<Class>) => void;
  /**
   * Checks that no call follows the last one consumed.
   *
   * @example
   * order.verify(file).close();
   * order.verifyNoMoreInteractions();
   */
  verifyNoMoreInteractions(): void;
}

/**
 * Of the calls after the last step, those that `mode` takes without a look at later ones: for `calls(n)` the first n
 * matches, and for `times(n)` a first run of just n.
 */
function takenEarly(
  calls: readonly Call[],
  matches: (call: Call) => boolean,
  { min, max, rule }: Mode,
): Call[] | undefined {
  if (min !== max || min === 0) return undefined;
  const taken: Call[] = [];
  for (const call of calls) {
    if (matches(call)) taken.push(call);
    else if (rule !== 'calls' && taken.length > 0) return taken.length === min ? taken : undefined;
    if (rule === 'calls' && taken.length === min) return taken;
  }
  return undefined;
}

function covers(subject: Subject, member: Member): boolean {
  if (!(subject instanceof Double)) return subject === member || (!!subject.nested && covers(subject.nested, member));
  if ([...(subject.parts?.values() ?? [])].some((part) => covers(part, member))) return true;
  const { root } = member.double;
  const anyInstance = subject.construction?.anyInstance;
  const standsForIt = (double: Double): boolean => represents(double, root) || root.template === double;
  return member.double.isWithin(subject) || standsForIt(subject) || (!!anyInstance && standsForIt(anyInstance));
}

/** How many calls past its count a step looks at first. */
const FIRST_REACH = 4;

class Order {
  private readonly steps: { line: Line; sequences: number[] }[] = [];
  private consumedUpTo = 0;

  constructor(private readonly watched: WatchedDoubles) {}

  begin(caller: string, subject: Subject, mode: unknown): never {
    const count = expectMode(caller, mode, ['calls']);
    return awaitCall(subject, (member, args) => this.step(new CallPattern(member, args), count));
  }

  end(): void {
    beginCheck('order.verifyNoMoreInteractions()');
    refuseUnrecorded(this.watched.subjects);
    const calls = this.calls();
    const extraCall = calls.findIndex((call) => call.sequence > this.consumedUpTo && !this.watched.isIgnored(call));
    refuseUnusedIgnore(this.watched.subjects, [calls[extraCall]]);
    if (extraCall >= 0) throw this.failure(calls, [], { extraCall });
  }

  private calls(): Call[] {
    return callsOf(this.watched.subjects);
  }

  private step(pattern: CallPattern, mode: Mode): void {
    if (!this.watched.subjects.some((subject) => covers(subject, pattern.member)))
      throw notInThisOrder(ownerOf(pattern.member).name);
    beginCheck('order.verify()');
    const consumed = this.callsTaken(pattern, mode);
    const line = { pattern, min: mode.min, max: mode.max, counted: true, description: mode.description };
    if (consumed.length < mode.min || consumed.length > mode.max) {
      const calls = this.calls().filter((call) => !this.watched.isIgnored(call) || pattern.matches(call));
      const sequences = new Set(consumed.map((call) => call.sequence));
      const found = [...calls.keys()].filter((at) => sequences.has(calls[at].sequence));
      throw this.failure(calls, [line], { failedLine: this.steps.length, found });
    }
    if (isAboutAbsence(mode)) refuseVacuousAbsence(pattern, this.remainingCalls(Infinity));
    markVerified(pattern, consumed);
    this.steps.push({ line, sequences: consumed.map((call) => call.sequence) });
    this.consumedUpTo = consumed.at(-1)?.sequence ?? this.consumedUpTo;
  }

  private remainingCalls(upTo: number): Call[] {
    return callsOf(this.watched.subjects, undefined, { after: this.consumedUpTo, upTo });
  }

  /** Looks ever further ahead, so that a step among a thousand reads only the few calls that it needs. */
  private callsTaken(pattern: CallPattern, mode: Mode): Call[] {
    const matches = (call: Call): boolean => pattern.matches(call);
    for (let reach = FIRST_REACH + mode.min; ; reach *= 8) {
      const upTo = this.consumedUpTo + reach;
      const calls = this.remainingCalls(upTo).filter((call) => !this.watched.isIgnored(call) || matches(call));
      const taken = takenEarly(calls, matches, mode);
      if (taken || upTo >= progress.sequence) return taken ?? calls.filter(matches);
    }
  }

  private failure(
    calls: Call[],
    next: Line[],
    departure: { failedLine?: number; extraCall?: number; found?: number[] },
  ): Error {
    const positions = new Map(calls.map((call, at) => [call.sequence, at]));
    const given = this.steps.map(({ sequences }) => sequences.flatMap((sequence) => positions.get(sequence) ?? []));
    const lines = [...this.steps.map(({ line }) => line), ...next];
    return conversationFailure(lines, calls, { taken: given, ...departure }, { ordered: true, full: false });
  }
}

/**
 * Starts to verify the order of the calls on these doubles.
 *
 * @example
 * const order = inOrder(repo, mailer);
 * order.verify(repo).save(ann);
 * order.verify(mailer).send(any());
 */
export const inOrder = entryPoint(function inOrder(...doubles: object[]): InOrder {
  const order = new Order(watchSome('inOrder()', doubles));
  return {
    verify: entryPoint((double, mode) => order.begin('order.verify()', subjectOf('order.verify()', double), mode)),
    verifyNew: entryPoint((type, mode) =>
      order.begin('order.verifyNew()', constructionOf('order.verifyNew()', type), mode),
    ),
    verifyNoMoreInteractions: entryPoint(() => order.end()),
  };
});
