// Makes a method double look like the function that it stands for.
import { type AnyFunction, apply, ownKeys } from '../base/builtins';
import { isClass, propertiesOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import type { Member } from '../calls/double';
import type { Subject } from '../calls/lookup';

const PROMISIFY = Symbol.for('nodejs.util.promisify.custom');

/** Whether calling `value` reaches the dispatcher. A function that is mocked by reference does not. */
export function isDoubleItself(value: unknown): boolean {
  return value !== undefined && (activeStandIn(value) as Subject | undefined)?.value === value;
}

/** A function's own promisified form would go round its spy. This one is a call with a callback, until it is to be real. */
function promisifiedSpy(member: Member, original: AnyFunction): AnyFunction {
  return function promisified(this: unknown, ...args: unknown[]): unknown {
    const { real } = member;
    let realPromise: unknown;
    const stubbedPromise = new Promise((resolve, reject) => {
      member.real = () => {
        member.real = real;
        realPromise = apply(Reflect.get(original, PROMISIFY), this, args);
      };
      try {
        const callback = (error: unknown, value: unknown): void => (error ? reject(error) : resolve(value));
        apply(member.value as AnyFunction, this, [...args, callback]);
      } finally {
        member.real = real;
      }
    });
    return realPromise ?? stubbedPromise;
  };
}

/** Gives the function of `member` the name, length and properties of `original`. */
export function disguise(member: Member, original: AnyFunction): AnyFunction {
  const fake = member.value as AnyFunction;
  const { isSpy } = member.double;
  const properties = propertiesOf(original);
  for (const key of ownKeys(original)) {
    if (key === 'name' || key === 'length')
      properties.set(key, { value: Reflect.get(original, key), configurable: true });
  }
  if (properties.delete(PROMISIFY) && isSpy) {
    properties.set(PROMISIFY, { value: promisifiedSpy(member, original), configurable: true });
  }
  for (const [key, descriptor] of isDoubleItself(original) ? [] : properties) {
    // A real function on a mock would be a way round it.
    const { value } = descriptor;
    const isRealCode = typeof value === 'function' && !isDoubleItself(value) && !isClass(value);
    if (isSpy || !isRealCode) Reflect.defineProperty(fake, key, descriptor);
  }
  fake.prototype = original.prototype;
  return fake;
}
