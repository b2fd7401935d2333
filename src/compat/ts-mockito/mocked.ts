import type { Key } from '../../base/builtins';
import { hiddenField } from '../../base/hidden-field';
import type { Call, Double, Member } from '../../calls/double';
import { callsOfMember } from '../../calls/lookup';

/** The state behind what `mock()` or `spy()` gave. */
export interface Mocked {
  readonly double: Double;
  /** Calls up to this number were made before it. A second spy on one object shares the double, but counts anew. */
  readonly since: number;
  /** What the test has made of names that the class does not declare, by calling them or by stubbing them uncalled. */
  readonly usedAs: Map<Key, 'method' | 'property'>;
}

export const mocksBehind = hiddenField<Mocked>();

export function callsSeenBy({ since }: Mocked, member: Member, wanted?: (call: Call) => boolean): Call[] {
  return callsOfMember(member, (call) => call.sequence > since && (wanted?.(call) ?? true));
}
