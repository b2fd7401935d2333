// Makes and keeps the instances of a class whose `new` is mocked.
import { asUser, internally } from '../base/activity';
import { type AnyClass, isObject } from '../base/builtins';
import type { Invocation } from '../base/invocation';
import { isNative, nameOf, propertiesOf } from '../base/reflection';
import { standIns } from '../base/stand-in';
import { LiveInvocation } from '../calls/answering';
import { type Construction, Double, ITSELF, type RealCode, type Role } from '../calls/double';
import { constructions, markInPlace } from '../calls/lookup';
import { unpatchedDescriptor } from '../replace/patch';
import type { Replacement } from '../replace/replacement';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { mayBeCalledDirectly } from './earlier-references';
import { beginInPlace, declareMethod, InPlace, subjectBehind } from './in-place';
import { InstanceList } from './instance-list';
import { constructionMustGiveObject } from './messages';
import { newDouble } from './mock';
import { openMock } from './open-mock';
import type { DoubleOptions } from './options';
import { constructFaithfully, inhabit, isBoundMethodDouble, ownMembersOf } from './real-instance';
import { propertiesOfTarget, type TargetProperty } from './target-members';

export interface ConstructionOptions<T = unknown, Args = unknown[]> extends DoubleOptions<T> {
  /** Runs for each new instance, before the code under test gets it. */
  onConstruct?(instance: T, context: { args: Args; index: number }): void;
  /** Intercept the `new` of subclasses too. */
  subclasses?: boolean;
  /** Instances from before become doubles too. Each joins `instances` at its first call. */
  existing?: boolean;
}

export class Instances implements Construction {
  /** The double of the `new` itself. */
  readonly double: Double;
  readonly anyInstance: Double;
  readonly list: InstanceList;
  private readonly caller: string;
  private readonly mocks: Double[] = [];

  /** With `make`, that gives the instances, and they are no doubles. */
  constructor(
    private readonly type: AnyClass,
    private readonly options: ConstructionOptions,
    isSpy: boolean,
    make?: (invocation: Invocation) => object,
  ) {
    this.caller = isSpy ? 'spyConstruction()' : 'mockConstruction()';
    const answer = (invocation: Invocation): object => internally(() => make?.(invocation) ?? this.create(invocation));
    this.double = newDouble(nameOf(type) ?? 'class', { ...options, answer }, isSpy, type, {
      kind: 'construction',
      construction: this,
    });
    this.double.original = type;
    this.list = new InstanceList(this.double.scope);
    this.anyInstance = newDouble(this.double.name, options, isSpy, type, {
      kind: 'anyInstance',
      instances: this.list.all,
    });
    openMock(this.anyInstance, options.props);

    const member = this.double.member('new', ITSELF);
    member.declared = true;
    member.isBuiltIn = isNative(type);
  }

  placeholder(): object {
    const role: Role = { kind: 'placeholder', madeBy: this, instances: new Set() };
    return openMock(this.instanceDouble(this.double.name, this.type, role), this.options.props);
  }

  adopt(instance: unknown, sequence: number): void {
    if (!isObject(instance)) throw constructionMustGiveObject(this.double.name, instance);
    if (this.list.has(sequence)) return;
    const scope = currentScope();
    this.list.add(instance, sequence, scope);
    const double = subjectBehind(instance);
    if (!(double instanceof Double) || double.template !== undefined) return;
    double.template = this.anyInstance;
    scope.onClose(() => {
      double.template = undefined;
    });
  }

  recall(instance: Double, scope: Scope): void {
    const { value } = instance;
    const { all } = this.list;
    const successor = this.successor();
    if (value === undefined) return;
    if (successor !== undefined || this.options.existing) (successor ?? this).join(value, scope);
    else if (!all.has(value)) {
      all.add(value);
      scope.onClose(() => all.delete(value));
    }
  }

  /** Makes a double of an instance that is older than this construction. */
  adoptExisting(instance: object): Double | undefined {
    const known = subjectBehind(instance);
    if (known !== undefined) return known instanceof Double && known.madeBy === this ? known : undefined;
    const scope = currentScope();
    const double = this.instanceDouble(`${this.double.name}#${this.list.seenFrom(scope).length + 1}`, this.type);
    // A bound copy of a method reaches the double through that method, and must not be recorded a second time.
    for (const [key, { value }] of propertiesOf(Object.getPrototypeOf(instance), unpatchedDescriptor)) {
      if (mayBeCalledDirectly(value)) declareMethod(double, key, value);
    }
    this.beginInPlace(double).orNothing(() => {
      this.replaceMembers(double, instance, propertiesOfTarget(instance, this.options.props));
    });
    this.join(instance, scope);
    return double;
  }

  /** A module may keep a mock, as a singleton, beyond its test. The next mock of the class then takes it over. */
  handOver(): void {
    const get = (): Double => (this.successor() ?? this).anyInstance;
    for (const mock of this.mocks.splice(0)) Object.defineProperty(mock, 'template', { get, configurable: true });
  }

  private successor(): Instances | undefined {
    const next = this.double.active ? undefined : constructions.get(this.type);
    return next?.active && next.construction instanceof Instances ? next.construction : undefined;
  }

  /** Lists an instance that no `new` of this construction gave. */
  private join(instance: object, scope: Scope): void {
    if (!this.list.seenFrom(scope).includes(instance)) this.list.add(instance, 0, scope);
  }

  withdraw(sequence: number): void {
    const scope = currentScope();
    this.list.drop((entry) => entry.sequence >= sequence && scope.sees(entry.scope));
  }

  private instanceDouble(name: string, type: AnyClass, role: Role = { kind: 'instance', madeBy: this }): Double {
    const double = new Double(name, this.anyInstance.behaviour, this.double.scope, role);
    double.isSpy = this.double.isSpy;
    double.type = type;
    double.template = this.anyInstance;
    return double;
  }

  /** The `this` of a `new` is the class that is being constructed. */
  private create(invocation: Invocation): object {
    const { args } = invocation;
    const type = invocation.self as AnyClass;
    const { sequence, real } = LiveInvocation.originOf(invocation);
    const scope = currentScope();
    const index = this.list.seenFrom(scope).length;
    const double = this.instanceDouble(
      `${(type !== this.type && nameOf(type)) || this.double.name}#${index + 1}`,
      type,
    );
    const enlist = (instance: object): object => {
      // A `new` inside a matcher's predicate is no interaction.
      if (sequence > 0) this.list.add(instance, sequence, scope);
      return instance;
    };
    if (!double.isSpy) this.mocks.push(double);
    const instance = double.isSpy
      ? this.constructSpy(double, args, real as RealCode, enlist)
      : enlist(openMock(double, this.options.props));
    asUser(() => this.options.onConstruct?.(instance, { args, index }));
    return instance;
  }

  /** While the constructor runs, the doubles are on a prototype of their own, so that its calls meet the stubs too. */
  private constructSpy(double: Double, args: unknown[], real: RealCode, enlist: (standIn: object) => void): object {
    const type = double.type as AnyClass;
    const prototype = Object.create(type.prototype);
    return this.beginInPlace(double).orNothing(() => {
      new InPlace(double, prototype, this.caller).replaceMembers(propertiesOfTarget(prototype));
      inhabit(double, prototype);
      enlist(prototype);
      try {
        const instance = constructFaithfully(type, args, prototype, (newTarget) => real(newTarget, args));
        standIns.set(prototype, undefined);
        // A constructor may answer with an instance that it made earlier.
        if (subjectBehind(instance) === undefined) this.spyInPlace(double, instance, prototype);
        this.list.replace(prototype, instance);
        return instance;
      } catch (error) {
        this.list.drop((entry) => entry.instance === prototype);
        throw error;
      }
    });
  }

  private spyInPlace(double: Double, instance: object, prototype: object): void {
    const { props } = this.options;
    // A frozen instance keeps the prototype with the doubles.
    const isDoubled =
      Object.getPrototypeOf(instance) === prototype &&
      !Reflect.setPrototypeOf(instance, Object.getPrototypeOf(prototype));
    const members = isDoubled ? ownMembersOf(double, instance, props) : propertiesOfTarget(instance, props);
    this.replaceMembers(double, instance, members);
  }

  private beginInPlace(double: Double): Replacement {
    const replacement = beginInPlace(double);
    this.double.replacement?.onRestore(() => replacement.restore());
    return replacement;
  }

  private replaceMembers(double: Double, instance: object, members: TargetProperty[]): void {
    const unbound = members.filter((member) => !isBoundMethodDouble(double, member));
    new InPlace(double, instance, this.caller).replaceMembers(unbound, this.options.props);
    inhabit(double, instance);
    // Concurrent tests may each have a double of one existing instance.
    markInPlace(instance, double);
    double.original = instance;
  }
}
