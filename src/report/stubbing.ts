import type { Location } from '../base/location';
import type { Call, Member } from '../calls/double';
import type { CallPattern } from '../calls/pattern';
import type { Stub } from '../calls/stub';
import type { Scope } from '../scope/scope';
import { formatPattern, formatUse, listAbridged, listCalls, located, paragraphs } from './calls';
import { diffArguments, nearestCall } from './diff';
import { misuse, pointingAt, VerificationError } from './errors';
import { formatValue } from './format';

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

export function nothingDescribed(caller: string, example: string): Error {
  return misuse(
    `The function given to ${caller} used no double, so it describes nothing.`,
    `Write a call on a mock or a spy in it: ${example}. A static, a function or a \`new\` needs mockStatic() or mockConstruction() first.`,
  );
}

export function asyncDescription(caller: string): Error {
  return misuse(
    `The function given to ${caller} is async. Calls after an await would be performed, not described.`,
    'Remove async and await: calls in it only describe, so there is nothing to wait for.',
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

export function strayDescription(pattern: CallPattern, location: Location): Error {
  return misuse(
    `${formatPattern(pattern)} only describes a call, as it has a matcher or is made on anyInstance, but it is in no when() or verification.`,
    'Wrap it in when(…), or make the call with real values on a real instance.',
    location,
  );
}

export function noCallbackArgument(name: string): Error {
  return misuse(
    `${name} is stubbed with thenCallback(), but was called with no function among its arguments.`,
    'Stub only the calls that have a callback, with anyFunction(), or answer with thenCall().',
  );
}

export function formatStub(member: Member, stub: Stub): string {
  return formatUse(member, stub.args.expected);
}

export function unstubbedCall(member: Member, args: unknown[], scope: Scope): Error {
  const call = formatUse(member, args);
  const stubs = [...(member.shared?.stubs ?? []), ...member.stubs].filter((stub) => scope.sees(stub.scope));
  const listed = listAbridged(stubs, 'stub', (stub) => located(`  ${formatStub(member, stub)}`, stub.location));
  return new VerificationError(
    paragraphs(
      `${call} is not stubbed, and the double is strict.`,
      stubs.length > 0 && `Stubs of ${member.name}:\n${listed.join('\n')}`,
      `To stub it, write when(() => ${call}). Without the arrow, the call in when(…) would itself be refused.`,
    ),
  );
}

export function swallowed(error: Error): Error {
  const message = paragraphs(
    'A strict double refused a call, and the error was caught on its way to the test.',
    error.message,
  );
  return pointingAt(new VerificationError(message), error);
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
