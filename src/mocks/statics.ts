import { entryPoint } from '../base/activity';
import { type AnyFunction, isObject } from '../base/builtins';
import { classOf, isAccessor, isClass, isWellKnownSymbol, nameOf } from '../base/reflection';
import { isAlsoFactory, usesThis } from '../base/source-text';
import type { Given } from '../base/types';
import { Double, ITSELF, Member } from '../calls/double';
import { handles, markInPlace, ownerOf } from '../calls/lookup';
import { aBoolean, expectOptions, wrongArgument } from '../errors/arguments';
import { formatKey } from '../errors/format';
import { explainingRefusals } from '../replace/messages';
import { unpatchedDescriptor } from '../replace/patch';
import { asHandle, type Handle, Replacement } from '../replace/replacement';
import { isAgentActive, requireAgentFor } from '../replace/require-agent';
import { originalOf } from '../replace/trampoline';
import { replaceByReference } from './by-reference';
import { beginInPlace, declareMethod, InPlace, refuseIfMocked, subjectBehind } from './in-place';
import { nothingToMock, partMadeAnew } from './messages';
import { newDouble } from './mock';
import { DOUBLE_RULES, type DoubleOptions } from './options';
import { addPart, implicitParts, partsOf } from './parts';
import { namingOf } from './spy';
import { isMember, propertiesOfTarget, type TargetProperty } from './target-members';

export interface StaticOptions<T = unknown> extends DoubleOptions<T> {
  /** Also mock, in place, the objects that the target holds: `client.charges.create`. */
  deep?: boolean;
}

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
  if (isClass(target)) return isAgentActive() && isAlsoFactory(target);
  const mayBeClass = hasStatics && /^[A-Z]/.test(nameOf(target) ?? '');
  return !mayBeClass || (isAgentActive() && !usesThis(target));
}

interface Request {
  readonly caller: string;
  readonly options: StaticOptions;
  readonly isSpy: boolean;
}

/** `onMade` gets the double before its parts are made, which may refer back to it. */
function mockInPlace(request: Request, target: object, onMade?: (double: Double) => void): Double {
  const { caller, options, isSpy } = request;
  const double = newDouble(
    typeof target === 'function' ? (nameOf(target) ?? 'function') : namingOf(target),
    options,
    isSpy,
    typeof target === 'function' ? target : classOf(target),
  );
  const properties = propertiesOfTarget(target, options.props, true);
  const parts = partsOf(target, properties, options.deep === true);
  const members = properties.filter((one) => isStaticMember(target, one) && !parts.some(({ key }) => key === one.key));
  const isFunction = isMeantToBeCalled(target, members.length > 0);
  if (isFunction) requireAgentFor(caller, target, double.name);
  else if (members.length + parts.length === 0 && !options.props && !onMade)
    throw nothingToMock(`${caller}()`, double.name);

  double.value = double.host = double.original = target;
  const replacement = beginInPlace(double);
  replacement.orNothing(() => {
    if (isFunction) double.value = replaceByReference(replacement, target, declareMethod(double, ITSELF, target));
    else markInPlace(target, double);
    new InPlace(double, target, `${caller}()`, true).replaceMembers(members, options.props);
    onMade?.(double);
    for (const part of parts) mockPart(request, double, part);
  });
  return double;
}

function mockPart(request: Request, whole: Double, { key, value }: TargetProperty): void {
  const name = whole.name + formatKey(key);
  const cover = (part: Double): void => addPart(whole, key, part);
  const known = subjectBehind(value);
  if (known instanceof Double) return void cover(known);
  if (Reflect.get(whole.host as object, key) !== value) throw partMadeAnew(name);
  const part = mockInPlace({ ...request, options: { ...request.options, name, props: undefined } }, value, cover);
  implicitParts.set(part, cover);
  whole.replacement?.onRestore(() => part.replacement?.restore());
}

function replaceStatics(caller: string, given: object, options: StaticOptions | undefined, isSpy: boolean): Handle {
  if (!isObject(given))
    throw wrongArgument(`${caller}()`, 'a class, an object or a function', given, `${caller}(Clock)`);
  const request = {
    caller,
    isSpy,
    options: expectOptions(`${caller}()`, options, { ...DOUBLE_RULES, deep: aBoolean }),
  };
  const earlier = subjectBehind(given);
  // `mockStatic(fs)` has mocked `fs.promises` unasked, so asking for that, or for a function of it, is not twice.
  const takeOver = earlier && implicitParts.get(ownerOf(earlier));
  if (takeOver && earlier instanceof Member && earlier.double.isSpy === isSpy) return asHandle({}, new Replacement());
  if (takeOver && earlier instanceof Double) earlier.replacement?.restore();
  refuseIfMocked(earlier);
  const double = explainingRefusals(`${caller}()`, () => mockInPlace(request, originalOf(given), takeOver));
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
  options?: StaticOptions<Given<T>>,
): Handle {
  return replaceStatics('mockStatic', target, options as StaticOptions, false);
});

/**
 * Like `mockStatic`, but the real code runs unless it is stubbed.
 *
 * @example
 * spyStatic(Date);
 * when(() => Date.now()).thenReturn(0);
 */
export const spyStatic = entryPoint(function spyStatic<T extends object>(
  target: T,
  options?: StaticOptions<Given<T>>,
): Handle {
  return replaceStatics('spyStatic', target, options as StaticOptions, true);
});
