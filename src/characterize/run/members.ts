// Intercepts the methods and properties of one collaborator that is changed in place.
import { types } from 'node:util';
import { type AnyFunction, isObject, type Key } from '../../base/builtins';
import { classOf, isAccessor, isClass, isPlainObject, propertiesOf, sourceOf, tagOf } from '../../base/reflection';
import { formatKey } from '../../errors/format';
import { isModule } from '../../mocks/by-reference';
import { canPatch, Patch } from '../../replace/patch';
import { requireAgent } from '../../replace/require-agent';
import { kindOf } from '../values/kinds';
import { hasBehaviour, isEmitterField } from '../values/shape';
import type { Collaborator } from './collaborators';
import { behindGates, createGate, gateByReference, type Route } from './gate';
import { isNodeModule } from './holders';
import { alreadyMocked, notACollaborator, notReplaceable } from './messages';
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
  if (types.isProxy(value) || !hasBehaviour(value) || value === globalThis) return false;
  return [...propertiesOf(value)].every(
    ([key, { value: item }]) => typeof item !== 'function' || canPatch(value, key, 'value'),
  );
}

export class Members {
  /** The keys of each collaborator that are intercepted already. */
  readonly covered = new Map<Collaborator, Set<Key>>();
  private readonly byReference = new Set<AnyFunction>();
  private depth = 0;

  /** `nest` makes a member a collaborator in its own right, and gives the gate of one that is a function. */
  constructor(
    private readonly session: Session,
    private readonly nest: (name: string, member: object) => AnyFunction | undefined,
  ) {}

  intercept(collaborator: Collaborator, only?: Key[]): void {
    const target = collaborator.value;
    // The rest of `Math` is pure, so it needs no recording.
    const keys = only ?? (tagOf(target) === 'Math' ? ['random'] : undefined);
    const properties = [...propertiesOf(target)].filter(([key]) => keys?.includes(key) ?? true);
    if (typeof target !== 'function' && kindOf(target).tag === '$array')
      throw notACollaborator(collaborator.name, target);
    if (keys === undefined) this.covered.set(collaborator, new Set(properties.map(([key]) => key)));
    const type = typeof target === 'function' ? undefined : classOf(target);
    if (type) this.session.classes.add(type);
    for (const [key, descriptor] of properties) this.interceptMember(collaborator, key, descriptor);
  }

  /** A field that the collaborator has gained since, or that it had when it was recorded. */
  addField(collaborator: Collaborator, key: Key): void {
    if (!canPatch(collaborator.value, key, 'accessor')) return;
    interceptProperty(this.session, collaborator.value, key, true, this.receiver(collaborator));
  }

  patch(holder: object, key: Key, value: AnyFunction): void {
    const patch = new Patch(holder, key).apply({ value });
    this.session.undos.push(() => patch.remove());
  }

  private receiver(collaborator: Collaborator): (self: unknown) => Collaborator | undefined {
    return (self) =>
      behindGates(self) === collaborator.value || typeof self === 'function' ? collaborator : undefined;
  }

  private interceptMember(collaborator: Collaborator, key: Key, descriptor: PropertyDescriptor): void {
    const target = collaborator.value;
    // `fs.promises` and the exports of a compiled module are getters that always give the same.
    const isExport = descriptor.get && Object.hasOwn(target, key) && (isModule(target) || key === 'promises');
    const value: unknown = isExport ? Reflect.get(target, key) : descriptor.value;
    const isContainer = typeof target === 'function' || isPlainObject(target) || isModule(target);
    const mayNest = isContainer && this.depth < DEEPEST_NESTING && Object.hasOwn(target, key);
    if (typeof value === 'function') this.interceptFunction(collaborator, key, value as AnyFunction, mayNest);
    else if (mayNest && isObject(value) && isOpen(value)) this.nested(collaborator, key, value);
    else if (typeof key === 'string' && !isEmitterField(key) && tagOf(target) !== 'Module') {
      if (canPatch(target, key, 'accessor')) this.interceptProperty(collaborator, key, descriptor);
    }
  }

  private interceptProperty(collaborator: Collaborator, key: Key, descriptor: PropertyDescriptor): void {
    try {
      interceptProperty(this.session, collaborator.value, key, !isAccessor(descriptor), this.receiver(collaborator));
    } catch {
      throw notReplaceable(collaborator.name, 'does not let its properties be watched', key);
    }
  }

  private nested(collaborator: Collaborator, key: Key, member: object): AnyFunction | undefined {
    this.depth++;
    try {
      return this.nest(collaborator.name + formatKey(key), member);
    } finally {
      this.depth--;
    }
  }

  private interceptFunction(collaborator: Collaborator, key: Key, current: AnyFunction, mayNest: boolean): void {
    const { session } = this;
    const target = collaborator.value;
    const fn = behindGates(current);
    if (isErrorClass(fn)) return void session.classes.add(fn);
    const isInPlace = tagOf(target) !== 'Module' && canPatch(target, key, 'value');
    // Node fixes a few of its own in place: deprecated functions, and promisified forms under a symbol.
    if (!isInPlace && typeof key === 'string' && !isNodeModule(target)) {
      if (!isModule(target)) throw notReplaceable(collaborator.name, 'has a fixed method', key);
      requireAgent(`The collaborator ${collaborator.name}, a module namespace,`);
    }

    const isCollaborator =
      session.collaborators.find(fn) !== undefined ||
      (mayNest && (isClass(fn) || (hasStatics(fn) && !types.isProxy(fn))));
    const gate = isCollaborator
      ? this.nested(collaborator, key, fn)
      : createGate(session, current, { key, collaboratorFor: () => collaborator });
    if (!isCollaborator && Object.hasOwn(target, key) && !this.byReference.has(fn)) {
      this.byReference.add(fn);
      if (!gateByReference(session, fn, this.routeByReference(collaborator, key, fn)) && !isInPlace)
        throw alreadyMocked(collaborator.name);
    }
    if (isInPlace) this.patch(target, key, gate as AnyFunction);
  }

  /** Where another object has the same method, its calls are not this collaborator's. */
  private routeByReference(collaborator: Collaborator, key: Key, fn: AnyFunction): Route {
    const isForeign = (self: unknown): boolean =>
      isObject(self) &&
      self !== collaborator.value &&
      self !== globalThis &&
      !isModule(self) &&
      /\bthis\b/.test(sourceOf(fn));
    return { key, collaboratorFor: (self, _args, isNew) => (isNew || !isForeign(self) ? collaborator : undefined) };
  }
}
