import { hiddenField } from '../base/hidden-field';

/** From a snapshot to the object that it was copied from. */
export const originals = hiddenField<object>();

/** The object that a snapshot was copied from. Any other value is its own original. */
export function originalOf<T>(value: T): T {
  return (originals.get(value) as T | undefined) ?? value;
}
