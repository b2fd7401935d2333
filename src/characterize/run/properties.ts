// Turns the fields and accessors of a collaborator into ones whose reads and writes the session sees.
import { internally } from '../../base/activity';
import type { Key } from '../../base/builtins';
import { Patch } from '../../replace/patch';
import type { Party } from './cast';
import type { Session } from './session';

export function interceptProperty(
  session: Session,
  holder: object,
  key: Key,
  isField: boolean,
  partyFor: (self: unknown) => Party | undefined,
): void {
  const patch = new Patch(holder, key);
  const realOf = (party: Party): unknown => party.real ?? holder;

  function get(this: unknown): unknown {
    const party = session.claims(get) ? internally(() => partyFor(this)) : undefined;
    if (party === undefined) return patch.read(this);
    return session.use({ kind: 'get', party, key, args: [], isField, perform: () => patch.read(realOf(party)) }, get);
  }

  function set(this: unknown, value: unknown): void {
    const party = session.claims(set) ? internally(() => partyFor(this)) : undefined;
    if (party !== undefined) {
      session.use(
        { kind: 'set', party, key, args: [value], perform: ([item]) => patch.write(realOf(party), item) },
        set,
      );
    } else if (isField && this !== holder) {
      // An object that inherits the field gets one of its own, as it would have without this accessor.
      Reflect.defineProperty(Object(this), key, { value, enumerable: true, writable: true, configurable: true });
    } else patch.write(this, value);
  }

  patch.apply({ get, set });
  session.undos.push(() => patch.remove());
}
