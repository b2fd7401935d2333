// Intercepts the methods and properties of one collaborator that is changed in place.
import { types } from 'node:util';
import { type AnyFunction, getPrototypeOf, isObject, type Key } from '../../base/builtins';
import {
  classOf,
  findDescriptor,
  isAccessor,
  isClass,
  isNative,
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
import { isEmitterField } from '../values/shape';
import { type Collaborator, isInPlace } from './collaborators';
import { isNodeModule } from './holders';
import { type CollaboratorOf, interceptCalls, interceptProperty } from './layers';
import { notACollaborator, notReplaceable } from './messages';
import { groupedFields, isOfPlatform, isPart, isReplaceable } from './parts';
import type { Session } from './session';
import { createStandIn } from './stand-in';

/** How deep plain objects and modules are searched for classes and objects, and how deep any object is for parts. */
const DEEPEST_NESTING = 2;
const DEEPEST_PART = 4;

const isErrorClass = (fn: AnyFunction): boolean =>
  isObject(fn.prototype) && kindOf(Object.create(fn.prototype)).tag === '$error';

function hasStatics(fn: AnyFunction): boolean {
  return [...propertiesOf(fn).values()].some(({ value }) => typeof value === 'function');
}

export class Members {
  /** The keys of each collaborator that are intercepted already. */
  readonly covered = new Map<Collaborator, Set<Key>>();
  private readonly byReference = new Set<AnyFunction>();
  private depth = 0;
  private isInExistingInstance = false;

  /** `interceptFunction` is for a member that is a collaborator in its own right, such as a class in a module. */
  constructor(
    private readonly session: Session,
    private readonly interceptFunction: (collaborator: Collaborator, holder?: object, key?: Key) => void,
  ) {}

  intercept(collaborator: Collaborator, only?: Key[]): void {
    const target = collaborator.real as object;
    // The rest of `Math` is pure, so it needs no recording.
    const keys = only ?? (tagOf(target) === 'Math' ? ['random'] : undefined);
    const properties = [...propertiesOf(target)].filter(([key]) => keys?.includes(key) ?? true);
    if (typeof target !== 'function' && kindOf(target).tag === '$array')
      throw notACollaborator(collaborator.name, target);
    if (keys === undefined && isInPlace(collaborator))
      this.covered.set(
        collaborator,
        new Set([...properties.map(([key]) => key), ...(this.session.isVersion1 ? [] : ['constructor'])]),
      );
    const type = typeof target === 'function' ? undefined : classOf(target);
    if (type) this.session.classes.add(type);
    for (const [key, descriptor] of properties) this.interceptMember(collaborator, key, descriptor);
  }

  /** The own methods and the parts of an instance from before the run. Its class reports for the other methods. */
  interceptExisting(instance: object): void {
    const { session } = this;
    const recognize = (): Collaborator => session.collaborators.recognize(instance) as Collaborator;
    this.isInExistingInstance = true;
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(instance))) {
      if (typeof value !== 'function') this.interceptParts(() => recognize().name, key, value);
      else if (!isClass(value) && canPatch(instance, key, 'value'))
        interceptCalls(session, methodSite(instance, key), key, recognize);
    }
    this.isInExistingInstance = false;
  }

  /** A field that the collaborator has gained since, or that it had when it was recorded. */
  addField(collaborator: Collaborator, key: Key): void {
    if (!isInPlace(collaborator) || !canPatch(collaborator.value, key, 'accessor')) return;
    interceptProperty(this.session, collaborator.value, key, true, this.receiver(collaborator));
  }

  /** The site of a method. Reading a lazy getter again would not give the real function, since it replaces itself. */
  siteOf(holder: object, key: Key): Site {
    const isGetter = isAccessor(findDescriptor(holder, key));
    return methodSite(holder, key, isGetter ? { constant: Reflect.get(holder, key) } : {});
  }

  private receiver(collaborator: Collaborator): CollaboratorOf {
    return ({ self }) => (self === collaborator.real || typeof self === 'function' ? collaborator : undefined);
  }

  private interceptMember(collaborator: Collaborator, key: Key, descriptor: PropertyDescriptor): void {
    const target = collaborator.real as object;
    const isOwn = Object.hasOwn(target, key);
    // `fs.promises` and the exports of a compiled module are getters that always give the same.
    const isExport = descriptor.get && isOwn && (isModule(target) || key === 'promises');
    const value: unknown = isExport ? Reflect.get(target, key) : descriptor.value;
    const isContainer = typeof target === 'function' || isPlainObject(target) || isModule(target);
    const mayNest = isContainer && isOwn && this.depth < DEEPEST_NESTING;
    if (typeof value === 'function')
      return void this.interceptMethod(collaborator, key, originalOf(value as AnyFunction), mayNest);
    if (mayNest && isObject(value) && isReplaceable(value))
      return void this.nested(() => collaborator.name, key, value);
    const mayHaveParts = !this.session.isVersion1 && isOwn && !isOfPlatform(target);
    // The read of a part is a step all the same, since a replay may lack the part, as it may a connection.
    if (mayHaveParts) this.interceptParts(() => collaborator.name, key, value);
    const isWatched = typeof key === 'string' && !isEmitterField(key) && tagOf(target) !== 'Module';
    if (isWatched && canPatch(target, key, 'accessor')) this.interceptProperty(collaborator, key, descriptor);
  }

  private interceptProperty(collaborator: Collaborator, key: Key, descriptor: PropertyDescriptor): void {
    try {
      interceptProperty(
        this.session,
        collaborator.real as object,
        key,
        !isAccessor(descriptor),
        this.receiver(collaborator),
      );
    } catch {
      throw notReplaceable(collaborator.name, 'does not let its properties be watched', key);
    }
  }

  private interceptParts(ownerName: () => string, key: Key, value: unknown): void {
    if (this.depth >= DEEPEST_PART) return;
    if (isPart(key, value)) return void this.nested(ownerName, key, value);
    this.depth++;
    for (const [name, field] of groupedFields(key, value))
      this.interceptParts(() => ownerName() + formatKey(key), name, field);
    this.depth--;
  }

  /** Makes a member a collaborator in its own right: a class, an object with methods, or configuration. */
  private nested(ownerName: () => string, key: Key, value: object): Collaborator {
    const known = this.session.collaborators.find(value);
    if (known) return known;
    const collaborator = this.add(() => ownerName() + formatKey(key), value);
    this.depth++;
    this.intercept(collaborator);
    this.depth--;
    return collaborator;
  }

  private add(makeName: () => string, value: object): Collaborator {
    const { session } = this;
    if (this.isInExistingInstance) return session.collaborators.addUnnamed(value, makeName);
    const name = makeName();
    if (typeof value === 'function' || !types.isProxy(value))
      return session.collaborators.add({ name, value, real: value });
    // A proxy may have members that it does not list, and only a stand-in catches those.
    return createStandIn(session, { name, real: value, isCallable: false, prototype: () => getPrototypeOf(value) });
  }

  private interceptMethod(collaborator: Collaborator, key: Key, fn: AnyFunction, mayNest: boolean): void {
    const { session } = this;
    const target = collaborator.real as object;
    if (isErrorClass(fn)) return void session.classes.add(fn);
    // A package may hold a built-in class, as node-fetch holds `Promise`, and that is not its own.
    if (
      !session.isVersion1 &&
      isClass(fn) &&
      isNative(fn) &&
      Reflect.get(globalThis, fn.name) === fn &&
      !session.collaborators.find(fn)
    )
      return;
    const isPatchable = tagOf(target) !== 'Module' && canPatch(target, key, 'value');
    // Node fixes a few of its own in place: deprecated functions, and promisified forms under a symbol.
    if (!isPatchable && typeof key === 'string' && !isNodeModule(target)) {
      if (!isModule(target)) throw notReplaceable(collaborator.name, 'has a fixed method', key);
      requireAgent(`The collaborator ${collaborator.name}, a module namespace,`);
    }
    if (session.collaborators.find(fn) || (mayNest && (isClass(fn) || (hasStatics(fn) && !types.isProxy(fn)))))
      return void this.interceptFunction(
        this.nested(() => collaborator.name, key, fn),
        isPatchable ? target : undefined,
        key,
      );

    if (isPatchable) interceptCalls(session, this.siteOf(target, key), key, () => collaborator);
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
