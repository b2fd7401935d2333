// Reads of a stand-in that are no interaction, such as `toString` and `then`, and need no recording.
import type { Key } from '../../base/builtins';
import { isProbe } from '../../mocks/probes';
import type { Collaborator } from './collaborators';

/** A method that every object or function has. */
export function commonMember({ value }: Collaborator, key: Key): { value: unknown } | undefined {
  const roots = typeof value === 'function' ? [Function.prototype, Object.prototype] : [Object.prototype];
  const members = roots.map((root) => Object.getOwnPropertyDescriptor(root, key)?.value);
  const method = members.find((member) => typeof member === 'function');
  return method && { value: method };
}

/** Whether the language or libraries try this key on any object. Unless it is recorded, it reads as `undefined`. */
export function isProbedKey(key: Key): boolean {
  return typeof key === 'symbol' || isProbe(key);
}
