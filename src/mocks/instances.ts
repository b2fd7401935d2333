// Makes and keeps the instances of a class whose `new` is mocked.
import { asUser, internally } from '../base/activity';
import { type AnyClass, construct, isObject } from '../base/builtins';
import { isNative, nameOf, propertiesOf } from '../base/reflection';
import { standIns } from '../base/stand-in';
import { LiveInvocation } from '../calls/answering';
import { type Construction, Double, ITSELF, type RealCode } from '../calls/double';
import type { Invocation } from '../calls/invocation';
import { propertyOf } from '../replace/patch';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { beginInPlace, patchMember, patchProps, replacementFor, subjectBehind } from './in-place';
import { InstanceList } from './instance-list';
import { constructionMustGiveObject } from './messages';
import { newDouble } from './mock';
import { openMock } from './open-mock';
import type { DoubleOptions } from './options';
import { constructOver, inhabit, isBoundMethodDouble } from './real-instance';
import { restorables } from './restorable';

export interface ConstructionOptions<T = unknown, Args = unknown[]> extends DoubleOptions<T> {
  /** Runs for each new instance, before the code under test gets it. */
  onConstruct?(instance: T, context: { args: Args; index: number }): void;
  /** Intercept the `new` of subclasses too. */
  subclasses?: boolean;
}

const constructForReal: RealCode = (newTarget, args) => construct(newTarget as AnyClass, args);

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
    this.double = newDouble(nameOf(type) ?? 'class', { ...options, answer }, isSpy, type);
    this.double.construction = this;
    this.double.original = type;
    this.list = new InstanceList(this.double.scope);
    this.anyInstance = newDouble(this.double.name, options, isSpy, type);
    this.anyInstance.standsFor = this.list.all;
    this.anyInstance.isDescription = true;
    openMock(this.anyInstance, options.props);

    const member = this.double.member('new', ITSELF);
    member.declared = true;
    member.isBuiltIn = isNative(type);
    member.real = constructForReal;
  }

  placeholder(): object {
    const double = this.instanceDouble(this.double.name, this.type);
    double.standsFor = new Set();
    double.isDescription = true;
    return openMock(double, this.options.props);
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

  private instanceDouble(name: string, type: AnyClass): Double {
    const double = new Double(name, this.anyInstance.behaviour, this.double.scope);
    double.isSpy = this.double.isSpy;
    double.type = type;
    double.template = this.anyInstance;
    double.madeBy = this;
    return double;
  }

  /** The `this` of a `new` is the class that is being constructed. */
  private create(invocation: Invocation): object {
    const { args } = invocation;
    const type = invocation.self as AnyClass;
    const { sequence } = LiveInvocation.originOf(invocation);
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
      ? this.constructSpy(double, args, enlist)
      : enlist(openMock(double, this.options.props));
    asUser(() => this.options.onConstruct?.(instance, { args, index }));
    return instance;
  }

  /** While the constructor runs, the doubles are on a prototype of their own, so that its calls meet the stubs too. */
  private constructSpy(double: Double, args: unknown[], enlist: (standIn: object) => void): object {
    const type = double.type as AnyClass;
    const layer = Object.create(type.prototype);
    for (const [key, descriptor] of propertiesOf(type.prototype)) {
      const replacement = replacementFor(double, key, descriptor, propertyOf(type.prototype, key));
      if (replacement)
        Object.defineProperty(layer, key, {
          configurable: true,
          ...('value' in replacement && { writable: true }),
          ...replacement,
        });
    }
    inhabit(double, layer);
    enlist(layer);
    let instance: object;
    try {
      instance = constructOver(type, args, layer);
    } catch (error) {
      this.list.drop((entry) => entry.instance === layer);
      throw error;
    }
    this.list.replace(layer, instance);
    standIns.set(layer, undefined);
    // A constructor may answer with an instance that it made earlier.
    if (subjectBehind(instance) === undefined) this.spyInPlace(double, instance, layer);
    return instance;
  }

  private spyInPlace(double: Double, instance: object, layer: object): void {
    if (Object.getPrototypeOf(instance) === layer) Reflect.setPrototypeOf(instance, Object.getPrototypeOf(layer));
    inhabit(double, instance);
    double.original = instance;
    const restorable = beginInPlace(double);
    restorables.get(this.double)?.onRestore(() => restorable.restore());
    for (const [key, descriptor] of propertiesOf(instance)) {
      const isDoubled = Object.getPrototypeOf(instance) === layer && !Object.hasOwn(instance, key);
      if (!isDoubled && !isBoundMethodDouble(double, key, descriptor.value))
        patchMember(double, instance, key, descriptor);
    }
    patchProps(double, instance, this.options.props);
  }
}
