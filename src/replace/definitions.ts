// What the agent's guards let the core find out and do. They run inside the user's calls, so these call no built-in
// that a test could mock, except inside `internally`.
import { internally } from '../base/activity';
import {
  type AnyClass,
  type AnyFunction,
  apply,
  construct,
  createObject,
  defineProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  isObject,
} from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { findDescriptor } from '../base/reflection';
import { type Arrival, argumentsForAnyParameters, definitionOf, isReloaded, withPass } from './runtime/definitions';
import type { Definition } from './runtime/marks';
import { originalOf } from './trampoline';

const { setPrototypeOf: tryToSetPrototype } = Reflect;
const doNothing = (): void => {};

export function isArrivalAt(definition: Definition | undefined, { copy, id }: Arrival): boolean {
  return definition?.id === id && definition.file === copy.key;
}

/** The name in a definition's id: that of the function, or the key that holds it. */
export const nameIn = (id: string): string => internally(() => id.slice(0, id.indexOf(':')));

/** Whether the two are one function or class, or were made by the same lines in two loads of one file. */
export function isSameOrCopy(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  const definition = definitionOf(other);
  if (!definition?.isMadeOnce || !isReloaded(definition)) return false;
  const candidate = definitionOf(one);
  return candidate?.id === definition.id && candidate.file === definition.file;
}

/** The class whose prototype this is. */
export function classOfPrototype(prototype: object): AnyFunction | undefined {
  const type = originalOf(getOwnPropertyDescriptor(prototype, 'constructor')?.value);
  return typeof type === 'function' ? type : undefined;
}

/** The first class that passes `test`, of those whose prototypes make up the chain from `prototype` on. */
export function findClass(prototype: unknown, test: (type: AnyFunction) => boolean): AnyFunction | undefined {
  for (let link = prototype; isObject(link); link = getPrototypeOf(link)) {
    const type = classOfPrototype(link);
    if (type !== undefined && test(type)) return type;
  }
  return undefined;
}

const ownArrivals = hiddenField<Arrival>();

/** What the guard of `fn` reports, found by a call that ends at the guard. */
function ownArrival(fn: AnyFunction, definition: Definition): Arrival | undefined {
  const watcher = (arrival: Arrival): AnyFunction => {
    ownArrivals.set(fn, arrival);
    return doNothing;
  };
  if (ownArrivals.get(fn) === undefined) {
    withPass({ definition, watcher }, () => {
      const result = apply(fn, undefined, argumentsForAnyParameters);
      if (definition.kind === 'generator') result.next();
    });
  }
  return ownArrivals.get(fn);
}

/** Whether a call that has reached the guard in the text of `fn` is one of `fn` or a copy, and not of another closure. */
export function isCallOf(fn: AnyFunction, arrival: Arrival): boolean {
  const definition = definitionOf(fn);
  if (definition === undefined || !isArrivalAt(definition, arrival)) return false;
  return definition.isMadeOnce || ownArrival(fn, definition)?.token === arrival.token;
}

/** For a call of `fn` or a copy, which of them it is. A copy that has no name and is no method cannot be found. */
export function calleeOf(fn: AnyFunction, arrival: Arrival): AnyFunction | undefined {
  const definition = definitionOf(fn) as Definition;
  if (!definition.isMadeOnce || !isReloaded(definition)) return fn;
  const { self, token, id, copy } = arrival;
  if (isSameOrCopy(token, fn)) return token as AnyFunction;
  if (ownArrival(fn, definition)?.copy === copy) return fn;
  const method = isObject(self) && internally(() => originalOf(findDescriptor(self, nameIn(id))?.value));
  return method !== fn && isSameOrCopy(method, fn) ? method : undefined;
}

/** Runs `enter`, which calls or constructs `real`, so that its guard lets the body run. */
export function pastGuard(real: AnyFunction, enter: () => unknown): unknown {
  const definition = definitionOf(real);
  if (definition === undefined) return enter();
  const result = withPass({ definition }, enter);
  if (definition.kind !== 'generator') return result;
  // A generator reaches its guard only at its first `next`.
  const { next } = result as Generator;
  let pass: { definition: Definition } | undefined = { definition };
  function value(this: Generator, ...args: unknown[]): unknown {
    const first = pass;
    pass = undefined;
    return first ? withPass(first, () => apply(next, this, args)) : apply(next, this, args);
  }
  return defineProperty(result, 'next', { value, writable: true, configurable: true });
}

/** An instance of `newTarget` that has the `#private` names of `type`, though none of that class's code has run. */
export function constructBlank(type: AnyClass, newTarget: AnyClass): object {
  const definition = definitionOf(type);
  const make = (): object =>
    withPass({ definition: definition as Definition, watcher: () => doNothing }, () =>
      construct(type, argumentsForAnyParameters, newTarget),
    );
  if (definition?.kind === 'class') return make();
  const parent = getPrototypeOf(type);
  // The guard of a subclass calls `super()`, which is to run nothing.
  if (definition?.kind !== 'subclass' || !tryToSetPrototype(type, class {})) return createObject(newTarget.prototype);
  try {
    return make();
  } finally {
    tryToSetPrototype(type, parent);
  }
}

/** Whether `type` or a superclass initializes the field with a literal, as far as the agent has seen. */
export function isLiteralField(type: AnyClass | undefined, key: PropertyKey): boolean {
  const declares = (one: AnyFunction): boolean => definitionOf(one)?.literalFields.includes(key as string) === true;
  return type !== undefined && findClass(type.prototype, declares) !== undefined;
}
