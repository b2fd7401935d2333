import { entryPoint } from '../base/activity';
import { type AnyClass, type AnyFunction, isObject } from '../base/builtins';
import { isPlainObject, nameOf } from '../base/reflection';
import type { ClassOf, ConstructorArgs, Given } from '../base/types';
import { Double, ITSELF } from '../calls/double';
import { behindSwap } from '../calls/lookup';
import { createMethodDouble } from '../calls/method-double';
import { expectOptions } from '../errors/arguments';
import { currentScope } from '../scope/context';
import { patchProps } from './in-place';
import { constructorArgsWithoutClass, constructorGaveOther, notAClassToMock } from './messages';
import { defineProps, openMock } from './open-mock';
import { behaviourOf, DOUBLE_RULES, type DoubleOptions, MOCK_RULES, type MockOptions } from './options';
import { constructOver, inhabit, patchOwnMembers } from './real-instance';
import { Restorable, restorables } from './restorable';

function nameOfMock({ type }: Double): string {
  return nameOf(type) ?? 'mock';
}

export function newDouble(
  name: string | typeof nameOfMock,
  options: DoubleOptions,
  isSpy: boolean,
  type?: AnyClass,
): Double {
  const double = new Double(options.name ?? name, behaviourOf(options, isSpy), currentScope());
  double.isSpy = isSpy;
  double.type = type;
  return double;
}

export function hasInstances(value: unknown): value is AnyClass {
  return typeof value === 'function' && isObject(value.prototype);
}

/** A real instance, for its fields and `#private` state, that inherits its methods from an open mock. */
function constructedMock(double: Double, type: AnyClass, args: unknown[], props: object | undefined): object {
  double.constructing = true;
  const prototype = openMock(double);
  // The constructor must find no method double where it expects a field to be unset.
  double.ranRealCode = true;
  const instance = constructOver(type, args, prototype);
  double.constructing = double.ranRealCode = false;
  if (Object.getPrototypeOf(instance) !== prototype) throw constructorGaveOther(double.name);
  inhabit(double, instance);
  patchOwnMembers(double, instance);
  patchProps(double, instance, props);
  // It has nothing to restore, but `when` looks for plain fields among the doubles that are listed.
  restorables.set(instance, new Restorable(double.scope, double));
  return instance;
}

/**
 * A mock of a class, or of an interface. It runs none of the real code.
 *
 * @example
 * const repo = mock(UserRepository);
 * const mailer = mock<Mailer>({ name: 'mailer' });
 */
export const mock = entryPoint(function mock(...args: unknown[]): object {
  const [first, second] = args;
  const isOfClass = typeof first === 'function' || args.length > 1 || (args.length === 1 && first === undefined);
  if (isOfClass ? !hasInstances(first) : first !== undefined && !isPlainObject(first)) throw notAClassToMock(first);
  const type = isOfClass ? (behindSwap(first) as AnyClass) : undefined;
  const options = expectOptions('mock()', (isOfClass ? second : first) as MockOptions, MOCK_RULES);
  const double = newDouble(nameOfMock, options, false, type);
  if (options.constructorArgs === undefined) return openMock(double, options.props);
  if (type === undefined) throw constructorArgsWithoutClass();
  return constructedMock(double, type, options.constructorArgs, options.props);
}) as {
  <T, Class = unknown>(type: ClassOf<T> & Class, options?: MockOptions<Given<T>, ConstructorArgs<Class>>): T;
  <T>(options?: DoubleOptions<Given<T>>): T;
};

/** Makes the value of a double that is a function. */
export function functionValueOf(double: Double): AnyFunction {
  const value = createMethodDouble(double.member('call', ITSELF));
  double.value = value;
  return value;
}

/**
 * A mock function.
 *
 * @example
 * const onDone = mockFn<(error: Error | null) => void>({ name: 'onDone' });
 */
export const mockFn = entryPoint(function mockFn<F extends AnyClass = AnyFunction>(
  options?: DoubleOptions<Given<F>>,
): F {
  const checked = expectOptions('mockFn()', options as DoubleOptions, DOUBLE_RULES);
  const value = functionValueOf(newDouble('mockFn', checked, false));
  if (checked.name !== undefined) Object.defineProperty(value, 'name', { value: checked.name });
  if (checked.props !== undefined) defineProps(value, checked.props);
  return value as unknown as F;
});
