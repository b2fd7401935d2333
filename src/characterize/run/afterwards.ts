// What is left of a stand-in when its run has ended: the same after a recording as after a replay.
import type { Key } from '../../base/builtins';
import { usedAfterTheEnd } from './messages';
import { decode } from '../values/decode';
import { writeKey } from '../values/keys';
import type { Party } from './cast';
import { commonMember, isAskedOfAnything } from './common-members';
import type { Session } from './session';

export function fieldsLeft({ outcome, classes, settings }: Session, party: Party): Record<Key, unknown> {
  const { places } = settings;
  const tree = outcome?.fields?.[writeKey(party.name, places)];
  return Object.setPrototypeOf(Object(decode(tree, { places, classes, named() {}, identify() {} })), null);
}

export function readAfterwards(session: Session, party: Party, key: Key): unknown {
  const fields = fieldsLeft(session, party);
  if (key in fields) return fields[key];
  const common = commonMember(party, key);
  if (common || isAskedOfAnything(key)) return common?.value;
  throw usedAfterTheEnd(party.name, key, session.failure);
}
