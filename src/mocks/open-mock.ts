// A mock whose members are made when they are first asked for, so that its cost does not depend on its class.
// The traps run outside `internally`, and call no built-in that a test could mock.

import { activity, internally } from '../base/activity';
import {
  type AnyFunction,
  createObject,
  defineProperty,
  getOwnPropertyDescriptor,
  hasOwn,
  type Key,
  ownKeys,
  readProperty,
  setPrototypeOf,
  writeProperty,
} from '../base/builtins';
import { findDescriptor, isAccessor } from '../base/reflection';
import { standIns } from '../base/stand-in';
import { hasStub } from '../calls/answering';
import { dispatch } from '../calls/dispatcher';
import { type Double, ITSELF } from '../calls/double';
import { giverOf } from '../calls/lineage';
import { progress } from '../calls/progress';
import { isLiteralField } from '../replace/definitions';
import { canPatch, patchFor } from '../replace/patch';
import { descriptorInScope } from '../replace/values';
import { passingOwner, writeForThisTest } from './field-writes';
import { declarationOf, declareFunction, isRecordedProperty, memberOf } from './members';
import { INSPECT, methodValueOf, nameFunctionFor } from './mock-functions';

const NativeProxy = Proxy;
const OBJECT_PROTOTYPE = Object.prototype;
const { defineProperty: tryToDefine, deleteProperty, preventExtensions } = Reflect;
const NO_PROTOTYPE = createObject(null);

// `util.inspect` looks past a proxy, at its target.
const inspection = {
  value(this: unknown): string | undefined {
    return standIns.get(this)?.name;
  },
  configurable: true,
};
const INSPECTABLE = createObject(null, { [INSPECT]: inspection });

/** Plain fields and `props` are own properties of the target. */
class MockHandler implements ProxyHandler<object> {
  constructor(
    private readonly double: Double,
    private hasFields: boolean,
    private readonly isInChain = giverOf(double) !== undefined,
  ) {}

  get(fields: object, key: Key, receiver: unknown): unknown {
    const { double } = this;
    const known = double.methods[key];
    const isPlain = double.getters === undefined && double.template === undefined && !this.hasFields && !this.isInChain;
    const value =
      isPlain && known?.value !== undefined && !known.isProbe ? known.value : this.resolve(fields, key, receiver);
    if (progress.isDescribing && value === double.methods[key]?.value) progress.noteRead(double.methods[key]);
    return value;
  }

  defineProperty(fields: object, key: Key, descriptor: PropertyDescriptor): boolean {
    this.hasFields = true;
    // The engine demands that a property which is to be fixed stays for good.
    if (descriptor.configurable !== false) this.undoWithTest(fields, key);
    return tryToDefine(fields, key, descriptor);
  }

  deleteProperty(fields: object, key: Key): boolean {
    if (hasOwn(fields, key)) this.undoWithTest(fields, key);
    return deleteProperty(fields, key);
  }

  set(fields: object, key: Key, value: unknown, receiver: unknown): boolean {
    const declaration = declarationOf(this.double, key);
    const isField = hasOwn(fields, key) && !hasStub(this.double, 'get', key) && !hasStub(this.double, 'set', key);
    if (progress.isDescribing || (!isField && isRecordedProperty(this.double, 'set', key))) {
      if (isAccessor(declaration) && declaration?.set === undefined) return false;
      this.use('set', key, receiver, [value], this.set);
      return true;
    }
    const holder = receiver === this.double.value ? (this.double.host ?? fields) : undefined;
    this.hasFields = true;
    if (holder !== undefined && writeForThisTest(this.double, holder, key, value)) return true;
    return writeProperty(hasOwn(fields, key) ? fields : NO_PROTOTYPE, key, value, receiver);
  }

  has(fields: object, key: Key): boolean {
    const { double } = this;
    if (key in fields || key in this.getPrototypeOf()) return true;
    return hasStub(double, 'call', key) || hasStub(double, 'get', key);
  }

  getPrototypeOf(): object {
    return this.double.type?.prototype ?? OBJECT_PROTOTYPE;
  }

  /** The engine lets a proxy report another prototype than its target's only while that is extensible. */
  preventExtensions(fields: object): boolean {
    if (!hasOwn(fields, INSPECT)) defineProperty(setPrototypeOf(fields, this.getPrototypeOf()), INSPECT, inspection);
    return preventExtensions(fields);
  }

  apply(_fields: object, self: unknown, args: unknown[]): unknown {
    return dispatch(this.double.member('call', ITSELF), self, args, this.apply);
  }

  /** A patch that changes nothing yet puts the property back as it is now, when the test ends. */
  private undoWithTest(fields: object, key: Key): void {
    const owner = passingOwner(this.double);
    if (owner === undefined || !internally(() => canPatch(fields, key, 'value'))) return;
    internally(() => patchFor(owner, fields, key, getOwnPropertyDescriptor(fields, key) ?? { value: undefined }));
  }

  private resolve(fields: object, key: Key, receiver: unknown): unknown {
    const { double } = this;
    if (hasStub(double, 'get', key)) return this.use('get', key, receiver, [], this.get);
    if (this.hasFields && hasOwn(fields, key) && internally(() => descriptorInScope(fields, key)))
      return this.plainField(key, readProperty(fields, key, receiver));
    if (double.behaviour.isProperty?.(key)) return this.use('get', key, receiver, [], this.get);
    const known = double.methods[key];
    if (known?.value !== undefined && !known.isProbe) return known.value;

    const declaration = declarationOf(double, key);
    if (key === 'constructor') return declaration?.value ?? OBJECT_PROTOTYPE.constructor;
    const isMethod = typeof declaration?.value === 'function';
    if (isMethod && known === undefined && typeof key === 'string') {
      return methodValueOf(declareFunction(double.member('call', key), declaration?.value));
    }
    if (isAccessor(declaration)) return this.use('get', key, receiver, [], this.get);
    if (declaration !== undefined && !isMethod) return this.plainField(key, declaration.value);
    return this.onDemand(key, receiver, isMethod, activity.internal);
  }

  private use(kind: 'get' | 'set', key: Key, receiver: unknown, args: unknown[], trap: AnyFunction): unknown {
    const member = this.double.find(kind, key) ?? internally(() => memberOf(this.double, kind, key));
    return dispatch(member, receiver, args, trap);
  }

  /** No interaction, but `when(config.port)` may follow. */
  private plainField(key: Key, value: unknown): unknown {
    const { double } = this;
    if (!activity.internal)
      progress.noteUse(
        { member: double.getters?.[key] ?? internally(() => memberOf(double, 'get', key)), args: [] },
        value,
      );
    return value;
  }

  private onDemand(key: Key, receiver: unknown, isDeclared: boolean, askedByLibrary: boolean): unknown {
    return internally(() => {
      const { double } = this;
      const isWanted = (progress.isDescribing && !askedByLibrary) || hasStub(double, 'call', key);
      const nameFunction = isWanted ? undefined : nameFunctionFor(double, key);
      if (nameFunction !== undefined) return nameFunction;
      return isWanted || isDeclared
        ? methodValueOf(memberOf(double, 'call', key))
        : this.undeclared(key, receiver, askedByLibrary);
    });
  }

  private undeclared(key: Key, receiver: unknown, askedByLibrary: boolean): unknown {
    const { double } = this;
    if (key in OBJECT_PROTOTYPE) return readProperty(OBJECT_PROTOTYPE, key, receiver);
    if (askedByLibrary || isLiteralField(double.type, key) || memberOf(double, 'call', key).isProbe) return undefined;
    const { delegate } = double.behaviour;
    const isDelegated =
      delegate && !isAccessor(findDescriptor(delegate, key)) && typeof readProperty(delegate, key) === 'function';
    if (delegate !== undefined && !isDelegated) return readProperty(delegate, key);
    if (!double.open?.ranRealCode) return methodValueOf(memberOf(double, 'call', key));
    double.open.missingKey = key;
    return undefined;
  }
}

function callableTarget(): object {
  const target = (): void => {};
  for (const key of ownKeys(target)) deleteProperty(target, key);
  return setPrototypeOf(target, INSPECTABLE);
}

export function defineProps(target: object, props: object): void {
  Object.defineProperties(target, Object.getOwnPropertyDescriptors(props));
}

/** Makes the value of `double`. A `callable` one serves as a function too. */
export function openMock(double: Double, props?: object, callable = false): object {
  const fields = callable ? callableTarget() : createObject(INSPECTABLE);
  if (props !== undefined) defineProps(fields, props);
  if (callable) double.member('call', ITSELF);
  const value = new NativeProxy(fields, new MockHandler(double, props !== undefined));
  const unconstructed = double.type !== undefined;
  double.open = { fields, unconstructed, constructing: false, ranRealCode: false, missingKey: undefined };
  double.value = value;
  standIns.setOnNew(value, double);
  return value;
}
