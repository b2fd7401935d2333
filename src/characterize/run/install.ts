// Makes the collaborators that a test names report to its session, in place.
import { types } from 'node:util';
import { type AnyFunction, getPrototypeOf, isObject } from '../../base/builtins';
import { isAccessor, isClass, isNative, nameOf, propertiesOf, tagOf } from '../../base/reflection';
import { isCopyOfModule } from '../../mocks/by-reference';
import { canPatch, Patch } from '../../replace/patch';
import { requireAgent } from '../../replace/require-agent';
import { original } from '../../replace/runtime/function-hooks';
import { interceptConstruction } from '../../replace/runtime/replacements';
import type { Collaborator } from './collaborators';
import { behindGates, createGate, gateByReference, type Route } from './gate';
import { globalPlacesOf, modulePlacesOf, type Place } from './holders';
import { Members } from './members';
import { alreadyMocked, notReplaceable, subclassOfCollaborator } from './messages';
import { interceptProperty } from './properties';
import type { Session } from './session';

const inherits = (type: unknown, base: AnyFunction): boolean =>
  typeof type === 'function' &&
  isObject(base.prototype) &&
  Object.prototype.isPrototypeOf.call(base.prototype, type.prototype);

const isClock = (fn: AnyFunction): boolean => fn === behindGates(Date) || (nameOf(fn) === 'Date' && isNative(fn));

export class Installer {
  readonly members: Members;
  private readonly gates = new Map<Collaborator, AnyFunction>();

  constructor(private readonly session: Session) {
    this.members = new Members(session, (name, member) => this.nested(name, member));
  }

  /** All are named before any is changed, so that one inside another keeps the name that the test gave it. */
  install(named: Record<string, object>): void {
    const { collaborators } = this.session;
    const added = Object.entries(named).flatMap(([name, given]) => {
      let value = behindGates(original(given) as object);
      if (types.isProxy(value) && tagOf(value) !== 'Module' && !isClock(value as AnyFunction))
        throw notReplaceable(name, 'is a proxy');
      if (tagOf(value) === 'Module' || isCopyOfModule(value))
        requireAgent(`The collaborator ${name}, a module namespace,`);
      if (isCopyOfModule(value)) value = (value as { default: object }).default;
      return collaborators.find(value) ? [] : collaborators.add({ name, value, real: value });
    });
    for (const collaborator of added) if (typeof collaborator.value === 'function') this.installFunction(collaborator);
    for (const collaborator of added)
      if (typeof collaborator.value !== 'function') this.members.intercept(collaborator);
  }

  private installFunction(collaborator: Collaborator): void {
    const fn = collaborator.value as AnyFunction;
    const places = globalPlacesOf(fn);
    if (places.length === 0) requireAgent(`The collaborator ${collaborator.name}, a class or function,`);
    const gate = this.gate(collaborator, places.length > 0);
    for (const place of places.length > 0 ? places : modulePlacesOf(fn)) this.patch(place, collaborator, gate);
    if (isClock(fn)) return void this.members.intercept(collaborator, ['now']);
    this.members.intercept(collaborator);
    if (isClass(fn)) this.interceptInstances(collaborator);
  }

  /** A class, or an object with methods, that a module or a plain object of collaborators holds. */
  private nested(name: string, value: object): AnyFunction | undefined {
    const { collaborators } = this.session;
    const known = collaborators.find(value);
    const collaborator = known ?? collaborators.add({ name, value, real: value });
    if (!known) this.members.intercept(collaborator);
    return typeof value === 'function' ? this.gate(collaborator, false) : undefined;
  }

  private routeTo(collaborator: Collaborator): Route {
    const fn = collaborator.value as AnyFunction;
    return {
      collaboratorFor: (self, args, isNew) => {
        // `new Date(2020, 0)` asks nothing of the clock.
        if (isClock(fn)) return isNew && (args.length > 0 || self !== fn) ? undefined : collaborator;
        const subclass = isNew ? self : isObject(self) && getPrototypeOf(self)?.constructor;
        if (!inherits(subclass, fn) || this.session.collaborators.find(subclass)) return collaborator;
        const refusal = subclassOfCollaborator(nameOf(subclass as AnyFunction), collaborator.name);
        this.session.fail(refusal);
        throw refusal;
      },
    };
  }

  private gate(collaborator: Collaborator, isGlobal: boolean): AnyFunction {
    const { session, gates } = this;
    if (gates.has(collaborator)) return gates.get(collaborator) as AnyFunction;
    const fn = collaborator.value as AnyFunction;
    const route = this.routeTo(collaborator);
    // A class that cannot be called stays itself where it is passed on, since it may serve as a key.
    const isCallable = isGlobal || Object.getOwnPropertyDescriptor(fn, 'prototype')?.writable !== false;
    const gate = isCallable ? gateByReference(session, fn, route) : createGate(session, fn, route);
    if (gate === undefined) throw alreadyMocked(collaborator.name);
    session.classes.add(fn);
    session.collaborators.addAlias(gate, collaborator);
    session.undos.push(this.interceptNew(fn, route));
    gates.set(collaborator, gate);
    return gate;
  }

  private interceptNew(fn: AnyFunction, route: Route): () => void {
    const { session } = this;
    const substituteFor = (type: object): AnyFunction | undefined => {
      // Another run may want this `new`, so the agent is given a gate only for this one's.
      const isMeant = type === fn || (inherits(type, fn) && !session.collaborators.find(type));
      return isMeant && session.claims(substituteFor) ? createGate(session, type as AnyFunction, route) : undefined;
    };
    return interceptConstruction(substituteFor);
  }

  private patch([holder, key]: Place, collaborator: Collaborator, gate: AnyFunction): void {
    if (!canPatch(holder, key, 'value'))
      throw notReplaceable(collaborator.name, 'is held by a property that cannot be changed');
    const patch = new Patch(holder, key).apply({ value: gate });
    this.session.undos.push(() => patch.remove());
  }

  /** Instances that were made before the run have no stand-in, so their class reports for them. */
  private interceptInstances({ name, value }: Collaborator): void {
    const { session } = this;
    const { prototype } = value as AnyFunction;
    const collaboratorFor = (self: unknown): Collaborator | undefined => session.collaborators.recognize(self);
    session.collaborators.addClass(prototype, name);
    for (const [key, descriptor] of propertiesOf(prototype)) {
      const isMethod = typeof descriptor.value === 'function';
      if (!isMethod && !isAccessor(descriptor)) continue;
      if (!canPatch(prototype, key, isMethod ? 'value' : 'accessor'))
        throw notReplaceable(name, 'has a fixed member', key);
      if (isMethod) this.members.patch(prototype, key, createGate(session, descriptor.value, { key, collaboratorFor }));
      else interceptProperty(session, prototype, key, false, collaboratorFor);
    }
  }
}
