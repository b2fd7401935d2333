// The `new` of a part of a mocked module. It is recorded from the start, since modules construct as they load.
import { asUser, internally } from '../../base/activity';
import {
  type AnyFunction,
  createObject,
  hasOwn,
  isInChainOf,
  isObject,
  type Key,
  readProperty,
} from '../../base/builtins';
import { hiddenField } from '../../base/hidden-field';
import type { Invocation } from '../../base/invocation';
import { standIns } from '../../base/stand-in';
import { LiveInvocation } from '../../calls/answering';
import { dispatch } from '../../calls/dispatcher';
import { type Behaviour, type Construction, Double, ITSELF, type Member, type Role } from '../../calls/double';
import { constructions, handles } from '../../calls/lookup';
import { InstanceList } from '../../mocks/instance-list';
import type { ConstructionOptions } from '../../mocks/instances';
import { memberOf } from '../../mocks/members';
import { constructionMustGiveObject } from '../../mocks/messages';
import { openMock } from '../../mocks/open-mock';
import { ownConstructions } from '../../mocks/own-constructions';
import { inhabit } from '../../mocks/real-instance';
import { asHandle, Replacement } from '../../replace/replacement';
import { currentScope } from '../../scope/context';
import type { Scope } from '../../scope/scope';
import { isInSight } from '../../scope/sight';
import { noRealConstructor, optionNotForExport } from './messages';

const NativeProxy = Proxy;

/** From an instance of a subclass, which is an ordinary object, to the mock that has its inherited members. */
const inheritedMembers = hiddenField<object>();

/** A method that was read from the prototype, as in `Base.prototype.save.call(this)`, is that of its receiver. */
export function memberOfInstance(member: Member, self: unknown): Member {
  if (member.double.role.kind !== 'anyInstance') return member;
  const instance = standIns.get(self);
  const isInstance = instance instanceof Double && instance.template === member.double;
  return isInstance ? internally(() => memberOf(instance, 'call', member.key)) : member;
}

type Customizing = Pick<ConstructionOptions, 'onConstruct' | 'props'> & { scope: Scope };

export class ExportedClass implements Construction {
  readonly anyInstance: Double;
  readonly prototype: object;
  private readonly double: Double;
  private readonly list: InstanceList;
  private readonly customizings = new Set<Customizing>();

  /** `type` is the part as users hold it, and `call` records its plain calls. */
  constructor(
    private readonly type: AnyFunction,
    private readonly call: Member,
    private readonly behaviour: Behaviour,
  ) {
    const answer = (invocation: Invocation): object => internally(() => this.create(invocation));
    const role: Role = { kind: 'construction', construction: this };
    this.double = new Double(() => call.name, { kind: 'custom', answer }, call.scope, role);
    this.double.type = this.double.original = type;
    this.double.member('new', ITSELF).declared = true;
    this.list = new InstanceList(call.scope);
    this.anyInstance = new Double(() => call.name, behaviour, call.scope, {
      kind: 'anyInstance',
      instances: this.list.all,
    });
    this.anyInstance.type = type;
    openMock(this.anyInstance);
    const own = createObject(Object.prototype, { constructor: { value: type, writable: true, configurable: true } });
    this.prototype = new NativeProxy(own, { get: (_own, key, receiver) => this.inherit(own, key, receiver) });
    constructions.add(type, this.double);
    ownConstructions.set(type, (caller, options) => this.handle(caller, options));
  }

  /** Whether a call with this receiver is the `Base.call(this)` of an ES5 subclass. */
  isUnconstructed(self: unknown): self is object {
    return isObject(self) && isInChainOf(this.prototype, self) && this.instanceFor(self) === undefined;
  }

  /** `target` is the class that is being constructed, or the `this` of an ES5 subclass. */
  construct(target: object, args: unknown[], boundary: AnyFunction): object {
    // From now on, verifying the module as a whole covers this class and its instances.
    const { root } = this.call.double;
    if (this.list.all.size === 0) {
      internally(() => {
        const isPart = [...(root.parts?.values() ?? [])].includes(this.double);
        if (!isPart) root.parts = (root.parts ?? new Map()).set(Symbol(this.call.name), this.double);
      });
    }
    return dispatch(this.double.member('new', ITSELF), target, args, boundary) as object;
  }

  placeholder(): object {
    return openMock(this.newInstance(this.double.name, { kind: 'placeholder', madeBy: this, instances: new Set() }));
  }

  adopt(instance: unknown, sequence: number): void {
    if (!isObject(instance)) throw constructionMustGiveObject(this.double.name, instance);
    if (!this.list.has(sequence)) this.list.add(instance, sequence, currentScope());
  }

  recall({ value }: Double, scope: Scope): void {
    if (this.list.all.has(value)) return;
    this.list.all.add(value);
    scope.onClose(() => this.list.all.delete(value));
  }

  withdraw(from: number): void {
    this.list.drop(({ sequence, scope }) => sequence >= from && isInSight(scope));
  }

  private newInstance(name: string, role: Role): Double {
    const double = new Double(name, this.behaviour, this.call.scope, role);
    double.type = this.type;
    double.template = this.anyInstance;
    return double;
  }

  private instanceFor(value: unknown): object | undefined {
    const double = standIns.get(value);
    return double instanceof Double && double.madeBy === this
      ? (inheritedMembers.get(value) ?? double.value)
      : undefined;
  }

  /** A member that a subclass, or its instance, does not have itself. */
  private inherit(own: object, key: Key, receiver: unknown): unknown {
    if (hasOwn(own, key)) return readProperty(own, key, receiver);
    const mock = this.instanceFor(receiver);
    if (mock !== undefined) return readProperty(mock, key);
    const isPrototype = !isObject(receiver) || hasOwn(receiver, 'constructor');
    // An object whose constructor never called the base's, as after a bare `util.inherits`.
    return readProperty(
      isPrototype ? (this.anyInstance.value as object) : internally(() => this.takeIn(receiver)),
      key,
    );
  }

  private takeIn(object: object): object {
    const double = this.newInstance(this.double.name, { kind: 'instance', madeBy: this });
    return this.attach(double, object);
  }

  private attach(double: Double, object: object): object {
    const mock = openMock(double);
    inheritedMembers.set(object, mock);
    inhabit(double, object);
    return mock;
  }

  private create(invocation: Invocation): object {
    const { self, args } = invocation;
    const scope = currentScope();
    const index = this.list.seenFrom(scope).length;
    const double = this.newInstance(`${this.double.name}#${index + 1}`, { kind: 'instance', madeBy: this });
    if (self === this.type) openMock(double);
    else this.attach(double, typeof self === 'function' ? createObject(self.prototype) : self);
    const instance = double.value as object;
    const { sequence } = LiveInvocation.originOf(invocation);
    // A `new` inside a matcher's predicate is no interaction.
    if (sequence > 0) this.list.add(instance, sequence, scope);
    for (const customizing of this.customizings) {
      if (!isInSight(customizing.scope)) continue;
      Object.defineProperties(instance, Object.getOwnPropertyDescriptors(customizing.props ?? {}));
      asUser(() => customizing.onConstruct?.(instance, { args, index }));
    }
    return instance;
  }

  private handle(caller: string, { onConstruct, props, ...others }: ConstructionOptions): object {
    if (caller !== 'mockConstruction') throw noRealConstructor(caller, this.double.name);
    const [other] = Object.entries(others).filter(([name, value]) => name !== 'existing' && value !== undefined);
    if (other) throw optionNotForExport(other[0], this.double.name);
    const replacement = new Replacement();
    const customizing = { onConstruct, props, scope: replacement.scope };
    this.customizings.add(customizing);
    replacement.onRestore(() => this.customizings.delete(customizing));
    const { list } = this;
    const members = {
      get instances(): unknown[] {
        return internally(() => list.seenFrom(currentScope()));
      },
      anyInstance: this.anyInstance.value,
    };
    handles.set(members, this.double);
    return asHandle(members, replacement);
  }
}
