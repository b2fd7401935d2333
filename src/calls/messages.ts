import type { Key } from '../base/builtins';
import type { Location } from '../base/location';
import { misuse, pointingAt, VerificationError } from '../errors/errors';
import { formatValue } from '../errors/format';
import type { Scope } from '../scope/scope';
import type { Member } from './double';
import { formatPattern, formatUse, listAbridged, located, paragraphs } from './format-calls';
import type { CallPattern } from './pattern';
import type { Stub } from './stub';

export function notADouble(caller: string, value: unknown): Error {
  return misuse(
    `${caller} needs a double, but got ${formatValue(value)}.`,
    'Pass what mock(), mockFn() or spy() gave, or what this test gave to mockStatic() or mockConstruction(). ' +
      'A call goes after the parenthesis: verify(repo).save(user).',
  );
}

export function notAMethod(caller: string, value: unknown): Error {
  return misuse(
    `${caller} needs a method of a double or a mock function, but got ${formatValue(value)}.`,
    'Name the method without calling it: whenCalled(repo.find), verifyCalled(repo.save).',
  );
}

export function noRealMethod(name: string): Error {
  return misuse(
    `${name} has no real code to call: it is abstract, an arrow-function field, or a member of an interface.`,
    'Give it an answer with thenCall(). For a field, build the object: mock(Class, { constructorArgs: [] }) or spy(new Class()).',
  );
}

export function missingFieldHint(name: string, key: Key | undefined): string {
  const missing = key === undefined ? 'private state' : `field "${String(key)}"`;
  return (
    `Hint: no constructor ran for the mock ${name}, so it has no ${missing}. ` +
    'Use mock(Class, { constructorArgs: […] }), or spy(new Class(…)).'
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

export function strayDescription(pattern: CallPattern, location: Location): Error {
  return misuse(
    `${formatPattern(pattern)} only describes a call, as it has a matcher or is made on anyInstance, but it is in no when() or verification.`,
    'Wrap it in when(…), or make the call with real values on a real instance.',
    location,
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

export function notALine(caller: string): Error {
  return misuse(`${caller} is written inside a function that only describes calls.`, 'Move it after the block.');
}
