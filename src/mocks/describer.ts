// What `verify(double)` and `doReturn(…).when(double)` give: it has the shape of the double, and reports what is asked of it.

import { internally } from '../base/activity';
import type { AnyFunction, Key } from '../base/builtins';
import { findDescriptor } from '../base/reflection';
import { hasStub } from '../calls/answering';
import { type Double, ITSELF, Member } from '../calls/double';
import { findSubject, type Subject } from '../calls/lookup';
import { formatKey } from '../errors/format';
import { originalOf } from '../replace/trampoline';
import { descriptorInScope } from '../replace/values';
import { isFunctionMember, nestedIn } from './deep';
import { declarationOf, isRecordedProperty, memberOf } from './members';
import { notAFunctionDouble, notAMember, staticsNotMocked } from './messages';
import { isProbe } from './probes';
import { isBoundMethodDouble } from './real-instance';

export interface Listener {
  /** Gets the call that the user wrote. */
  described(member: Member, args: unknown[]): void;
  /** Is told that an error has ended the statement. */
  abandoned(): void;
  /** Whether a property that is not recorded yet may be described. */
  readonly stubs: boolean;
}

const NativeProxy = Proxy;
// Bound, it can be called and constructed, and has no `prototype` that a proxy would have to report.
const CALLABLE: AnyFunction = function target(): void {}.bind(undefined);

/** The method that `key` names: one of the double's own, or a function double that is kept in that field. */
function methodAt(double: Double, key: Key): Subject | undefined {
  const known = double.methods[key];
  if (known === undefined && double.parts?.has(key)) return double.parts.get(key);
  const holder = double.host ?? double.open?.fields ?? double.value;
  const field = holder && descriptorInScope(holder, key);
  const isOverwritten =
    field &&
    'value' in field &&
    (known === undefined || originalOf(field.value) !== originalOf(known.value ?? known.declaration));
  if (isOverwritten && (double.active || known === undefined)) {
    if (typeof field.value !== 'function') return undefined;
    return findSubject(field.value) ?? (isBoundMethodDouble(double, { ...field, key }) ? known : undefined);
  }
  if (known?.declared || !double.open) return known;
  const declaration = declarationOf(double, key);
  return declaration === undefined || typeof declaration.value === 'function'
    ? memberOf(double, 'call', key)
    : undefined;
}

/** Enough for a method that has no members of its own, and much faster than a proxy. */
function callDescriber(member: Member, listener: Listener): AnyFunction {
  return function describe(...args: unknown[]): void {
    internally(() => listener.described(member, args), describe);
  };
}

class DescriberHandler implements ProxyHandler<AnyFunction> {
  constructor(
    private readonly subject: Subject,
    private readonly listener: Listener,
  ) {}

  apply(_target: AnyFunction, _self: unknown, args: unknown[]): void {
    internally(() => {
      const { subject } = this;
      const member = subject instanceof Member ? subject : subject.methods[ITSELF];
      this.listener.described(member ?? this.refuse(notAFunctionDouble(subject.name)), args);
    }, this.apply);
  }

  construct(_target: AnyFunction, args: unknown[]): object {
    internally(() => this.apply(CALLABLE, undefined, args), this.construct);
    return {};
  }

  get(_target: AnyFunction, key: Key): unknown {
    return internally(() => {
      const double = this.holderOf(key);
      if (double === undefined) return this.functionMember(key);
      if (isRecordedProperty(double, 'get', key)) return this.listener.described(memberOf(double, 'get', key), []);
      // `await` and printers look at whatever a statement gives.
      if (!double.methods[key]?.declared && isProbe(key) && !this.isMeant(double, key)) return undefined;
      const method = methodAt(double, key);
      if (method instanceof Member && double.behaviour.kind !== 'deep') return callDescriber(method, this.listener);
      if (method !== undefined) return describerOf(method, this.listener);
      if (double.methods[ITSELF] !== undefined && key in Function.prototype) return this.functionMember(key);
      if (double.construction) return this.refuse(staticsNotMocked(double.name));
      const isField = findDescriptor(double.value ?? null, key) !== undefined;
      if (isField && this.listener.stubs) return this.listener.described(memberOf(double, 'get', key), []);
      return this.refuse(notAMember(double.name + formatKey(key)));
    }, this.get);
  }

  set(_target: AnyFunction, key: Key, value: unknown): boolean {
    internally(() => {
      const double = this.holderOf(key);
      if (double === undefined || !(isRecordedProperty(double, 'set', key) || (double.open && this.listener.stubs))) {
        this.refuse(notAMember(this.subject.name + formatKey(key)));
      }
      this.listener.described(memberOf(double, 'set', key), [value]);
    }, this.set);
    return true;
  }

  /** The double whose member `key` is. A method has members only under deep answers. */
  private holderOf(key: Key): Double | undefined {
    const { subject } = this;
    if (!(subject instanceof Member)) return subject;
    return subject.double.behaviour.kind === 'deep' && !isFunctionMember(key) ? nestedIn(subject) : undefined;
  }

  private isMeant(double: Double, key: Key): boolean {
    const isStubbable = this.listener.stubs && double.open !== undefined;
    return isStubbable || hasStub(double, 'call', key) || declarationOf(double, key) !== undefined;
  }

  private functionMember(key: Key): unknown {
    if (key in Function.prototype || isProbe(key)) return Reflect.get(Function.prototype, key);
    return this.refuse(notAMember(this.subject.name + formatKey(key)));
  }

  private refuse(error: Error): never {
    this.listener.abandoned();
    throw error;
  }
}

export function describerOf(subject: Subject, listener: Listener): never {
  return new NativeProxy(CALLABLE, new DescriberHandler(subject, listener)) as never;
}
