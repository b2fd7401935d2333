import { formatLocation, type Location } from '../../base/location';
import type { Call } from '../../calls/double';
import { formatPattern, listCalls, paragraphs } from '../../calls/format-calls';
import type { CallPattern } from '../../calls/pattern';
import { misuse, VerificationError } from '../../errors/errors';
import { formatValue, plural } from '../../errors/format';

const ON_THE_MOCK = 'Write it on what mock() or spy() gave, not on instance() or the real object';

export function notAMock(caller: string, value: unknown): Error {
  return misuse(
    `${caller} needs what mock() or spy() gave, but got ${formatValue(value)}.`,
    `Write, for example: const mocked = mock(Repo); ${caller.replace('()', '(mocked)')}`,
  );
}

export function notACall(caller: string, value: unknown): Error {
  return misuse(
    `${caller} needs a call or a property of a mock, but got ${formatValue(value)}.`,
    `${ON_THE_MOCK}: ${caller.replace('()', '(mocked.find(1))')}`,
  );
}

export function notAMethodOfAMock(value: unknown): Error {
  return misuse(
    `capture() needs a method of a mock, but got ${formatValue(value)}.`,
    `${ON_THE_MOCK}: capture(mocked.save)`,
  );
}

export function notSpiedMethod(name: string): Error {
  return misuse(
    `${name} was no method when spy() was called, so its calls are not seen.`,
    'Call spy() after the object has got the method. For a class, use mockConstruction() from doublecast.',
  );
}

export function propertyIsCalled(name: string): Error {
  return misuse(
    `${name} is a property, so the calls of the function that it gives are not seen.`,
    'Have it give a mock function: when(mocked.handler).thenReturn(mockFn()), with mockFn from doublecast.',
  );
}

export function readsNotRecorded(name: string): Error {
  return misuse(
    `${name} is not called here, and its reads are not recorded, so there is nothing to count.`,
    `For a method, write ${name}(…). For a field, stub it first: when(${name}).thenReturn(…).`,
  );
}

const UNCOUNTED = 'has no count after it, so it checked nothing.';
const ADD_A_COUNT = 'End it with .once(), .called(), .never() or another count, and call that.';

export function uncounted(pattern: CallPattern, location: Location): Error {
  return misuse(`verify(${formatPattern(pattern)}) ${UNCOUNTED}`, ADD_A_COUNT, location);
}

export function uncountedWarning(pattern: CallPattern, location: Location): string {
  return `verify(${formatPattern(pattern)}) at ${formatLocation(location) ?? 'an unknown line'} ${UNCOUNTED} ${ADD_A_COUNT}`;
}

export function wrongOrder(
  wanted: string,
  missing: readonly CallPattern[],
  calls: readonly Call[],
  first?: Call,
): Error {
  const found =
    missing.length > 0
      ? `no call matches ${missing.map((pattern) => formatPattern(pattern)).join(' or ')}`
      : 'their first calls are not in that order';
  const happened = calls.length > 0 ? `Calls:\n${listCalls(calls, first)}` : 'There were no calls.';
  return new VerificationError(paragraphs(`Wanted ${wanted}, but ${found}.`, happened));
}

export function noSuchCall(name: string, wanted: string, calls: readonly Call[]): Error {
  const headline = `Wanted to capture ${wanted} of ${name}, but found ${plural(calls.length, 'call')}.`;
  return new VerificationError(paragraphs(headline, calls.length > 0 && listCalls(calls)));
}
