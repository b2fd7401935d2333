// What the code holds in place of an object with methods that a collaborator gave it, when recording and replaying alike.
import { activity, internally } from '../../base/activity';
import { type AnyFunction, apply, construct, type Key } from '../../base/builtins';
import { isProbe } from '../../mocks/probes';
import { usedAfterTheEnd } from '../../report/characterize';
import type { UseKind } from '../recording/steps';
import { decode } from '../values/decode';
import { writeKey } from '../values/keys';
import { isNode } from '../values/tree';
import type { Party, Use } from './cast';
import { contexts } from './context';
import { METHOD, type Session } from './session';

export interface StandInPlan {
  readonly name: string;
  readonly isCallable: boolean;
  readonly real?: object;
  prototype(): object | null;
}

const NativeProxy = Proxy;

/** What every object or function has. It is no interaction, unless the real one has its own. */
export function commonMember({ value }: Party, key: Key): { value: unknown } | undefined {
  const root = typeof value === 'function' ? Function.prototype : Object.prototype;
  const isCommon = key in root && typeof Object.getOwnPropertyDescriptor(root, key)?.value !== 'string';
  return isCommon && key !== 'caller' && key !== 'arguments' && key !== 'length'
    ? { value: Reflect.get(root, key) }
    : undefined;
}

class Traps implements ProxyHandler<object> {
  party!: Party;
  private readonly methods = new Map<Key, AnyFunction>();
  /** What `ownKeys` gave last, for the descriptors that the engine asks for next. */
  private keys: Key[] | undefined;

  constructor(
    private readonly session: Session,
    private readonly plan: StandInPlan,
  ) {}

  get(_shell: object, key: Key): unknown {
    const { session, party } = this;
    if (key === 'constructor') return internally(() => this.plan.prototype()?.constructor);
    if (activity.internal) return undefined;
    const use = this.useOf('get', key, [], (real) => Reflect.get(real, key));
    if (this.isForReal()) return this.bound(use.perform([], undefined));
    if (session.phase !== 'running') return internally(() => this.afterwards(key), this.get);
    const found = internally(() => session.read(party, key, use), this.get);
    if (found === METHOD) return internally(() => this.method(key));
    if (found.threw) throw found.value;
    return found.value;
  }

  set(_shell: object, key: Key, value: unknown): boolean {
    this.run(
      this.useOf('set', key, [value], (real, [item]) => void Object.assign(real, { [key]: item })),
      this.set,
    );
    return true;
  }

  defineProperty(shell: object, key: Key, descriptor: PropertyDescriptor): boolean {
    return 'value' in descriptor && descriptor.configurable !== false && this.set(shell, key, descriptor.value);
  }

  has(_shell: object, key: Key): boolean {
    if (activity.internal) return false;
    if (this.isOver()) return internally(() => key in this.keptFields());
    return Boolean(
      this.run(
        this.useOf('has', key, [], (real) => Reflect.has(real, key)),
        this.has,
      ),
    );
  }

  deleteProperty(_shell: object, key: Key): boolean {
    return Boolean(
      this.run(
        this.useOf('delete', key, [], (real) => Reflect.deleteProperty(real, key)),
        this.deleteProperty,
      ),
    );
  }

  ownKeys(): Key[] {
    if (activity.internal) return [];
    if (this.isOver()) return internally(() => Object.keys(this.keptFields()));
    this.keys = [...(this.run(this.useOf('keys', undefined, [], Object.keys), this.ownKeys) as Key[])];
    return this.keys;
  }

  getOwnPropertyDescriptor(shell: object, key: Key): PropertyDescriptor | undefined {
    const isOver = this.isOver();
    if (activity.internal || !((isOver ? undefined : this.keys) ?? this.ownKeys()).includes(key)) return undefined;
    const content = isOver ? { value: this.get(shell, key), writable: true } : { get: () => this.get(shell, key) };
    return { ...content, enumerable: true, configurable: true };
  }

  getPrototypeOf(): object | null {
    return internally(() => this.plan.prototype());
  }

  apply(_shell: object, self: unknown, args: unknown[]): unknown {
    const use = this.useOf('call', undefined, args, (real, given, that) => apply(real as AnyFunction, that, given));
    return this.run({ ...use, self }, this.apply);
  }

  construct(_shell: object, args: unknown[]): object {
    const use = this.useOf('new', undefined, args, (real, given) => construct(real as AnyFunction, given));
    return this.run(use, this.construct) as object;
  }

  private method(key: Key): AnyFunction {
    const method = (...args: unknown[]): unknown =>
      this.run(
        this.useOf('call', key, args, (real, given) => apply(Reflect.get(real, key), real, given)),
        method,
      );
    if (!this.methods.has(key)) this.methods.set(key, method);
    return this.methods.get(key) as AnyFunction;
  }

  private useOf(
    kind: UseKind,
    key: Key | undefined,
    args: unknown[],
    perform: (real: object, args: unknown[], self: unknown) => unknown,
  ): Use {
    return {
      kind,
      party: this.party,
      key,
      args,
      perform: (given, self) => perform(this.plan.real as object, given, self),
    };
  }

  private run(use: Use, boundary: AnyFunction): unknown {
    this.keys = use.kind === 'keys' ? this.keys : undefined;
    return this.isForReal() ? use.perform([...use.args], use.self) : this.session.use(use, boundary);
  }

  /** A collaborator found it inside one of the code's objects, or the code goes on after it was recorded. */
  private isForReal(): boolean {
    const context = contexts.getStore();
    if (this.plan.real === undefined || context?.run !== this.session) return false;
    return context.side === 'world' || this.session.phase !== 'running';
  }

  private isOver(): boolean {
    return this.session.phase !== 'running' && !this.isForReal();
  }

  private bound(value: unknown): unknown {
    return typeof value === 'function' ? value.bind(this.plan.real) : value;
  }

  private keptFields(): Record<Key, unknown> {
    const { outcome, classes, settings } = this.session;
    const tree = outcome?.fields?.[writeKey(this.party.name, settings.places)];
    const decoding = { places: settings.places, classes, named: () => undefined, identify() {} };
    return Object.setPrototypeOf(isNode(tree) ? Object(decode(tree, decoding)) : {}, null);
  }

  private afterwards(key: Key): unknown {
    const fields = this.keptFields();
    if (key in fields || typeof key === 'symbol' || isProbe(key)) return fields[key];
    const common = commonMember(this.party, key);
    if (common) return common.value;
    throw usedAfterTheEnd(this.party.name, key, this.session.failure);
  }
}

export function createStandIn(session: Session, plan: StandInPlan): Party {
  const traps = new Traps(session, plan);
  // A bound function can be called and constructed, and has no property that a proxy must report.
  // biome-ignore lint/complexity/useArrowFunction: an arrow cannot be constructed
  const shell = plan.isCallable ? function () {}.bind(undefined) : {};
  Object.defineProperty(shell, Symbol.for('nodejs.util.inspect.custom'), {
    value: () => plan.name,
    configurable: true,
  });
  traps.party = session.cast.add({ name: plan.name, value: new NativeProxy(shell, traps), real: plan.real });
  return traps.party;
}
