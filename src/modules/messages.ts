import { type Location, shownPath } from '../base/location';
import { type MisuseError, misuse } from '../errors/errors';

export function noModuleHost(what: string): MisuseError {
  return misuse(
    `${what} cannot reach the module loader of this runner.`,
    'It works on Node, under Jest 29 and 30 with their own runtime, and under Vitest 4 and 5 outside the browser.',
  );
}

export function alsoNotFound(specifier: string, from: string): MisuseError {
  return misuse(
    `loadFresh() cannot find '${specifier}', which "also" names, from ${shownPath(from)}.`,
    'Write it as that file would import it.',
  );
}

export function nothingLoaded(location: Location): MisuseError {
  return misuse(
    'The callback of loadFresh() loaded no module, so nothing ran again.',
    "Write the import in the callback itself, and return it: loadFresh(() => import('./orders'))",
    location,
  );
}

export function moduleNotFound(specifier: string, from: string): MisuseError {
  return misuse(
    `mockModule() cannot find '${specifier}' from ${shownPath(from)}.`,
    `Write it as that file would import it. For a module that does not exist: mockModule('${specifier}', { virtual: true })`,
  );
}

export function cannotMockItself(specifier: string): MisuseError {
  return misuse(
    `mockModule('${specifier}') names doublecast or the calling file, which are running.`,
    'Mock a module that the code under test imports.',
  );
}

export function moduleMockedTwice(specifier: string): MisuseError {
  return misuse(
    `'${specifier}' is mocked in this scope already, so it cannot be given other exports.`,
    'Give all the exports in the first call, or make the second in a test or scope() of its own.',
  );
}

function mockEarlier(specifier: string): string {
  return (
    `Move mockModule('${specifier}') to the top level of the test file, or load the module that uses it again with ` +
    'loadFresh(). If the test file imports that module too, name it in the option "also".'
  );
}

export function realModuleInUse(specifier: string, holder: string, location: Location): MisuseError {
  return misuse(
    `${shownPath(holder)} was called, but it had loaded before mockModule('${specifier}') and holds the real '${specifier}'.`,
    mockEarlier(specifier),
    location,
  );
}

export function realCodeCalled(specifier: string, what: string, location?: Location): MisuseError {
  return misuse(
    `'${specifier}' is mocked, but ${what} of the real '${specifier}' was called, through something that had loaded before the mock.`,
    mockEarlier(specifier),
    location,
  );
}
