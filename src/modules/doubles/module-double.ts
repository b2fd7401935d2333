// Nothing is known of a module that never runs. So each part of its mock can be read, called, constructed and extended.
import { asUser, internally } from '../../base/activity';
import { type AnyFunction, hasOwn, type Key, readProperty } from '../../base/builtins';
import { standIns } from '../../base/stand-in';
import { dispatch } from '../../calls/dispatcher';
import { type Behaviour, Double, ITSELF, type Member } from '../../calls/double';
import { createChainLink, deepAnswer } from '../../mocks/deep';
import { INSPECT } from '../../mocks/mock-functions';
import { openMock } from '../../mocks/open-mock';
import { currentScope } from '../../scope/context';
import { ExportedClass, memberOfInstance } from './exported-class';

const NativeProxy = Proxy;
const { defineProperty, deleteProperty, getOwnPropertyDescriptor, has, ownKeys, set } = Reflect;

const BEHAVIOUR: Behaviour = { kind: 'deep', answer: deepAnswer, createMethod: openMember, openResult };

/** Adds `new` and `extends` to a deep double. `members` has its properties, and `call` records its calls. */
class PartHandler implements ProxyHandler<object> {
  readonly value: AnyFunction;
  private readonly class: ExportedClass;

  constructor(
    protected readonly members: object,
    private readonly call: Member,
  ) {
    // Bound, it can be constructed, and has no `prototype` that the proxy would have to report.
    const target = function part(): void {}.bind(undefined);
    for (const key of ownKeys(target)) deleteProperty(target, key);
    // `util.inspect` looks past a proxy, at its target.
    defineProperty(target, INSPECT, { value: () => call.name, configurable: true });
    this.value = new NativeProxy(target, this) as AnyFunction;
    this.class = new ExportedClass(this.value, call, BEHAVIOUR);
    call.value = this.value;
    standIns.set(this.value, call.key === ITSELF ? call.double : call);
  }

  apply(_target: object, self: unknown, args: unknown[]): unknown {
    if (this.class.isUnconstructed(self)) return this.class.construct(self, args, this.apply);
    return dispatch(memberOfInstance(this.call, self), self, args, this.apply);
  }

  construct(_target: object, args: unknown[], newTarget: object): object {
    return this.class.construct(newTarget, args, this.construct);
  }

  get(_target: object, key: Key, receiver: unknown): unknown {
    return key === 'prototype' ? this.class.prototype : readProperty(this.members, key, receiver);
  }

  set(_target: object, key: Key, value: unknown, receiver: object): boolean {
    if (receiver === this.value) return set(this.members, key, value);
    // A static field of a subclass.
    return defineProperty(receiver, key, { value, writable: true, enumerable: true, configurable: true });
  }

  has(_target: object, key: Key): boolean {
    return has(this.members, key);
  }

  ownKeys(): Key[] {
    return internally(() => Object.keys(this.members));
  }

  getOwnPropertyDescriptor(_target: object, key: Key): PropertyDescriptor | undefined {
    const descriptor = getOwnPropertyDescriptor(this.members, key);
    return descriptor?.enumerable ? { ...descriptor, configurable: true } : undefined;
  }

  defineProperty(_target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    return defineProperty(this.members, key, descriptor);
  }

  deleteProperty(_target: object, key: Key): boolean {
    return deleteProperty(this.members, key);
  }
}

/** An export, or a member of one at any depth. */
function openMember(member: Member): AnyFunction {
  return internally(() => new PartHandler(createChainLink(member), member).value);
}

/** What a call gives may be a function too, as with `require('debug')('app')`. */
function openResult(double: Double): object {
  double.value = new PartHandler(openMock(double, undefined, true), double.member('call', ITSELF)).value;
  return double.value;
}

/** What the mock of a module must know of its exports. */
export interface ExportWatcher {
  /** The names to list, for `export *` and `{ ...module }`. */
  names(): string[];
  noteRead(name: string): void;
}

/** It passes for a compiled ES module whose default export is the module itself, which suits every way to import it. */
class ModuleHandler extends PartHandler {
  /** esbuild copies a module's own properties onto an object that inherits from the module's prototype. */
  private readonly inherited = new NativeProxy(Function.prototype, {
    get: (_target, key) => readProperty(this.value, key),
  });

  constructor(
    double: Double,
    private readonly watcher: ExportWatcher,
  ) {
    super(openMock(double, undefined, true), double.member('call', ITSELF));
    double.value = this.value;
    double.share('default', double.member('call', ITSELF));
  }

  override get(target: object, key: Key, receiver: unknown): unknown {
    if (key === '__esModule') return true;
    if (typeof key === 'string') internally(() => this.watcher.noteRead(key));
    return super.get(target, key, receiver);
  }

  override has(target: object, key: Key): boolean {
    return super.has(target, key) || this.isListed(key);
  }

  override ownKeys(): Key[] {
    return internally(() => [...new Set([...super.ownKeys(), ...this.watcher.names()])]);
  }

  override getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    if (hasOwn(this.members, key) || !this.isListed(key)) return super.getOwnPropertyDescriptor(target, key);
    // As a getter, so that listing the exports does not count as taking them.
    return { get: () => asUser(() => readProperty(this.value, key)), enumerable: true, configurable: true };
  }

  getPrototypeOf(): object {
    return this.inherited;
  }

  private isListed(key: Key): boolean {
    return typeof key === 'string' && internally(() => this.watcher.names().includes(key));
  }
}

export function createModuleDouble(specifier: string, watcher: ExportWatcher): object {
  return new ModuleHandler(new Double(specifier, BEHAVIOUR, currentScope()), watcher).value;
}
