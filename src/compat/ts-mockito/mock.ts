import { entryPoint, internally } from '../../base/activity';
import { type AnyClass, isObject, type Key } from '../../base/builtins';
import { nameOf, tagOf } from '../../base/reflection';
import { hasStub } from '../../calls/answering';
import { Double } from '../../calls/double';
import { findSubject, ownerOf, subjectOf } from '../../calls/lookup';
import { progress } from '../../calls/progress';
import { wrongArgument } from '../../errors/arguments';
import type { Untyped } from '../../matchers/matcher';
import { hasInstances, newDouble } from '../../mocks/mock';
import { openMock } from '../../mocks/open-mock';
import { presets } from '../../mocks/options';
import { clearInvocations, reset as resetDouble } from '../../mocks/reset';
import { spyOnObject } from '../../mocks/spy';
import { spyStatic } from '../../mocks/statics';
import { explainingRefusals } from '../../replace/messages';
import { originalOf } from '../../replace/trampoline';
import { describerFor } from './descriptions';
import { isDataField, methodNamesOf } from './fields';
import { notAMock } from './messages';
import { type Mocked, mocksBehind } from './mocked';
import { showIdentity, showMethod } from './own-properties';

// A snapshot is a copy, and so could never match by identity.
const OPTIONS = { snapshotArguments: false };

function mockOf(type: AnyClass | undefined): never {
  const usedAs: Mocked['usedAs'] = new Map();
  function isProperty(key: Key): boolean {
    const use = usedAs.get(key);
    if (use !== undefined || type === undefined) return use === 'property';
    return internally(() => isDataField(type, key) && !hasStub(double, 'call', key));
  }
  const answer = (): null => null;
  presets.set(answer, { kind: 'custom', isProperty });
  const double = newDouble(nameOf(type) ?? 'mock', { ...OPTIONS, answer }, false, type);
  openMock(double);
  showIdentity(double);
  for (const key of type ? methodNamesOf(type) : []) showMethod(double, key);
  return describerFor({ double, since: 0, usedAs });
}

/**
 * A mock of a class, or of an interface, to write stubs and verifications on. The code under test gets its `instance`.
 *
 * @example
 * const repo = mock(UserRepository);
 * const mailer = mock<Mailer>();
 */
export const mock = entryPoint(function mock(clazz?: unknown): unknown {
  return mockOf(hasInstances(clazz) ? originalOf(clazz) : undefined);
}) as {
  <T>(clazz: (new (...args: Untyped[]) => T) | (AnyClass & { prototype: T })): T;
  <T>(clazz?: Untyped): T;
};

/** Of a class or a function, it is the properties that are spied on. */
function spiedDouble(target: object): Double {
  const known = findSubject(target);
  if (known instanceof Double && known.active) return known;
  if (tagOf(target) === 'Module') return ownerOf(subjectOf('spy()', spyStatic(target, OPTIONS)));
  const name = typeof target === 'function' ? nameOf(target) : undefined;
  return ownerOf(subjectOf('spy()', spyOnObject(target, { ...OPTIONS, name })));
}

/**
 * Records the calls on an object, and gives what to write its stubs and verifications on. Its real code runs unless stubbed.
 *
 * @example
 * const spied = spy(cart);
 * when(spied.total()).thenReturn(100);
 */
export const spy = entryPoint(function spy<T>(instanceToSpy: T): T {
  if (!isObject(instanceToSpy)) throw wrongArgument('spy()', 'an object', instanceToSpy, 'spy(new Cart())');
  const double = explainingRefusals('spy()', () => spiedDouble(instanceToSpy));
  return describerFor({ double, since: progress.sequence, usedAs: new Map() });
});

function doubleBehind(caller: string, value: unknown): Double {
  const mocked = mocksBehind.get(value);
  if (mocked === undefined) throw notAMock(caller, value);
  return mocked.double;
}

/**
 * The object for the code under test. It is a doublecast double, and an unstubbed call of it gives `null`.
 *
 * @example
 * const service = new UserService(instance(repo));
 */
export const instance = entryPoint(function instance<T>(mockedValue: T): T {
  return doubleBehind('instance()', mockedValue).value as T;
});

/** A spy that has ended with its test has nothing left to forget. */
function activeDoubles(caller: string, values: readonly unknown[]): Double[] {
  return values.map((value) => doubleBehind(caller, value)).filter((double) => double.active);
}

/**
 * Forgets the stubs and the calls of the mocks. It ends a spy.
 *
 * @example
 * reset(repo, mailer);
 */
export const reset = entryPoint(function reset<T>(...mockedValues: T[]): void {
  for (const double of activeDoubles('reset()', mockedValues)) {
    resetDouble(double.value as object);
    double.replacement?.restore();
  }
});

/**
 * Forgets the calls of the mocks, and keeps their stubs.
 *
 * @example
 * resetCalls(repo);
 */
export const resetCalls = entryPoint(function resetCalls<T>(...mockedValues: T[]): void {
  for (const double of activeDoubles('resetCalls()', mockedValues)) clearInvocations(double.value as object);
});
