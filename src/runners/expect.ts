// What Jest's and Vitest's `expect` need to know about doubles.
import { internally } from '../base/activity';
import { enumerableKeys, isPlainObject } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { Double } from '../calls/double';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { onVerification } from '../verify/listeners';

export interface Expect {
  getState(): { assertionCalls: number };
  setState(state: { assertionCalls: number }): void;
  addSnapshotSerializer(serializer: { test(value: unknown): boolean; serialize(value: unknown): string }): void;
  addEqualityTesters(testers: ((first: unknown, second: unknown) => boolean | undefined)[]): void;
}

/** A spy is a real object, with a state to compare. */
function mockBehind(value: unknown): Double | undefined {
  const double = activeStandIn(value);
  return double instanceof Double && !double.isSpy && !double.inPlace ? double : undefined;
}

const hasKeys = (value: unknown): boolean => enumerableKeys(value as object).length > 0;

/** Mocks have no state, so any two would be equal, and equal to `{}`. A literal may still describe a mock's members. */
export function compareMocks(actual: unknown, expected: unknown): boolean | undefined {
  const [actualMock, expectedMock] = [mockBehind(actual), mockBehind(expected)];
  if (actualMock === undefined && expectedMock === undefined) return undefined;
  return internally(() => {
    if (isPlainObject(expected) && !expectedMock && hasKeys(expected)) return undefined;
    if (isPlainObject(actual) && !actualMock && hasKeys(actual) && hasKeys(expected)) return undefined;
    return expectedMock?.admits(actual) === true || actualMock?.admits(expected) === true;
  });
}

/** `counterFor` gives the `expect` that counts the assertions of a scope. */
export function extendExpect(expect: Expect, counterFor: (scope: Scope) => Expect = () => expect): void {
  expect.addEqualityTesters([compareMocks]);
  expect.addSnapshotSerializer({
    test: (value) => mockBehind(value) !== undefined && typeof value !== 'function',
    serialize: (value) => `[Mock ${mockBehind(value)?.name}]`,
  });
  onVerification(() => {
    const scope = currentScope();
    if (scope.abandoned) return;
    const counter = counterFor(scope);
    counter.setState({ assertionCalls: counter.getState().assertionCalls + 1 });
  });
}
