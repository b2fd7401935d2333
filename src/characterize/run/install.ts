// Makes the collaborators that a test names report to its session, in place.
import { types } from 'node:util';
import { type AnyFunction, getPrototypeOf, isObject } from '../../base/builtins';
import { isAccessor, isClass, isNative, nameOf, propertiesOf, tagOf } from '../../base/reflection';
import { isCopyOfModule } from '../../mocks/by-reference';
import { canPatch, Patch } from '../../replace/patch';
import { requireAgent } from '../../replace/require-agent';
import { original } from '../../replace/runtime/function-hooks';
import { interceptConstruction } from '../../replace/runtime/replacements';
import { alreadyMocked, notReplaceable, subclassOfCollaborator } from './messages';
import type { Party } from './cast';
import { behindGates, createGate, gateByReference, type Route } from './gate';
import { globalPlacesOf, modulePlacesOf, type Place } from './holders';
import { Members } from './members';
import { interceptProperty } from './properties';
import type { Session } from './session';

const inherits = (type: unknown, base: AnyFunction): boolean =>
  typeof type === 'function' &&
  isObject(base.prototype) &&
  Object.prototype.isPrototypeOf.call(base.prototype, type.prototype);

const isClock = (fn: AnyFunction): boolean => fn === behindGates(Date) || (nameOf(fn) === 'Date' && isNative(fn));

export class Installer {
  readonly members: Members;
  private readonly gates = new Map<Party, AnyFunction>();

  constructor(private readonly session: Session) {
    this.members = new Members(session, (name, member) => this.nested(name, member));
  }

  /** All are named before any is changed, so that one inside another keeps the name that the test gave it. */
  install(collaborators: Record<string, object>): void {
    const { cast } = this.session;
    const parties = Object.entries(collaborators).flatMap(([name, given]) => {
      let value = behindGates(original(given) as object);
      if (types.isProxy(value) && tagOf(value) !== 'Module' && !isClock(value as AnyFunction))
        throw notReplaceable(name, 'is a proxy');
      if (tagOf(value) === 'Module' || isCopyOfModule(value))
        requireAgent(`The collaborator ${name}, a module namespace,`);
      if (isCopyOfModule(value)) value = (value as { default: object }).default;
      return cast.find(value) ? [] : cast.add({ name, value, real: value });
    });
    for (const party of parties) if (typeof party.value === 'function') this.installFunction(party);
    for (const party of parties) if (typeof party.value !== 'function') this.members.intercept(party);
  }

  private installFunction(party: Party): void {
    const fn = party.value as AnyFunction;
    const places = globalPlacesOf(fn);
    if (places.length === 0) requireAgent(`The collaborator ${party.name}, a class or function,`);
    const gate = this.gate(party, places.length > 0);
    for (const place of places.length > 0 ? places : modulePlacesOf(fn)) this.patch(place, party, gate);
    if (isClock(fn)) return void this.members.intercept(party, ['now']);
    this.members.intercept(party);
    if (isClass(fn)) this.interceptInstances(party);
  }

  /** A class, or an object with methods, that a module or a plain object of collaborators holds. */
  private nested(name: string, value: object): AnyFunction | undefined {
    const { cast } = this.session;
    const known = cast.find(value);
    const party = known ?? cast.add({ name, value, real: value });
    if (!known) this.members.intercept(party);
    return typeof value === 'function' ? this.gate(party, false) : undefined;
  }

  private routeTo(party: Party): Route {
    const fn = party.value as AnyFunction;
    return {
      partyFor: (self, args, isNew) => {
        // `new Date(2020, 0)` asks nothing of the clock.
        if (isClock(fn)) return isNew && (args.length > 0 || self !== fn) ? undefined : party;
        const subclass = isNew ? self : isObject(self) && getPrototypeOf(self)?.constructor;
        if (!inherits(subclass, fn) || this.session.cast.find(subclass)) return party;
        const refusal = subclassOfCollaborator(nameOf(subclass as AnyFunction), party.name);
        this.session.fail(refusal);
        throw refusal;
      },
    };
  }

  private gate(party: Party, isGlobal: boolean): AnyFunction {
    const { session, gates } = this;
    if (gates.has(party)) return gates.get(party) as AnyFunction;
    const fn = party.value as AnyFunction;
    const route = this.routeTo(party);
    // A class that cannot be called stays itself where it is passed on, since it may serve as a key.
    const isCallable = isGlobal || Object.getOwnPropertyDescriptor(fn, 'prototype')?.writable !== false;
    const gate = isCallable ? gateByReference(session, fn, route) : createGate(session, fn, route);
    if (gate === undefined) throw alreadyMocked(party.name);
    session.classes.add(fn);
    session.cast.addAlias(gate, party);
    session.undos.push(this.interceptNew(fn, route));
    gates.set(party, gate);
    return gate;
  }

  private interceptNew(fn: AnyFunction, route: Route): () => void {
    const { session } = this;
    const substituteFor = (type: object): AnyFunction | undefined => {
      // Another run may want this `new`, so the agent is given a gate only for this one's.
      const isMeant = type === fn || (inherits(type, fn) && !session.cast.find(type));
      return isMeant && session.claims(substituteFor) ? createGate(session, type as AnyFunction, route) : undefined;
    };
    return interceptConstruction(substituteFor);
  }

  private patch([holder, key]: Place, party: Party, gate: AnyFunction): void {
    if (!canPatch(holder, key, 'value'))
      throw notReplaceable(party.name, 'is held by a property that cannot be changed');
    const patch = new Patch(holder, key).apply({ value: gate });
    this.session.undos.push(() => patch.remove());
  }

  /** Instances that were made before the run have no stand-in, so their class reports for them. */
  private interceptInstances({ name, value }: Party): void {
    const { session } = this;
    const { prototype } = value as AnyFunction;
    const partyFor = (self: unknown): Party | undefined => session.cast.recognize(self);
    session.cast.addFamily(prototype, name);
    for (const [key, descriptor] of propertiesOf(prototype)) {
      const isMethod = typeof descriptor.value === 'function';
      if (!isMethod && !isAccessor(descriptor)) continue;
      if (!canPatch(prototype, key, isMethod ? 'value' : 'accessor'))
        throw notReplaceable(name, 'has a fixed member', key);
      if (isMethod) this.members.patch(prototype, key, createGate(session, descriptor.value, { key, partyFor }));
      else interceptProperty(session, prototype, key, false, partyFor);
    }
  }
}
