// Makes the collaborators that a test names report to its session, in place.
import { types } from 'node:util';
import { type AnyClass, type AnyFunction, getPrototypeOf, isInChainOf, isObject, type Key } from '../../base/builtins';
import { isAccessor, isClass, isNative, nameOf, propertiesOf, sourceOf, tagOf } from '../../base/reflection';
import { constructionSite, functionSite } from '../../replace/agent-sites';
import { isCopyOfModule } from '../../replace/module-objects';
import { canPatch, patchFor } from '../../replace/patch';
import { methodSite } from '../../replace/property-sites';
import { requireAgent } from '../../replace/require-agent';
import { originalOf } from '../../replace/trampoline';
import { isInSight } from '../../scope/sight';
import type { Collaborator } from './collaborators';
import { findInstances } from './find-instances';
import { globalSlotsOf, moduleSlotsOf } from './holders';
import { type CollaboratorOf, interceptCalls, interceptProperty } from './layers';
import { Members } from './members';
import { alreadyMocked, notReplaceable, subclassOfCollaborator } from './messages';
import { isOfPlatform, isReplaceableProxy } from './parts';
import type { Session } from './session';

const isClock = (fn: AnyFunction): boolean => fn === originalOf(Date) || (nameOf(fn) === 'Date' && isNative(fn));

/** A public field that gets something other than a literal, or a way to get fields that the source does not show. */
const MAY_SET_FIELDS =
  /^function|\bextends\b|\(this,|\bthis\[|(this\.|[;{}\n]\s*)[A-Za-z]\w*\s*=(?![=>]|\s*([\d'"`]|(true|false|null)\b))/;

/** Searching the heap is slow, so it is left out for built-in classes and those whose instances can have no parts. */
function mayHaveParts(type: AnyClass): boolean {
  return !isNative(type) && globalSlotsOf(type as AnyFunction).length === 0 && MAY_SET_FIELDS.test(sourceOf(type));
}

export class Installer {
  readonly members: Members;
  private readonly functions = new Set<Collaborator>();

  constructor(private readonly session: Session) {
    this.members = new Members(session, (collaborator, holder, key) =>
      this.interceptFunction(collaborator, holder, key),
    );
  }

  /** All are named before any is changed, so that one inside another keeps the name that the test gave it. */
  install(named: Record<string, object>): void {
    const { collaborators } = this.session;
    const added = Object.entries(named).flatMap(([name, given]) => {
      let value = originalOf(given);
      const isProxy = types.isProxy(value) && tagOf(value) !== 'Module' && !isClock(value as AnyFunction);
      if (isProxy && !isReplaceableProxy(value))
        throw notReplaceable(name, 'is a proxy that does not let its members be listed and replaced');
      if (tagOf(value) === 'Module' || isCopyOfModule(value))
        requireAgent(`The collaborator ${name}, a module namespace,`);
      if (isCopyOfModule(value)) value = (value as { default: object }).default;
      return collaborators.find(value) ? [] : collaborators.add({ name, value, real: value });
    });
    for (const collaborator of added) if (typeof collaborator.value === 'function') this.installFunction(collaborator);
    for (const collaborator of added)
      if (typeof collaborator.value !== 'function') this.members.intercept(collaborator);
    // Last, so that what the test named, and its parts, keep their names.
    for (const { name, value } of this.session.isVersion1 ? [] : added) {
      const isSearched = isClass(value) && mayHaveParts(value) && this.session.mayUseExisting(name);
      const instances = isSearched ? findInstances((value as AnyFunction).prototype) : [];
      for (const instance of instances)
        if (!collaborators.find(instance) && !isOfPlatform(instance)) this.members.interceptExisting(instance);
    }
  }

  private installFunction(collaborator: Collaborator): void {
    const { name } = collaborator;
    const fn = collaborator.value as AnyFunction;
    const globalSlots = globalSlotsOf(fn);
    if (globalSlots.length === 0) requireAgent(`The collaborator ${name}, a class or function,`);
    if (functionSite(fn).layers.some(({ scope }) => !scope.isRoot && isInSight(scope))) throw alreadyMocked(name);
    this.interceptFunction(collaborator);
    for (const [holder, key] of globalSlots.length > 0 ? globalSlots : moduleSlotsOf(fn)) {
      if (!canPatch(holder, key, 'value')) throw notReplaceable(name, 'is held by a property that cannot be changed');
      this.interceptFunction(collaborator, holder, key);
    }
    if (isClock(fn)) return void this.members.intercept(collaborator, ['now']);
    this.members.intercept(collaborator);
    if (isClass(fn)) this.interceptInstances(collaborator);
  }

  /** Intercepts a function or class wherever instrumented code names it, and in `holder[key]` if that is given. */
  private interceptFunction(collaborator: Collaborator, holder?: object, key?: Key): void {
    const { session } = this;
    const fn = collaborator.value as AnyFunction;
    const collaboratorOf = this.callsOf(collaborator);
    if (!this.functions.has(collaborator)) {
      this.functions.add(collaborator);
      session.classes.add(fn);
      // A class that cannot be called stays itself where it is passed on, since it may serve as a key.
      const isCallable = Object.getOwnPropertyDescriptor(fn, 'prototype')?.writable !== false;
      if (isCallable) interceptCalls(session, functionSite(fn), undefined, collaboratorOf);
      if (isObject(fn.prototype)) interceptCalls(session, constructionSite(fn), undefined, collaboratorOf);
    }
    if (holder === undefined || key === undefined) return;
    if (isClass(fn)) patchFor(session.replacement, holder, key, { value: constructionSite(fn).trampoline });
    else interceptCalls(session, this.members.siteOf(holder, key), undefined, collaboratorOf);
  }

  private callsOf(collaborator: Collaborator): CollaboratorOf {
    const fn = collaborator.value as AnyFunction;
    return ({ self, args, manner: { newTarget } }) => {
      // `new Date(2020, 0)` asks nothing of the clock.
      if (isClock(fn)) return newTarget && (args.length > 0 || newTarget !== fn) ? undefined : collaborator;
      const type = newTarget ?? (isObject(self) ? getPrototypeOf(self)?.constructor : undefined);
      const isSubclass = isObject(fn.prototype) && isInChainOf(fn.prototype, type?.prototype);
      if (!isSubclass || this.session.collaborators.find(type)) return collaborator;
      const refusal = subclassOfCollaborator(nameOf(type), collaborator.name);
      this.session.fail(refusal);
      throw refusal;
    };
  }

  /** Instances that were made before the run have no stand-in, so their class reports for them. */
  private interceptInstances({ name, value }: Collaborator): void {
    const { session } = this;
    const { prototype } = value as AnyFunction;
    const collaboratorOf: CollaboratorOf = ({ self }) => session.collaborators.recognize(self);
    session.collaborators.addClass(prototype, name);
    for (const [key, descriptor] of propertiesOf(prototype)) {
      const isMethod = typeof descriptor.value === 'function';
      if (!isMethod && !isAccessor(descriptor)) continue;
      if (!canPatch(prototype, key, isMethod ? 'value' : 'accessor'))
        throw notReplaceable(name, 'has a fixed member', key);
      if (isMethod) interceptCalls(session, methodSite(prototype, key), key, collaboratorOf);
      else interceptProperty(session, prototype, key, false, collaboratorOf);
    }
  }
}
