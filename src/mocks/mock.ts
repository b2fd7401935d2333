import { entryPoint, internally } from '../base/activity';
import { type AnyClass, type AnyFunction, isObject, writeProperty } from '../base/builtins';
import { FUNCTION_TAG, isPlainObject, nameOf } from '../base/reflection';
import { standIns } from '../base/stand-in';
import type { ClassOf, ConstructorArgs, Given } from '../base/types';
import { Double, ITSELF, type OpenMock, type Role } from '../calls/double';
import { createMethodDouble, METHOD_DOUBLE } from '../calls/method-double';
import { expectOptions } from '../errors/arguments';
import { Replacement, replacements } from '../replace/replacement';
import { originalOf } from '../replace/trampoline';
import { currentScope } from '../scope/context';
import { copyFieldsForInnerScopes, writeForThisTest } from './field-writes';
import { InPlace } from './in-place';
import { callableInstance, constructorArgsWithoutClass, constructorGaveOther, notAClassToMock } from './messages';
import { defineProps, openMock } from './open-mock';
import {
  behaviourOf,
  DOUBLE_RULES,
  type DoubleOptions,
  type InterfaceMockOptions,
  MOCK_RULES,
  type MockOptions,
} from './options';
import { constructFaithfully, inhabit, ownMembersOf } from './real-instance';

function nameOfMock({ type }: Double): string {
  return nameOf(type) ?? 'mock';
}

export function newDouble(
  name: string | typeof nameOfMock,
  options: DoubleOptions,
  isSpy: boolean,
  type?: AnyClass,
  role?: Role,
): Double {
  const double = new Double(options.name ?? name, behaviourOf(options, isSpy), currentScope(), role);
  double.isSpy = isSpy;
  double.type = type;
  return double;
}

export function hasInstances(value: unknown): value is AnyClass {
  return typeof value === 'function' && isObject(value.prototype);
}

/** A real instance, for its fields and `#private` state, that inherits its methods from an open mock. */
function constructedMock(double: Double, type: AnyClass, args: unknown[], props: object | undefined): object {
  const prototype = openMock(double);
  const open = double.open as OpenMock;
  // The constructor must find no method double where it expects a field to be unset.
  open.constructing = open.ranRealCode = true;
  const instance = constructFaithfully(type, args, prototype);
  open.constructing = open.ranRealCode = false;
  if (Object.getPrototypeOf(instance) !== prototype) throw constructorGaveOther(double.name);
  const own = ownMembersOf(double, instance, props);
  inhabit(double, instance);
  new InPlace(double, instance, 'mock()').replaceMembers(own, props);
  copyFieldsForInnerScopes(double, instance);
  // It has nothing to restore, but `when` looks for plain fields among the doubles that are listed.
  replacements.set(instance, new Replacement(double.scope, double));
  return instance;
}

/** It has what every function has, and what the runners' call matchers read, unless `props` says otherwise. */
function callableMock(double: Double, props: object | undefined): object {
  const { call, apply, bind } = Function.prototype;
  const own = {
    ...Object.getOwnPropertyDescriptors({ call, apply, bind, length: 0 }),
    ...Object.getOwnPropertyDescriptors(METHOD_DOUBLE),
  };
  const hidden = Object.entries(own).map(([key, descriptor]) => [
    key,
    { ...descriptor, enumerable: false, configurable: true },
  ]);
  const fields = Object.defineProperties({}, Object.fromEntries(hidden));
  if (props !== undefined) defineProps(fields, props);
  return openMock(double, fields, true);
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
  const type = isOfClass ? (originalOf(first) as AnyClass) : undefined;
  const options = expectOptions('mock()', (isOfClass ? second : first) as MockOptions, MOCK_RULES);
  const double = newDouble(nameOfMock, options, false, type);
  if (options.constructorArgs === undefined) {
    return options.callable ? callableMock(double, options.props) : openMock(double, options.props);
  }
  if (options.callable) throw callableInstance();
  if (type === undefined) throw constructorArgsWithoutClass();
  return constructedMock(double, type, options.constructorArgs, options.props);
}) as {
  <T, Class = unknown>(type: ClassOf<T> & Class, options?: MockOptions<Given<T>, ConstructorArgs<Class>>): T;
  <T>(options?: InterfaceMockOptions<Given<T>>): T;
};

/** Sees the first write of each field of a mock function, which then has that field as its own. */
const MOCK_FUNCTION = new Proxy(Object.create(METHOD_DOUBLE, { [Symbol.toStringTag]: { value: FUNCTION_TAG } }), {
  set(shell, key, value, fn): boolean {
    const double = standIns.get(fn);
    if (!(double instanceof Double) || key in shell) return writeProperty(shell, key, value, fn);
    if (writeForThisTest(double, fn, key, value)) return true;
    internally(() => Object.keys(fn).length === 0 && copyFieldsForInnerScopes(double, fn));
    return writeProperty(shell, key, value, fn);
  },
});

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
  const double = newDouble('mockFn', checked, false);
  const value = createMethodDouble(double.member('call', ITSELF), MOCK_FUNCTION);
  double.value = value;
  if (checked.name !== undefined) Object.defineProperty(value, 'name', { value: checked.name });
  if (checked.props !== undefined) {
    defineProps(value, checked.props);
    copyFieldsForInnerScopes(double, value);
  }
  return value as unknown as F;
});
