import { entryPoint } from '../base/activity';
import { type AnyFunction, isObject } from '../base/builtins';
import { classOf, isAccessor, isClass, isWellKnownSymbol, nameOf } from '../base/reflection';
import { isAlsoFactory, usesThis } from '../base/source-text';
import type { Given } from '../base/types';
import { Double, ITSELF } from '../calls/double';
import { handles, markInPlace } from '../calls/lookup';
import { expectOptions, wrongArgument } from '../errors/arguments';
import { formatKey } from '../errors/format';
import { explainingRefusals } from '../replace/messages';
import { builtInModuleName, isModule } from '../replace/module-objects';
import { unpatchedDescriptor } from '../replace/patch';
import { asHandle, type Handle, type Replacement } from '../replace/replacement';
import { isAgentActive, requireAgentFor } from '../replace/require-agent';
import { originalOf } from '../replace/trampoline';
import { replaceByReference } from './by-reference';
import { beginInPlace, declareMethod, InPlace, refuseIfMocked, subjectBehind } from './in-place';
import { nothingToMock } from './messages';
import { newDouble } from './mock';
import { DOUBLE_RULES, type DoubleOptions } from './options';
import { implicitParts, partsOf } from './parts';
import { nameOfObject } from './spy';
import { isMember, propertiesOfTarget, type TargetProperty } from './target-members';

/** Symbols are the language's plumbing, and so is a getter that an object hides, such as a deprecated export. */
function isStaticMember(target: object, property: TargetProperty): boolean {
  const { key, enumerable } = property;
  if (!isMember(property)) return false;
  if (isClass(target)) return !isWellKnownSymbol(key);
  return typeof key === 'string' && (!isAccessor(property) || enumerable || !unpatchedDescriptor(target, key));
}

/** In ES5 a class without methods is a function like any other, but for its name and its use of `this`. */
function isMeantToBeCalled(target: object, hasStatics: boolean): target is AnyFunction {
  if (typeof target !== 'function') return false;
  if (isClass(target)) return isAlsoFactory(target);
  const mayBeClass = hasStatics && /^[A-Z]/.test(nameOf(target) ?? '');
  return !mayBeClass || (isAgentActive() && !usesThis(target));
}

function nameOfTarget(target: object): string {
  if (typeof target === 'function') return nameOf(target) ?? 'function';
  return builtInModuleName(target) ?? (isModule(target) ? 'module' : nameOfObject(target));
}

function mockInPlace(caller: string, target: object, options: DoubleOptions, isSpy: boolean): Double {
  const double = newDouble(
    nameOfTarget(target),
    options,
    isSpy,
    typeof target === 'function' ? target : classOf(target),
  );
  const properties = propertiesOfTarget(target, double.name, options.props, true);
  const parts = partsOf(target, properties);
  const members = properties.filter(
    (property) => isStaticMember(target, property) && !parts.some(({ key }) => key === property.key),
  );
  const isFunction = isMeantToBeCalled(target, members.length > 0);
  if (isFunction) requireAgentFor(caller, target, double.name);
  else if (members.length === 0 && options.props === undefined) throw nothingToMock(`${caller}()`, double.name);

  double.value = double.host = double.original = target;
  const replacement = beginInPlace(double);
  replacement.orNothing(() => {
    if (isFunction) double.value = replaceByReference(replacement, target, declareMethod(double, ITSELF, target));
    else markInPlace(target, double);
    new InPlace(double, target, `${caller}()`, true).replaceMembers(members, options.props);
    for (const { key, value } of parts) {
      const cover = (part: Double): unknown => (double.parts = (double.parts ?? new Map()).set(key, part));
      const known = subjectBehind(value);
      const part =
        known instanceof Double
          ? known
          : mockInPlace(caller, value, { ...options, name: double.name + formatKey(key), props: undefined }, isSpy);
      cover(part);
      if (part === known) continue;
      implicitParts.set(part, cover);
      replacement.onRestore(() => part.replacement?.restore());
    }
  });
  return double;
}

function replaceStatics(caller: string, given: object, options: DoubleOptions | undefined, isSpy: boolean): Handle {
  if (!isObject(given))
    throw wrongArgument(`${caller}()`, 'a class, an object or a function', given, `${caller}(Clock)`);
  const checked = expectOptions(`${caller}()`, options, DOUBLE_RULES);
  const earlier = subjectBehind(given);
  const succeed = implicitParts.get(earlier);
  if (succeed === undefined) refuseIfMocked(earlier);
  const double = explainingRefusals(`${caller}()`, () => {
    if (succeed) (earlier as Double).replacement?.restore();
    return mockInPlace(caller, originalOf(given), checked, isSpy);
  });
  succeed?.(double);
  const handle = asHandle({}, double.replacement as Replacement);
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
