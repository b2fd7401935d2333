// Makes and keeps the instances of a class whose `new` is mocked.
import { asUser, internally } from '../base/activity';
import { type AnyClass, isObject } from '../base/builtins';
import { isNative, nameOf } from '../base/reflection';
import { standIns } from '../base/stand-in';
import { LiveInvocation } from '../calls/answering';
import { type Construction, Double, ITSELF, type RealCode, type Role } from '../calls/double';
import type { Invocation } from '../calls/invocation';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { beginInPlace, InPlace, subjectBehind } from './in-place';
import { InstanceList } from './instance-list';
import { constructionMustGiveObject } from './messages';
import { newDouble } from './mock';
import { openMock } from './open-mock';
import type { DoubleOptions } from './options';
import { constructFaithfully, inhabit, isBoundMethodDouble, ownMembersOf } from './real-instance';
import { propertiesOfTarget } from './target-members';

export interface ConstructionOptions<T = unknown, Args = unknown[]> extends DoubleOptions<T> {
  /** Runs for each new instance, before the code under test gets it. */
  onConstruct?(instance: T, context: { args: Args; index: number }): void;
  /** Intercept the `new` of subclasses too. */
  subclasses?: boolean;
}

const CALLER = 'spyConstruction()';

export class Instances implements Construction {
  /** The double of the `new` itself. */
  readonly double: Double;
  readonly anyInstance: Double;
  readonly list: InstanceList;

  constructor(
    private readonly type: AnyClass,
    private readonly options: ConstructionOptions,
    isSpy: boolean,
  ) {
    const answer = (invocation: Invocation): object => internally(() => this.create(invocation));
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

  recall({ value }: Double, scope: Scope): void {
    const { all } = this.list;
    if (value === undefined || all.has(value)) return;
    all.add(value);
    scope.onClose(() => all.delete(value));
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
    const replacement = beginInPlace(double);
    this.double.replacement?.onRestore(() => replacement.restore());
    return replacement.orNothing(() => {
      new InPlace(double, prototype, CALLER).replaceMembers(propertiesOfTarget(prototype, double.name));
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
    const members = isDoubled
      ? ownMembersOf(double, instance, props)
      : propertiesOfTarget(instance, double.name, props);
    new InPlace(double, instance, CALLER).replaceMembers(
      members.filter((member) => !isBoundMethodDouble(double, member)),
      props,
    );
    inhabit(double, instance);
    double.original = instance;
  }
}
