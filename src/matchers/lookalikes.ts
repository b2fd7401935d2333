// Questions about the classes and methods of two objects that equality is about to compare.
import { quietly } from '../base/activity';
import { type AnyClass, type AnyFunction, apply, is, isObject } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { classOf, isNative, nameOf, sourceOf } from '../base/reflection';
import { originalOf } from '../replace/trampoline';
import { changesReceiver } from './hidden-state';

/** Two closures of one function, or two loaded copies of one class. */
export function haveOneSource(one: AnyClass | undefined, other: AnyClass | undefined): boolean {
  return !!one && !!other && nameOf(one) === nameOf(other) && sourceOf(one) === sourceOf(other);
}

export function areOfOneClass(first: object, second: object): boolean {
  const [one, other] = [classOf(first), classOf(second)];
  // A date of a fake clock is of a subclass, but names `Date` as its constructor.
  if (one === other || (one && other && originalOf(first.constructor) === originalOf(second.constructor))) return true;
  // Each realm has its own built-ins.
  return haveOneSource(one, other) && isNative(one as AnyClass);
}

const builderMethods = hiddenField<boolean>();

/** The `equals` of a query builder adds a condition to it. Asking would change the builder, and tell nothing. */
function isBuilderMethod(equals: AnyFunction): boolean {
  if (builderMethods.get(equals) === undefined) {
    const returnsThis = /(?:return|=>|,) ?this\s*(?:[;}]|$)/m.test(sourceOf(equals));
    builderMethods.set(equals, returnsThis || (changesReceiver(equals) && !/[=!]==?/.test(sourceOf(equals))));
  }
  return builderMethods.get(equals) as boolean;
}

/** What the `equals` method of `wanted` says, or nothing if it has none that compares. */
export function askEquals(wanted: object, actual: object): boolean | undefined {
  const { equals } = wanted as { equals?: AnyFunction };
  if (typeof equals !== 'function' || isBuilderMethod(equals)) return undefined;
  const answer = quietly(() => apply(equals, wanted, [actual]));
  return isObject(answer) ? undefined : answer === true;
}

/** Two `moment`s of one instant differ in fields that say how each was parsed, but in nothing that a user reads. */
export function convertAlike(one: object, other: object): boolean {
  const converted = (value: object, method: string): unknown => {
    try {
      return quietly(() => apply(Reflect.get(value, method), value, []));
    } catch {
      // It has no such method, or refuses as the `valueOf` of Temporal's values does.
      return value;
    }
  };
  return ['valueOf', 'toJSON', 'toString'].every((method) => {
    const first = converted(one, method);
    return !isObject(first) && is(first, converted(other, method));
  });
}
