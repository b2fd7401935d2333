import { asUser, entryPoint } from '../base/activity';
import { type AnyClass, construct } from '../base/builtins';
import { nameOf, prototypeChain, sourceOf } from '../base/reflection';
import { constructorParametersOf } from '../base/source-text';
import type { Given } from '../base/types';
import { anArray, expectArgument, wrongArgument } from '../errors/arguments';
import { hasInstances, mock, mockFn, newDouble } from './mock';
import { openMock } from './open-mock';

export interface Tested<T, Args> {
  readonly subject: T;
  /** What the constructor was given, in order. */
  readonly dependencies: Args;
}

const PRIMITIVES = ['String', 'Number', 'Boolean', 'BigInt', 'Symbol'];

/** What `emitDecoratorMetadata` recorded, where reflect-metadata is loaded. */
function parameterTypesOf(type: AnyClass): unknown[] | undefined {
  const reflect = Reflect as { getMetadata?(key: string, target: object): unknown[] | undefined };
  return reflect.getMetadata?.('design:paramtypes', type);
}

const PLAIN_DEFAULT = /=\s*(-?[\d.]|''|true\b|false\b|null\b|\[|\{)/;

/** For each parameter, whether it gets a mock. A default such as `retries = 3` is no collaborator, but `db = new Db()` is. */
function mockedParametersOf(type: AnyClass): boolean[] {
  for (const link of prototypeChain(type) as AnyClass[]) {
    const parameters = constructorParametersOf(link);
    const handsArgumentsOn =
      /\.\.\.arguments|apply\(this, arguments/.test(sourceOf(link)) || parameters?.[0]?.startsWith('...');
    if (link.length === 0 && (parameters === undefined || handsArgumentsOn)) continue;
    const named = parameters?.filter((parameter) => !parameter.startsWith('...')) ?? [];
    return Array.from(
      { length: Math.max(link.length, named.length) },
      (_, index) => !PLAIN_DEFAULT.test(named[index] ?? ''),
    );
  }
  return [];
}

function dependencyFor(parameterType: unknown, name: string): unknown {
  const typeName = hasInstances(parameterType) ? nameOf(parameterType) : undefined;
  if (typeName !== undefined && PRIMITIVES.includes(typeName)) return undefined;
  if (parameterType === Function) return mockFn({ name });
  if (hasInstances(parameterType) && typeName !== 'Object') return mock(parameterType);
  // It may be an interface or a function type, so it serves as both.
  return openMock(newDouble(name, {}, false), undefined, true);
}

/**
 * The real class, built with a mock for each parameter of its constructor.
 *
 * @example
 * const { subject, dependencies: [repo, mailer] } = tested(OrderService);
 */
export const tested = entryPoint(function tested<T, Args extends unknown[]>(
  type: new (...args: Args) => T,
  overrides: Partial<Given<Args>> | [] = [],
): Tested<T, Args> {
  if (!hasInstances(type)) throw wrongArgument('tested()', 'a class', type, 'tested(OrderService)');
  const given = expectArgument('tested()', overrides as unknown[], anArray, 'tested(OrderService, [undefined, clock])');
  const types = parameterTypesOf(type);
  const isMocked = types?.map(() => true) ?? mockedParametersOf(type);
  const dependencies = Array.from({ length: Math.max(isMocked.length, given.length) }, (_, index) => {
    if (given[index] !== undefined || !isMocked[index]) return given[index];
    return dependencyFor(types?.[index], `dependencies[${index}]`);
  });
  return { subject: asUser(() => construct(type, dependencies)), dependencies: dependencies as Args };
});
