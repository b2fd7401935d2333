import type { Location } from '../base/location';
import { diffArguments, nearestCall } from '../calls/diff';
import type { Call } from '../calls/double';
import { formatPattern, listCalls, paragraphs } from '../calls/format-calls';
import type { Subject } from '../calls/lookup';
import type { CallPattern } from '../calls/pattern';
import { misuse, VerificationError } from '../errors/errors';
import { formatValue, plural } from '../errors/format';

export interface CallCount {
  readonly min: number;
  readonly max: number;
  readonly description?: string;
}

export function formatTimes(count: number): string {
  return ['never', 'once', 'twice'][count] ?? `${count} times`;
}

export function formatCount({ min, max }: CallCount): string {
  if (min === max) return formatTimes(min);
  if (max === Infinity) return min === 0 ? 'any number of times' : `at least ${formatTimes(min)}`;
  return min === 0 ? `at most ${formatTimes(max)}` : `${min} to ${max} times`;
}

export function formatFound(count: number): string {
  return count === 0 ? 'no call matches' : count === 1 ? '1 call matches' : `${count} calls match`;
}

export function wrongCount(
  pattern: CallPattern,
  count: CallCount,
  matching: readonly Call[],
  all: readonly Call[],
): Error {
  const wanted =
    count.max === 0 ? `no call of ${formatPattern(pattern)}` : `${formatPattern(pattern)} ${formatCount(count)}`;
  const headline = `Wanted ${wanted}, but ${formatFound(matching.length)}.`;
  if (matching.length > count.max) {
    return new VerificationError(
      paragraphs(count.description, headline, `Matching calls:\n${listCalls(matching, matching[count.max])}`),
    );
  }
  const { name } = pattern.member.double.root;
  const nearest = nearestCall(pattern, all);
  const happened =
    all.length === 0 ? `There were no calls on ${name}.` : `Calls on ${name}:\n${listCalls(all, nearest)}`;
  return new VerificationError(
    paragraphs(count.description, headline, happened, nearest && diffArguments(pattern, nearest)),
  );
}

export function notOnly(pattern: CallPattern, { description }: CallCount, wanted: Call, all: readonly Call[]): Error {
  const other = all.find((call) => call.sequence !== wanted.sequence);
  const headline = `Wanted only ${formatPattern(pattern)}, but found ${plural(all.length - 1, 'other call')}.`;
  return new VerificationError(paragraphs(description, headline, listCalls(all, other)));
}

export function unwantedInteractions(wanted: string, subjects: readonly Subject[], calls: readonly Call[]): Error {
  const names = [...new Set(subjects.map(({ name }) => name))].join(', ');
  return new VerificationError(
    paragraphs(`Wanted ${wanted} on ${names}, but found ${calls.length}.`, listCalls(calls)),
  );
}

export function unfinishedVerify(name: string, location: Location): Error {
  return misuse(
    `verify(${name}) names no call, so it checked nothing.`,
    'Write the call after it: verify(repo).save(ann). For any arguments: verifyCalled(repo.save).',
    location,
  );
}

export function notOnlyOnce(
  pattern: CallPattern,
  { description }: CallCount,
  wanted: Call,
  all: readonly Call[],
): Error {
  const other = all.find((call) => call.sequence !== wanted.sequence);
  const headline = `Wanted ${formatPattern(pattern)} as the one call of ${pattern.member.name}, but found ${plural(all.length - 1, 'other call')}.`;
  return new VerificationError(paragraphs(description, headline, listCalls(all, other)));
}

export function notRecorded(name: string): Error {
  return misuse(
    `${name} is not recorded, as the language and other libraries call it on any object. So its absence proves nothing.`,
    `Stub it before the code under test runs: when(() => ${name}()).thenReturn(…).`,
  );
}

export function namedButNotCalled(name: string): Error {
  return misuse(
    `${name} is named in a block but not called, so it is no line and checks nothing.`,
    `Write ${name}(…). A property is a line only once it is stubbed.`,
  );
}

export function ignoreStubsAlone(location: Location): Error {
  return misuse(
    'What ignoreStubs() gave was not used, so it changed nothing.',
    'Pass it to the check: verifyNoMoreInteractions(ignoreStubs(repo)).',
    location,
  );
}

export function modeOutOfPlace(rule: 'only' | 'onlyOnce' | 'calls'): Error {
  return rule === 'calls'
    ? misuse('calls(n) counts only in a step of inOrder().', 'Write times(n) or atLeast(n) here.')
    : misuse(
        `${rule}() has no meaning in a block or an ordered step.`,
        'Use verifyAll(), verifyAllInOrder() or order.verifyNoMoreInteractions().',
      );
}

export function notAConstruction(caller: string, value: unknown): Error {
  return misuse(
    `${caller} needs a class whose \`new\` is mocked, but got ${formatValue(value)}.`,
    'Call mockConstruction(Class) or spyConstruction(Class) before the code under test runs.',
  );
}

export function notInThisOrder(name: string): Error {
  return misuse(
    `${name} is not among the doubles of this inOrder(), so its calls are not seen.`,
    'Add it: inOrder(repo, mailer).',
  );
}
