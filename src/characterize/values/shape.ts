// Tells data, which is written down, from objects with behaviour, whose calls are recorded.
import { types } from 'node:util';
import { getPrototypeOf, type Key, ownKeys } from '../../base/builtins';
import { isAccessor, needsOwnReceiver, propertiesOf, prototypeChain, sourceOf } from '../../base/reflection';
import { customPrototypes, type Kind, kindOf, ownerName } from './kinds';

export function isBehaviour(descriptor: PropertyDescriptor | undefined): boolean {
  return isAccessor(descriptor) || typeof descriptor?.value === 'function';
}

/** The methods and accessors of one object, without those it inherits. */
export function ownBehaviour(holder: object): Key[] {
  return ownKeys(holder).filter(
    (key) => key !== 'constructor' && isBehaviour(Object.getOwnPropertyDescriptor(holder, key)),
  );
}

/** A promise and no more. One with methods of its own is an object whose `then` is a method like the others. */
export function isBarePromise(value: object): value is Promise<unknown> {
  if (!types.isPromise(value)) return false;
  return prototypeChain(getPrototypeOf(value)).length === 1 && Object.getOwnPropertyNames(value).length === 0;
}

/** Whether a value from a collaborator becomes a collaborator itself. */
export function hasBehaviour(value: object): boolean {
  if (typeof value === 'function' || types.isProxy(value)) return true;
  return kindOf(value).tag === undefined && prototypeChain(value).some((link) => ownBehaviour(link).length > 0);
}

/** Whether it is an object of a class that has methods. */
export function hasClassBehaviour(value: object, kind: Kind): boolean {
  return customPrototypes(value, kind).some((link) => ownBehaviour(link).length > 0);
}

/** Streams, signals and the like: their fields are Node's own, and differ between its versions. */
export function hasNodeInternals(value: object): boolean {
  const root = prototypeChain(getPrototypeOf(value)).slice(-2).map(ownerName).join();
  return /Stream,EventEmitter$|\bEventTarget$|^Timeout$|^Immediate$/.test(root) || types.isPromise(value);
}

export function isEmitterField(key: Key): boolean {
  return key === '_events' || key === '_eventsCount' || key === '_maxListeners';
}

/** Whether an instance seems to keep state in a `WeakMap` or under a symbol, the ways that came before `#private`. */
export function hasConcealedState(value: object): boolean {
  const usesWeakMap = ({ get, value: method }: PropertyDescriptor): boolean =>
    typeof (get ?? method) === 'function' && /\.get\(this\)/.test(sourceOf(get ?? method));
  return Object.getOwnPropertySymbols(value).length > 0 || [...propertiesOf(value).values()].some(usesWeakMap);
}

export function hasPrivateState(value: object): boolean {
  return [...propertiesOf(getPrototypeOf(value) ?? {}).values()].some((descriptor) => {
    const code = descriptor.get ?? descriptor.value;
    return typeof code === 'function' && needsOwnReceiver(code);
  });
}
