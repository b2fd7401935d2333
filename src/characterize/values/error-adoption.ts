// A replay cannot find an error's class by its name, but `error instanceof NotFound` shows it the class.
import { internally } from '../../base/activity';
import { type AnyClass, apply, getPrototypeOf, isObject } from '../../base/builtins';
import { prototypeChain } from '../../base/reflection';
import { Patch } from '../../replace/patch';
import { isImitation } from './classes';
import { ownerName } from './kinds';

const ordinaryHasInstance = Function.prototype[Symbol.hasInstance];

function lineage(prototype: object): string {
  return JSON.stringify(prototypeChain(prototype).flatMap((link) => ownerName(link) ?? []));
}

function adopt(value: object, type: AnyClass): void {
  if (!isObject(type.prototype)) return;
  const imitated = prototypeChain(getPrototypeOf(value)).find(
    (link) => isImitation(link) && lineage(link) === lineage(type.prototype),
  );
  if (imitated === undefined) return;
  // The imitation becomes a subclass of the real class, so that every error made from it follows.
  Object.setPrototypeOf(imitated, type.prototype);
  Reflect.deleteProperty(imitated, 'constructor');
}

function hasInstance(this: AnyClass, value: unknown): boolean {
  if (apply(ordinaryHasInstance, this, [value])) return true;
  if (!isObject(value) || !apply(ordinaryHasInstance, Error, [value])) return false;
  internally(() => adopt(value, this));
  return apply(ordinaryHasInstance, this, [value]);
}

/** Whether `instanceof` on the class of this prototype would come to `hasInstance`. */
export function canBeAdopted(prototype: object): boolean {
  return prototypeChain(prototype.constructor).some((type) => (type as AnyClass).name === 'Error');
}

/** Until it is undone, a replayed error takes on the class of the same name and ancestry that it is tested against. */
export function adoptErrors(): () => void {
  const patch = new Patch(Error, Symbol.hasInstance).apply({ value: hasInstance });
  return () => patch.remove();
}
