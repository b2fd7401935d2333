// Turns the fields and accessors of a collaborator into ones whose reads and writes the session sees.
import { internally } from '../../base/activity';
import type { Key } from '../../base/builtins';
import { Patch } from '../../replace/patch';
import type { Collaborator } from './collaborators';
import type { Session } from './session';

export function interceptProperty(
  session: Session,
  holder: object,
  key: Key,
  isField: boolean,
  collaboratorFor: (self: unknown) => Collaborator | undefined,
): void {
  const patch = new Patch(holder, key);
  const realOf = (collaborator: Collaborator): unknown => collaborator.real ?? holder;

  function get(this: unknown): unknown {
    const collaborator = session.claims(get) ? internally(() => collaboratorFor(this)) : undefined;
    if (collaborator === undefined) return patch.read(this);
    return session.interaction(
      { kind: 'get', collaborator, key, args: [], isField, perform: () => patch.read(realOf(collaborator)) },
      get,
    );
  }

  function set(this: unknown, value: unknown): void {
    const collaborator = session.claims(set) ? internally(() => collaboratorFor(this)) : undefined;
    if (collaborator !== undefined) {
      session.interaction(
        { kind: 'set', collaborator, key, args: [value], perform: ([item]) => patch.write(realOf(collaborator), item) },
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
