// A replay imitates the classes that it does not know. This refuses a recording in which the code would notice.
import { internally } from '../../base/activity';
import { isObject, type Key } from '../../base/builtins';
import { canPatch } from '../../replace/patch';
import { methodSite, propertySites } from '../../replace/property-sites';
import { addLayer } from '../run/layers';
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
    const isTest = key === Symbol.hasInstance;
    addLayer(session, slot === 'get' ? propertySites(holder, key).get : methodSite(holder, key), (call) => {
      const result = call.proceed(call.self, call.args);
      const subject = isTest ? result && call.self === holder && call.args[0] : call.self;
      internally(() => {
        const origin = isObject(subject) ? origins.get(subject) : undefined;
        if (origin) session.fail(needsClass(origin, ownerName(prototype) as string, isTest ? undefined : key));
      }, call.manner.boundary);
      return result;
    });
  }
}
