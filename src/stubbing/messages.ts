import type { Location } from '../base/location';
import { diffArguments, nearestCall } from '../calls/diff';
import type { Call } from '../calls/double';
import { formatPattern, listCalls, located, paragraphs } from '../calls/format-calls';
import type { CallPattern } from '../calls/pattern';
import { misuse, pointingAt, VerificationError } from '../errors/errors';
import { formatValue } from '../errors/format';

export function notACallOnADouble(value: unknown): Error {
  return misuse(
    `when() needs a call on a double, but got ${formatValue(value)}, which did not come from one.`,
    'Write when(repo.find(1)) or when(() => repo.find(1)), where repo is a mock or a spy. ' +
      'Do not await the call. A static or a function needs mockStatic() first.',
  );
}

export function methodNotCalled(name: string): Error {
  return misuse(
    `when() got the method ${name} itself, not a call of it.`,
    `Write when(${name}(…)), or whenCalled(${name}) for any arguments.`,
  );
}

export function severalCallsDescribed(first: CallPattern, last: CallPattern): Error {
  return misuse(
    `when() stubs one call, but its function describes ${formatPattern(first)} and then ${formatPattern(last)}.`,
    'Write one when() for each call, and work out arguments before it.',
  );
}

export function fieldOfSpiedInstances(name: string): Error {
  return misuse(
    `${name} is a plain field, which the real constructor sets on each instance.`,
    'Set it in onConstruct: spyConstruction(Class, { onConstruct: (instance) => { instance.field = value; } }).',
  );
}

export function unfinishedWhen(pattern: CallPattern, location: Location): Error {
  const call = formatPattern(pattern);
  return misuse(`when(${call}) was given no answer.`, `Finish it: when(${call}).thenReturn(…).`, location);
}

export function unfinishedDo(location: Location): Error {
  return misuse('An answer was given to no call.', 'Finish it: doReturn(user).when(repo).find(1).', location);
}

export function noCallbackArgument(name: string): Error {
  return misuse(
    `${name} is stubbed with thenCallback(), but was called with no function among its arguments.`,
    'Stub only the calls that have a callback, with anyFunction(), or answer with thenCall().',
  );
}

export function unusedStub(pattern: CallPattern, calls: readonly Call[], location: Location | undefined): Error {
  const nearest = nearestCall(pattern, calls);
  const message = paragraphs(
    located(`The stub ${formatPattern(pattern)} was never used.`, location),
    calls.length > 0 && `Calls of ${pattern.member.name} that it did not answer:\n${listCalls(calls, nearest)}`,
    nearest && diffArguments(pattern, nearest),
    'Remove the stub or correct its arguments; to keep it, write lenient(when(…).thenReturn(…)).',
  );
  return pointingAt(new VerificationError(message), location);
}

export function stubOnPlaceholder(name: string): Error {
  return misuse(
    `${name} is stubbed on a \`new\` that is only described, so no instance would get the stub.`,
    'Stub it on anyInstance of the handle, or on one instance in onConstruct.',
  );
}
