// Reads of a stand-in that are no interaction, and need no recording.
import type { Key } from '../../base/builtins';
import { isProbe } from '../../mocks/probes';
import type { Party } from './cast';

/** A method that every object or function has. */
export function commonMember({ value }: Party, key: Key): { value: unknown } | undefined {
  const roots = typeof value === 'function' ? [Function.prototype, Object.prototype] : [Object.prototype];
  const members = roots.map((root) => Object.getOwnPropertyDescriptor(root, key)?.value);
  const method = members.find((member) => typeof member === 'function');
  return method && { value: method };
}

/** The language and libraries try these keys on any object. Where the recording is silent, there is nothing. */
export function isAskedOfAnything(key: Key): boolean {
  return typeof key === 'symbol' || isProbe(key);
}
