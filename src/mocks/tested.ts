import { asUser, entryPoint } from '../base/activity';
import { type AnyClass, construct } from '../base/builtins';
import { nameOf, prototypeChain, sourceOf } from '../base/reflection';
import { constructorParametersOf } from '../base/source-text';
import type { Given, UnknownArgs } from '../base/types';
import { anArray, anObject, expectArgument, expectOptions, wrongArgument } from '../errors/arguments';
import { fillFields, metadataOf } from './injected-fields';
import { hasInstances, mock, mockFn, newDouble } from './mock';
import { openMock } from './open-mock';

export interface Tested<T, Args, Field extends string = never> {
  readonly subject: T;
  /** What the constructor was given, in order. */
  readonly dependencies: Args;
  /** What the option `fields` put in each field. The compiler does not know the type of a private one. */
  readonly fields: { readonly [Name in Field]: Name extends keyof T ? NonNullable<T[Name]> : UnknownArgs[0] };
}

export interface TestedOptions<T, Field extends string> {
  /** Fields to fill once the constructor has run: names, which each get a mock, or values by name. */
  fields?: readonly Field[] | { [Name in Field]: Name extends keyof T ? T[Name] | undefined : unknown };
}

const PRIMITIVES = ['String', 'Number', 'Boolean', 'BigInt', 'Symbol'];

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
 * The real class, built with a mock for each parameter of its constructor, and for the fields that you name.
 *
 * @example
 * const { subject, dependencies: [repo, mailer] } = tested(OrderService);
 * const { subject, fields: { clock } } = tested(Scheduler, [], { fields: ['clock'] });
 */
export const tested = entryPoint(function tested<T, Args extends unknown[], Field extends string = never>(
  type: new (...args: Args) => T,
  overrides: Partial<Given<Args>> | [] = [],
  options?: TestedOptions<Given<T>, Field>,
): Tested<T, Args, Field> {
  if (!hasInstances(type)) throw wrongArgument('tested()', 'a class', type, 'tested(OrderService)');
  const given = expectArgument('tested()', overrides as unknown[], anArray, 'tested(OrderService, [undefined, clock])');
  const { fields = [] } = expectOptions('tested()', options, { fields: anObject });
  const types = metadataOf('design:paramtypes', type) as unknown[] | undefined;
  const isMocked = types?.map(() => true) ?? mockedParametersOf(type);
  const dependencies = Array.from({ length: Math.max(isMocked.length, given.length) }, (_, index) => {
    if (given[index] !== undefined || !isMocked[index]) return given[index];
    return dependencyFor(types?.[index], `dependencies[${index}]`);
  });
  const subject = asUser(() => construct(type, dependencies));
  const filled = fillFields(subject as object, fields, dependencyFor) as Tested<T, Args, Field>['fields'];
  return { subject, dependencies: dependencies as Args, fields: filled };
});
