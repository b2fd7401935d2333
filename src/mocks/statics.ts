import { asUser, entryPoint } from '../base/activity';
import { type AnyFunction, isObject, type Key } from '../base/builtins';
import {
  classOf,
  isAccessor,
  isClass,
  isWellKnownSymbol,
  nameOf,
  propertiesOf,
  sourceOf,
  tagOf,
} from '../base/reflection';
import { usesThis } from '../base/source-text';
import { standIns } from '../base/stand-in';
import type { Given } from '../base/types';
import type { Double, Member } from '../calls/double';
import { behindSwap, handles } from '../calls/lookup';
import { expectOptions, wrongArgument } from '../errors/arguments';
import { formatKey } from '../errors/format';
import { canPatch } from '../replace/patch';
import { isAgentActive, requireAgent, requireAgentFor } from '../replace/require-agent';
import { original as behindSubstitute } from '../replace/runtime/function-hooks';
import { forHolderOnly, isCopyOfModule, isModule, replaceByReference } from './by-reference';
import { isDoubleItself } from './disguise';
import { beginInPlace, methodOver, patchMember, patchProps, refuseIfMocked, subjectBehind } from './in-place';
import { cannotReplace, nothingToMock } from './messages';
import { newDouble } from './mock';
import { DOUBLE_RULES, type DoubleOptions } from './options';
import { asHandle, type Handle } from './restorable';
import { functionOver, nameOfObject } from './spy';

/** An export that a getter hands out counts as a field. Any other getter is left unrun. */
function asExport(target: object, key: Key, descriptor: PropertyDescriptor): PropertyDescriptor {
  const { get } = descriptor;
  if (get === undefined || !Object.hasOwn(target, key)) return descriptor;
  if (!isModule(target) && !/\brequire\(/.test(sourceOf(get))) return descriptor;
  try {
    return { value: asUser(() => get.call(target)) };
  } catch {
    return { value: undefined };
  } finally {
    // A lazy getter replaces itself.
    Reflect.defineProperty(target, key, descriptor);
  }
}

function staticMembersOf(target: object, props: object): [Key, PropertyDescriptor][] {
  const isMeant = ([key, descriptor]: [Key, PropertyDescriptor]): boolean => {
    if (Object.hasOwn(props, key)) return false;
    if (isClass(target)) return !isWellKnownSymbol(key);
    return typeof key === 'string' && (!isAccessor(descriptor) || descriptor.enumerable || !Object.hasOwn(target, key));
  };
  return [...propertiesOf(target)]
    .filter(isMeant)
    .map(([key, descriptor]): [Key, PropertyDescriptor] => [key, asExport(target, key, descriptor)])
    .filter(
      ([, descriptor]) =>
        isAccessor(descriptor) || (typeof descriptor.value === 'function' && !isClass(descriptor.value)),
    );
}

/** Replaces one function of `target`: in place where the engine allows it, and by reference where the agent runs. */
function replaceMethod(caller: string, double: Double, target: object, key: Key, original: AnyFunction): void {
  const earlier = subjectBehind(original);
  const isAlias = earlier !== undefined && double.members.includes(earlier as Member);
  const isOwn = Object.hasOwn(target, key);
  const inPlace = tagOf(target) !== 'Module' && canPatch(target, key, 'value');
  // One fixed function among many, as in `node:crypto`, is left to the agent.
  if (!inPlace && !isModule(target) && !(isAgentActive() && isOwn && Object.isExtensible(target)))
    throw cannotReplace(double.name + formatKey(key));
  if (!inPlace || isCopyOfModule(target)) requireAgent(`${caller} of a module namespace`);

  if (inPlace) patchMember(double, target, key, { value: original });
  else if (isAlias) double.methods[key] = earlier as Member;
  else methodOver(double, key, original, { read: () => original, write() {} });

  const member = double.methods[key];
  if (member === undefined || isAlias || isDoubleItself(original)) return;
  // An inherited method also serves the parent and the siblings.
  if (!isAgentActive() || !isOwn) return;
  replaceByReference(original, member, forHolderOnly(member.value as AnyFunction, original, target));
}

/** In ES5 a class without methods is a function like any other, but for its name and its use of `this`. */
function isMeantToBeCalled(target: object, hasStatics: boolean): target is AnyFunction {
  if (typeof target !== 'function' || isClass(target)) return false;
  const mayBeClass = hasStatics && /^[A-Z]/.test(nameOf(target) ?? '');
  return !mayBeClass || (isAgentActive() && !usesThis(target));
}

function nameOfTarget(target: object): string {
  if (typeof target === 'function') return nameOf(target) ?? 'function';
  return isModule(target) ? 'module' : nameOfObject(target);
}

function replaceStatics(caller: string, given: object, options: DoubleOptions | undefined, isSpy: boolean): Handle {
  if (!isObject(given))
    throw wrongArgument(`${caller}()`, 'a class, an object or a function', given, `${caller}(Clock)`);
  const checked = expectOptions(`${caller}()`, options, DOUBLE_RULES);
  const target = behindSwap(behindSubstitute(given)) as object;
  refuseIfMocked(subjectBehind(target));
  const members = staticMembersOf(target, checked.props ?? {});
  const isFunction = isMeantToBeCalled(target, members.length > 0);
  const double = newDouble(
    nameOfTarget(target),
    checked,
    isSpy,
    typeof target === 'function' ? target : classOf(target),
  );
  if (isFunction) requireAgentFor(caller, target, double.name);
  else if (members.length === 0 && checked.props === undefined) throw nothingToMock(`${caller}()`, double.name);

  double.value = double.host = double.original = target;
  const restorable = beginInPlace(double);
  restorable.orNothing(() => {
    for (const [key, descriptor] of members) {
      if (isAccessor(descriptor)) patchMember(double, target, key, descriptor);
      else replaceMethod(`${caller}()`, double, target, key, descriptor.value);
    }
    patchProps(double, target, checked.props);
    if (isFunction) replaceByReference(target, double, functionOver(double, target));
  });
  standIns.set(target, double);
  const handle = asHandle({}, restorable);
  handles.set(handle, double);
  return handle;
}

/**
 * Mocks, in place, the statics of a class, the methods of an object, the functions of a module, or one function.
 *
 * @example
 * mockStatic(Clock);
 * when(Clock.now()).thenReturn(0);
 */
export const mockStatic = entryPoint(function mockStatic<T extends object>(
  target: T,
  options?: DoubleOptions<Given<T>>,
): Handle {
  return replaceStatics('mockStatic', target, options as DoubleOptions, false);
});

/** Like `mockStatic`, but the real code runs unless it is stubbed. */
export const spyStatic = entryPoint(function spyStatic<T extends object>(
  target: T,
  options?: DoubleOptions<Given<T>>,
): Handle {
  return replaceStatics('spyStatic', target, options as DoubleOptions, true);
});
