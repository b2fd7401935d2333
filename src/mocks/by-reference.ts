// Has the agent hand out a double wherever instrumented code names the original function.

import { internally } from '../base/activity';
import { type AnyFunction, apply, isObject, setPrototypeOf } from '../base/builtins';
import { tagOf } from '../base/reflection';
import { usesThis } from '../base/source-text';
import { standIns } from '../base/stand-in';
import { ownerOf, type Subject } from '../calls/lookup';
import { replaceFunction } from '../replace/runtime/replacements';
import { refuseIfMocked, subjectBehind } from './in-place';
import { restorables } from './restorable';

function dataOf(object: object, key: string): unknown {
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

/** A module namespace, or what a compiler makes in its place. */
export function isModule(value: object): boolean {
  return tagOf(value) === 'Module' || dataOf(value, '__esModule') === true || isCopyOfModule(value);
}

/** For `import * as` of CommonJS, compilers make a copy, and changing that would reach no other importer. */
export function isCopyOfModule(value: object): boolean {
  const exported = dataOf(value, 'default');
  if (!isObject(exported) || exported === value) return false;
  const names = Object.keys(value).filter((name) => name !== 'default');
  return names.length > 0 && names.every((name) => name in exported);
}

export function replaceByReference(original: AnyFunction, subject: Subject, substitute: AnyFunction): void {
  refuseIfMocked(subjectBehind(original));
  restorables.get(ownerOf(subject))?.change(() => replaceFunction(original, substitute));
  standIns.set(original, subject);
}

/** Where another object has the same method, that object's calls are no business of the mock of `holder`. */
export function forHolderOnly(method: AnyFunction, original: AnyFunction, holder: object): AnyFunction {
  if (isModule(holder) || !usesThis(original)) return method;
  function guard(this: unknown, ...args: unknown[]): unknown {
    const isForeign =
      isObject(this) && this !== holder && this !== globalThis && !internally(() => isModule(this as object));
    return apply(isForeign ? original : method, this, args);
  }
  standIns.set(setPrototypeOf(guard, method), standIns.get(method));
  return guard;
}
