// Intercepts the methods and properties of one collaborator that is changed in place.
import { types } from 'node:util';
import { type AnyFunction, isObject, type Key } from '../../base/builtins';
import { classOf, isAccessor, isClass, isPlainObject, propertiesOf, sourceOf, tagOf } from '../../base/reflection';
import { formatKey } from '../../errors/format';
import { isModule } from '../../mocks/by-reference';
import { canPatch, Patch } from '../../replace/patch';
import { requireAgent } from '../../replace/require-agent';
import { alreadyMocked, notACollaborator, notReplaceable } from './messages';
import { kindOf } from '../values/kinds';
import { isEmitterField, isLive } from '../values/shape';
import type { Party } from './cast';
import { behindGates, createGate, gateByReference, type Route } from './gate';
import { isNodeModule } from './holders';
import { interceptProperty } from './properties';
import type { Session } from './session';

const DEEPEST_NESTING = 2;

const isErrorClass = (fn: AnyFunction): boolean =>
  isObject(fn.prototype) && kindOf(Object.create(fn.prototype)).tag === '$error';

function hasStatics(fn: AnyFunction): boolean {
  return [...propertiesOf(fn).values()].some(({ value }) => typeof value === 'function');
}

/** Whether every method of it can be replaced in place. */
function isOpen(value: object): boolean {
  if (types.isProxy(value) || !isLive(value) || value === globalThis) return false;
  return [...propertiesOf(value)].every(
    ([key, { value: item }]) => typeof item !== 'function' || canPatch(value, key, 'value'),
  );
}

export class Members {
  /** The keys of each party that have been dealt with. */
  readonly covered = new Map<Party, Set<Key>>();
  private readonly byReference = new Set<AnyFunction>();
  private depth = 0;

  /** `nest` makes a member a collaborator in its own right, and gives the gate of one that is a function. */
  constructor(
    private readonly session: Session,
    private readonly nest: (name: string, member: object) => AnyFunction | undefined,
  ) {}

  intercept(party: Party, only?: Key[]): void {
    const target = party.value;
    // The rest of `Math` asks nothing of the world.
    const keys = only ?? (tagOf(target) === 'Math' ? ['random'] : undefined);
    const properties = [...propertiesOf(target)].filter(([key]) => keys?.includes(key) ?? true);
    if (typeof target !== 'function' && kindOf(target).tag === '$array') throw notACollaborator(party.name, target);
    if (keys === undefined) this.covered.set(party, new Set(properties.map(([key]) => key)));
    const type = typeof target === 'function' ? undefined : classOf(target);
    if (type) this.session.classes.add(type);
    for (const [key, descriptor] of properties) this.interceptMember(party, key, descriptor);
  }

  /** A field that the collaborator has gained since, or that it had when it was recorded. */
  addField(party: Party, key: Key): void {
    if (!canPatch(party.value, key, 'accessor')) return;
    interceptProperty(this.session, party.value, key, true, this.receiver(party));
  }

  patch(holder: object, key: Key, value: AnyFunction): void {
    const patch = new Patch(holder, key).apply({ value });
    this.session.undos.push(() => patch.remove());
  }

  private receiver(party: Party): (self: unknown) => Party | undefined {
    return (self) => (behindGates(self) === party.value || typeof self === 'function' ? party : undefined);
  }

  private interceptMember(party: Party, key: Key, descriptor: PropertyDescriptor): void {
    const target = party.value;
    // `fs.promises` and the exports of a compiled module are getters that always give the same.
    const isExport = descriptor.get && Object.hasOwn(target, key) && (isModule(target) || key === 'promises');
    const value: unknown = isExport ? Reflect.get(target, key) : descriptor.value;
    const isBag = typeof target === 'function' || isPlainObject(target) || isModule(target);
    const mayNest = isBag && this.depth < DEEPEST_NESTING && Object.hasOwn(target, key);
    if (typeof value === 'function') this.interceptFunction(party, key, value as AnyFunction, mayNest);
    else if (mayNest && isObject(value) && isOpen(value)) this.nested(party, key, value);
    else if (typeof key === 'string' && !isEmitterField(key) && tagOf(target) !== 'Module') {
      if (canPatch(target, key, 'accessor')) this.interceptProperty(party, key, descriptor);
    }
  }

  private interceptProperty(party: Party, key: Key, descriptor: PropertyDescriptor): void {
    try {
      interceptProperty(this.session, party.value, key, !isAccessor(descriptor), this.receiver(party));
    } catch {
      throw notReplaceable(party.name, 'does not let its properties be watched', key);
    }
  }

  private nested(party: Party, key: Key, member: object): AnyFunction | undefined {
    this.depth++;
    try {
      return this.nest(party.name + formatKey(key), member);
    } finally {
      this.depth--;
    }
  }

  private interceptFunction(party: Party, key: Key, current: AnyFunction, mayNest: boolean): void {
    const { session } = this;
    const target = party.value;
    const fn = behindGates(current);
    if (isErrorClass(fn)) return void session.classes.add(fn);
    const isInPlace = tagOf(target) !== 'Module' && canPatch(target, key, 'value');
    // Node fixes a few of its own in place: deprecated functions, and promisified twins under a symbol.
    if (!isInPlace && typeof key === 'string' && !isNodeModule(target)) {
      if (!isModule(target)) throw notReplaceable(party.name, 'has a fixed method', key);
      requireAgent(`The collaborator ${party.name}, a module namespace,`);
    }

    const isParty =
      session.cast.find(fn) !== undefined || (mayNest && (isClass(fn) || (hasStatics(fn) && !types.isProxy(fn))));
    const gate = isParty ? this.nested(party, key, fn) : createGate(session, current, { key, partyFor: () => party });
    if (!isParty && Object.hasOwn(target, key) && !this.byReference.has(fn)) {
      this.byReference.add(fn);
      if (!gateByReference(session, fn, this.routeByReference(party, key, fn)) && !isInPlace)
        throw alreadyMocked(party.name);
    }
    if (isInPlace) this.patch(target, key, gate as AnyFunction);
  }

  /** Where another object has the same method, its calls are not this collaborator's. */
  private routeByReference(party: Party, key: Key, fn: AnyFunction): Route {
    const isForeign = (self: unknown): boolean =>
      isObject(self) && self !== party.value && self !== globalThis && !isModule(self) && /\bthis\b/.test(sourceOf(fn));
    return { key, partyFor: (self, _args, isNew) => (isNew || !isForeign(self) ? party : undefined) };
  }
}
