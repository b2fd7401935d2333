// Makes the functions that stand where a member stood.
import { type AnyFunction, defineProperty, setPrototypeOf } from '../base/builtins';
import { wrappedFunctions } from '../base/reflection';
import { standIns } from '../base/stand-in';

/** What the reflect-metadata package adds to `Reflect`. */
interface MetadataApi {
  getOwnMetadataKeys(target: object): unknown[];
  getOwnMetadata(key: unknown, target: object): unknown;
  defineMetadata(key: unknown, value: unknown, target: object): void;
}

function copyMetadata(wrapper: object, original: object): void {
  if (!('getOwnMetadataKeys' in Reflect)) return;
  const api = Reflect as unknown as MetadataApi;
  for (const key of api.getOwnMetadataKeys(original))
    api.defineMetadata(key, api.getOwnMetadata(key, original), wrapper);
}

/** Gives `wrapper` the name, length, properties and metadata of `original`. */
export function likeOriginal<F extends AnyFunction>(wrapper: F, original: AnyFunction): F {
  defineProperty(wrapper, 'name', { value: original.name });
  defineProperty(wrapper, 'length', { value: original.length });
  defineProperty(wrapper, 'prototype', { value: original.prototype, writable: true });
  // Inherited, not copied, so that a property that changes, such as another library's call count, stays true.
  setPrototypeOf(wrapper, original);
  copyMetadata(wrapper, original);
  wrappedFunctions.set(wrapper, original);
  // `verifyCalled(spied.method)` must still find the double.
  const double = standIns.get(original);
  if (double) standIns.set(wrapper, double);
  return wrapper;
}
