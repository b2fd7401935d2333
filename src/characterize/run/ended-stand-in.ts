// A stand-in after its run has ended. It behaves the same after a recording as after a replay.
import type { Key } from '../../base/builtins';
import { decode } from '../values/decode';
import { writeKey } from '../values/keys';
import type { Collaborator } from './collaborators';
import { commonMember, isProbedKey } from './common-members';
import { usedAfterTheEnd } from './messages';
import type { Session } from './session';

export function fieldsAfterEnd(
  { outcome, classes, settings }: Session,
  collaborator: Collaborator,
): Record<Key, unknown> {
  const { markers } = settings;
  const tree = outcome?.fields?.[writeKey(collaborator.name, markers)];
  return Object.setPrototypeOf(Object(decode(tree, { markers, classes, named() {}, identify() {} })), null);
}

export function readAfterEnd(session: Session, collaborator: Collaborator, key: Key): unknown {
  const fields = fieldsAfterEnd(session, collaborator);
  if (key in fields) return fields[key];
  const common = commonMember(collaborator, key);
  if (common || isProbedKey(key)) return common?.value;
  throw usedAfterTheEnd(collaborator.name, key, session.failure);
}
