import { isObject } from './builtins';

export interface HiddenField<T> {
  get(holder: unknown): T | undefined;
  set(holder: object, value: T | undefined): void;
}

export class Adopter {
  constructor(holder: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is what lets a subclass add a private field to any object
    return holder;
  }
}

/** Attaches a value to any object, unseen by reflection. It is several times faster than a `WeakMap`. */
export function hiddenField<T>(): HiddenField<T> {
  // For engines that refuse private fields on objects that are not extensible.
  let refused: WeakMap<object, T | undefined> | undefined;

  return class Field extends Adopter {
    #value: T | undefined;

    static get(holder: unknown): T | undefined {
      if (!isObject(holder)) return undefined;
      return #value in holder ? holder.#value : refused?.get(holder);
    }

    static set(holder: object, value: T | undefined): void {
      try {
        (#value in holder ? holder : new Field(holder)).#value = value;
      } catch {
        refused ??= new WeakMap();
        refused.set(holder, value);
      }
    }
  };
}
