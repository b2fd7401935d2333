// What the code holds in place of an object with methods that a collaborator gave it, when recording and replaying alike.
import { activity, internally } from '../../base/activity';
import { type AnyFunction, apply, construct, type Key } from '../../base/builtins';
import type { InteractionKind } from '../format/steps';
import type { Collaborator, Interaction } from './collaborators';
import { currentContext } from './context';
import { fieldsAfterEnd, readAfterEnd } from './ended-stand-in';
import { METHOD, type Session } from './session';
import { webStreamOver } from './web-streams';

export interface StandInPlan {
  readonly name: string;
  readonly isCallable: boolean;
  readonly real?: object;
  /** Its nearest class, as a recording names it. */
  readonly className?: string;
  prototype(): object | null;
}

const NativeProxy = Proxy;
const INSPECT = Symbol.for('nodejs.util.inspect.custom');

const FOR_REAL: Record<InteractionKind, (real: AnyFunction, key: Key, args: unknown[], self: unknown) => unknown> = {
  call: (real, key, args, self) =>
    key === undefined ? apply(real, self, args) : apply(Reflect.get(real, key), real, args),
  new: (real, _key, args) => construct(real, args),
  get: (real, key) => Reflect.get(real, key),
  set: (real, key, [value]) => void Object.assign(real, { [key]: value }),
  has: (real, key) => Reflect.has(real, key),
  delete: (real, key) => Reflect.deleteProperty(real, key),
  keys: (real) => Object.keys(real),
};

class Traps implements ProxyHandler<object> {
  collaborator!: Collaborator;
  private readonly methods = new Map<Key, AnyFunction>();
  /** What `ownKeys` gave last, for the descriptors that the engine asks for next. */
  private keys: Key[] | undefined;

  constructor(
    private readonly session: Session,
    private readonly plan: StandInPlan,
  ) {}

  get(_shell: object, key: Key): unknown {
    const { session, collaborator } = this;
    if (key === '__proto__') return this.getPrototypeOf();
    if (key === 'constructor') return this.getPrototypeOf()?.constructor;
    if (activity.internal) return undefined;
    if (this.isOver()) return internally(() => readAfterEnd(session, collaborator, key), this.get);
    const interaction = this.interactionOf('get', key);
    if (this.isForReal()) {
      const value = interaction.perform([], undefined);
      return typeof value === 'function' ? value.bind(collaborator.real) : value;
    }
    const found = internally(() => session.read(collaborator, key, interaction), this.get);
    if (found === METHOD) return internally(() => this.method(key));
    if (found.threw) throw found.value;
    internally(() => session.edits.hold(collaborator, key, found.value));
    return found.value;
  }

  set(_shell: object, key: Key, value: unknown): boolean {
    this.run(this.interactionOf('set', key, [value]), this.set);
    return true;
  }

  defineProperty(shell: object, key: Key, descriptor: PropertyDescriptor): boolean {
    return 'value' in descriptor && descriptor.configurable !== false && this.set(shell, key, descriptor.value);
  }

  has(_shell: object, key: Key): boolean {
    if (activity.internal) return false;
    if (this.isOver()) return internally(() => key in fieldsAfterEnd(this.session, this.collaborator));
    return Boolean(this.run(this.interactionOf('has', key), this.has));
  }

  deleteProperty(_shell: object, key: Key): boolean {
    return Boolean(this.run(this.interactionOf('delete', key), this.deleteProperty));
  }

  ownKeys(): Key[] {
    if (activity.internal) return [];
    if (this.isOver()) return internally(() => Object.keys(fieldsAfterEnd(this.session, this.collaborator)));
    this.keys = [...(this.run(this.interactionOf('keys'), this.ownKeys) as Key[])];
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
    return this.run({ ...this.interactionOf('call', undefined, args), self }, this.apply);
  }

  construct(_shell: object, args: unknown[]): object {
    return this.run(this.interactionOf('new', undefined, args), this.construct) as object;
  }

  private method(key: Key): AnyFunction {
    const method = (...args: unknown[]): unknown => this.run(this.interactionOf('call', key, args), method);
    if (!this.methods.has(key)) this.methods.set(key, method);
    return this.methods.get(key) as AnyFunction;
  }

  private interactionOf(kind: InteractionKind, key?: Key, args: unknown[] = []): Interaction {
    const { collaborator } = this;
    return {
      kind,
      collaborator,
      key,
      args,
      perform: (given, self) => FOR_REAL[kind](collaborator.real as AnyFunction, key as Key, given, self),
    };
  }

  private run(interaction: Interaction, boundary: AnyFunction): unknown {
    this.keys = undefined;
    return this.isForReal()
      ? interaction.perform([...interaction.args], interaction.self)
      : this.session.interact(interaction, boundary);
  }

  /** Whether to bypass the recording: a collaborator uses the stand-in, or the code does after the recording ended. */
  private isForReal(): boolean {
    const context = currentContext();
    if (!this.session.runsReal || context?.run !== this.session) return false;
    return context.side === 'collaborators' || this.session.phase !== 'running';
  }

  private isOver(): boolean {
    return this.session.phase !== 'running' && !this.isForReal();
  }
}

export function createStandIn(session: Session, plan: StandInPlan): Collaborator {
  const traps = new Traps(session, plan);
  // A bound function can be called and constructed, and has no property that a proxy must report.
  const shell = plan.isCallable ? Object.bind(undefined) : {};
  Object.defineProperty(shell, INSPECT, { value: () => plan.name, configurable: true });
  const proxy = new NativeProxy(shell, traps);
  const stream = session.isVersion1 ? undefined : webStreamOver(proxy, plan.className);
  traps.collaborator = session.collaborators.add({
    name: plan.name,
    value: stream ?? proxy,
    real: plan.real,
  });
  return traps.collaborator;
}
