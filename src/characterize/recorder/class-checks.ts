// A replay imitates the classes that it does not know. This refuses a recording in which the code would notice.
import { internally } from '../../base/activity';
import { type AnyFunction, apply, isObject, type Key } from '../../base/builtins';
import { canPatch, Patch } from '../../replace/patch';
import { needsClass } from '../run/messages';
import type { Session } from '../run/session';
import { canBeAdopted } from '../values/error-adoption';
import { ownerName } from '../values/kinds';
import { ownBehaviour } from '../values/shape';

// A replayed error has these as properties of its own.
const IMITATED: readonly Key[] = ['name', 'message', 'stack', 'toString'];

export class ClassChecks {
  /** For each object of an unknown class: the step and path that gave it, for the message. */
  private readonly origins = new WeakMap<object, string>();
  private readonly checked = new Set<object>();

  constructor(private readonly session: Session) {}

  /** `isData`: the object has no stand-in, so a replay has none of its methods either. */
  follow(object: object, prototypes: readonly object[], isData: boolean, origin: () => string): void {
    const unknown = this.session.classes.unknown(prototypes);
    if (unknown.length > 0) this.origins.set(object, origin());
    for (const prototype of unknown) {
      if (this.checked.has(prototype)) continue;
      this.checked.add(prototype);
      if (!canBeAdopted(prototype)) this.trap(prototype, prototype.constructor, Symbol.hasInstance, 'value');
      for (const key of isData ? ownBehaviour(prototype) : []) {
        if (typeof key === 'symbol' || IMITATED.includes(key)) continue;
        this.trap(prototype, prototype, key, Object.getOwnPropertyDescriptor(prototype, key)?.get ? 'get' : 'value');
      }
    }
  }

  private trap(prototype: object, holder: object, key: Key, slot: 'value' | 'get'): void {
    const { session, origins } = this;
    if (!canPatch(holder, key, slot === 'get' ? 'accessor' : 'value')) return;
    const patch = new Patch(holder, key);
    const isTest = key === Symbol.hasInstance;
    function check(this: unknown, ...args: unknown[]): unknown {
      const result = slot === 'get' ? patch.read(this) : apply(patch.read(this) as AnyFunction, this, args);
      const subject = isTest ? result && this === holder && args[0] : this;
      const origin = isObject(subject) ? internally(() => origins.get(subject)) : undefined;
      if (origin !== undefined && session.claims(check)) {
        internally(
          () => session.fail(needsClass(origin, ownerName(prototype) as string, isTest ? undefined : key)),
          check,
        );
      }
      return result;
    }
    function set(this: unknown, value: unknown): void {
      patch.write(this, value);
    }
    patch.apply(slot === 'get' ? { get: check, set } : { value: check });
    session.undos.push(() => patch.remove());
  }
}
