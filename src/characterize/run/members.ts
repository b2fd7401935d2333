// Intercepts the methods and properties of one collaborator that is changed in place.
import { types } from 'node:util';
import { type AnyFunction, isObject, type Key } from '../../base/builtins';
import {
  classOf,
  findDescriptor,
  isAccessor,
  isClass,
  isPlainObject,
  propertiesOf,
  sourceOf,
  tagOf,
} from '../../base/reflection';
import { formatKey } from '../../errors/format';
import { functionSite } from '../../replace/agent-sites';
import { isModule } from '../../replace/module-objects';
import { canPatch } from '../../replace/patch';
import { methodSite } from '../../replace/property-sites';
import { requireAgent } from '../../replace/require-agent';
import type { Site } from '../../replace/site';
import { originalOf } from '../../replace/trampoline';
import { kindOf } from '../values/kinds';
import { hasBehaviour, isEmitterField } from '../values/shape';
import type { Collaborator } from './collaborators';
import { isNodeModule } from './holders';
import { type CollaboratorOf, interceptCalls, interceptProperty } from './layers';
import { notACollaborator, notReplaceable } from './messages';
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

  /** `interceptFunction` is for a member that is a collaborator in its own right, such as a class in a module. */
  constructor(
    private readonly session: Session,
    private readonly interceptFunction: (collaborator: Collaborator, holder?: object, key?: Key) => void,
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

  /** The site of a method. Reading a lazy getter again would not give the real function, since it replaces itself. */
  siteOf(holder: object, key: Key): Site {
    const isGetter = isAccessor(findDescriptor(holder, key));
    return methodSite(holder, key, isGetter ? { constant: Reflect.get(holder, key) } : {});
  }

  private receiver(collaborator: Collaborator): CollaboratorOf {
    return ({ self }) => (self === collaborator.value || typeof self === 'function' ? collaborator : undefined);
  }

  private interceptMember(collaborator: Collaborator, key: Key, descriptor: PropertyDescriptor): void {
    const target = collaborator.value;
    // `fs.promises` and the exports of a compiled module are getters that always give the same.
    const isExport = descriptor.get && Object.hasOwn(target, key) && (isModule(target) || key === 'promises');
    const value: unknown = isExport ? Reflect.get(target, key) : descriptor.value;
    const isContainer = typeof target === 'function' || isPlainObject(target) || isModule(target);
    const mayNest = isContainer && this.depth < DEEPEST_NESTING && Object.hasOwn(target, key);
    if (typeof value === 'function') this.interceptMethod(collaborator, key, originalOf(value as AnyFunction), mayNest);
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

  /** Makes a member a collaborator in its own right: a class, or an object with methods. */
  private nested(owner: Collaborator, key: Key, value: object): Collaborator {
    const { collaborators } = this.session;
    const known = collaborators.find(value);
    if (known) return known;
    const collaborator = collaborators.add({ name: owner.name + formatKey(key), value, real: value });
    this.depth++;
    this.intercept(collaborator);
    this.depth--;
    return collaborator;
  }

  private interceptMethod(collaborator: Collaborator, key: Key, fn: AnyFunction, mayNest: boolean): void {
    const { session } = this;
    const target = collaborator.value;
    if (isErrorClass(fn)) return void session.classes.add(fn);
    const isInPlace = tagOf(target) !== 'Module' && canPatch(target, key, 'value');
    // Node fixes a few of its own in place: deprecated functions, and promisified forms under a symbol.
    if (!isInPlace && typeof key === 'string' && !isNodeModule(target)) {
      if (!isModule(target)) throw notReplaceable(collaborator.name, 'has a fixed method', key);
      requireAgent(`The collaborator ${collaborator.name}, a module namespace,`);
    }
    if (session.collaborators.find(fn) || (mayNest && (isClass(fn) || (hasStatics(fn) && !types.isProxy(fn)))))
      return void this.interceptFunction(this.nested(collaborator, key, fn), isInPlace ? target : undefined, key);

    if (isInPlace) interceptCalls(session, this.siteOf(target, key), key, () => collaborator);
    if (!Object.hasOwn(target, key) || this.byReference.has(fn)) return;
    this.byReference.add(fn);
    // Where another object has the same method, its calls are not this collaborator's.
    const isForeign = (self: unknown): boolean =>
      isObject(self) && self !== target && self !== globalThis && !isModule(self) && /\bthis\b/.test(sourceOf(fn));
    interceptCalls(session, functionSite(fn), key, ({ self, manner }) =>
      manner.newTarget || !isForeign(self) ? collaborator : undefined,
    );
  }
}
