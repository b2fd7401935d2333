import { entryPoint } from '../base/activity';
import { type AnyFunction, apply, isObject, type Key } from '../base/builtins';
import { captureLocation } from '../base/location';
import { classOf, isAccessor, nameOf, needsOwnReceiver, propertiesOf, tagOf } from '../base/reflection';
import { standIns } from '../base/stand-in';
import type { Given } from '../base/types';
import { type Double, ITSELF } from '../calls/double';
import { findSubject, markInPlace } from '../calls/lookup';
import { expectOptions, wrongArgument } from '../errors/arguments';
import { explainingRefusals } from '../replace/messages';
import { builtInModuleName, isModule } from '../replace/module-objects';
import { untilScopeEnds } from '../replace/replacement';
import { WrapperSite } from '../replace/trampoline';
import { rootScope } from '../scope/context';
import { beginInPlace, declareMethod, InPlace, subjectBehind } from './in-place';
import { addMethodLayer, layerOf } from './member-layer';
import { namespaceCannotBeSpied } from './messages';
import { newDouble } from './mock';
import { defineProps } from './open-mock';
import { DOUBLE_RULES, type DoubleOptions } from './options';
import { propertiesOfTarget } from './target-members';
import { nameWrittenAt } from './written-name';

/** By its class, its specifier or its variable. It is worked out only when a message needs it. */
export function namingOf(object: object): (double: Double) => string {
  return ({ madeAt = captureLocation() }) => {
    const tag = isModule(object) ? 'Object' : tagOf(object);
    const own = nameOf(classOf(object)) ?? builtInModuleName(object) ?? (tag === 'Object' ? undefined : tag);
    return own ?? nameWrittenAt(madeAt) ?? (isModule(object) ? 'module' : 'object');
  };
}

function spyOnFunction(original: AnyFunction, options: DoubleOptions): AnyFunction {
  const double = newDouble(nameOf(original) ?? 'spy', options, true);
  const site = Object.assign(new WrapperSite(original), { keepsWrites: true });
  const value = addMethodLayer(site, untilScopeEnds(rootScope), layerOf(declareMethod(double, ITSELF, original)));
  double.original = original;
  double.value = value;
  standIns.set(value, double);
  if (options.props !== undefined) defineProps(value, options.props);
  return value;
}

function onOriginal(fn: AnyFunction | undefined, wrapper: object, original: object): AnyFunction | undefined {
  if (fn === undefined || !needsOwnReceiver(fn)) return fn;
  return new Proxy(fn, { apply: (_fn, self, args) => apply(fn, self === wrapper ? original : self, args) });
}

/** An extensible twin of `original`. Methods run on the twin, so that it sees self-calls, unless they cannot. */
function wrapperOf(original: object): object {
  const wrapper = Object.setPrototypeOf(Array.isArray(original) ? [...original] : {}, Object.getPrototypeOf(original));
  for (const [key, descriptor] of propertiesOf(original)) {
    const { value, get, set, writable } = descriptor;
    const isOwn = Object.hasOwn(original, key);
    const flags = { enumerable: isOwn && descriptor.enumerable, configurable: true };
    const define = (parts: PropertyDescriptor): boolean => Reflect.defineProperty(wrapper, key, { ...flags, ...parts });
    if (isAccessor(descriptor))
      define({ get: onOriginal(get, wrapper, original), set: onOriginal(set, wrapper, original) });
    else if (typeof value === 'function') define({ value: onOriginal(value, wrapper, original), writable });
    else if (isOwn) define({ value, writable });
  }
  return wrapper;
}

/** The fields of a sealed object can change, so its wrapper has no copy of them. */
function forwardFields(wrapper: object, original: Record<Key, unknown>): void {
  for (const key of Reflect.ownKeys(original)) {
    const { value, writable, enumerable } = Object.getOwnPropertyDescriptor(original, key) as PropertyDescriptor;
    if (!writable || typeof value === 'function') continue;
    const set = (next: unknown): void => {
      original[key] = next;
    };
    Reflect.defineProperty(wrapper, key, { get: () => original[key], set, enumerable, configurable: true });
  }
}

export function spyOnObject(original: object, options: DoubleOptions): object {
  if (tagOf(original) === 'Module') throw namespaceCannotBeSpied();
  const double = newDouble(namingOf(original), options, true, classOf(original));
  const value = Object.isExtensible(original) ? original : wrapperOf(original);
  double.original = original;
  double.value = double.host = value;
  const properties = propertiesOfTarget(value, options.props);
  beginInPlace(double).orNothing(() => new InPlace(double, value, 'spy()').replaceMembers(properties, options.props));
  if (value !== original) forwardFields(value, original as Record<Key, unknown>);
  markInPlace(value, double);
  return value;
}

/**
 * The same object, now recording its calls; or a recording wrapper of a function. The real code runs unless stubbed.
 *
 * @example
 * const cart = spy(new Cart());
 * when(() => cart.total()).thenReturn(100);
 */
export const spy = entryPoint(function spy<T extends object>(target: T, options?: DoubleOptions<Given<T>>): T {
  if (!isObject(target)) throw wrongArgument('spy()', 'an object or a function', target, 'spy(new Cart())');
  const checked = expectOptions('spy()', options as DoubleOptions, DOUBLE_RULES);
  const existing = subjectBehind(target);
  if (existing !== undefined && findSubject(target) === existing) return (existing.value ?? target) as T;
  return explainingRefusals('spy()', () =>
    typeof target === 'function' ? spyOnFunction(target as AnyFunction, checked) : spyOnObject(target, checked),
  ) as T;
});
