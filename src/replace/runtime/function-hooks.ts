// These run at almost every call in the user's code. Each starts with the cheap test that nothing is mocked.
import { type AnyClass, type AnyFunction, apply, construct as nativeConstruct } from '../../base/builtins';
import { functionTable, state as sharedState } from './state';

const state = sharedState;
const NativeProxy = Proxy;
const NativeTypeError = TypeError;
const { captureStackTrace } = Error;

/** Stands in for a callee that is none. Like the engine, it throws only once the arguments have been evaluated. */
function failingWith(message: string): AnyFunction {
  return function fail(): never {
    const error = new NativeTypeError(message);
    captureStackTrace?.(error, fail);
    throw error;
  };
}

/** The original, for a substitute of now or of an earlier test. Both sides of `===` go through it. */
export function original(value: unknown): unknown {
  return state.everReplaced && typeof value === 'function' ? (state.originals.get(value) ?? value) : value;
}

function substituteOf(value: unknown): unknown {
  return typeof value === 'function' ? (state.substitutes.get(original(value)) ?? value) : value;
}

/** A value that is handed on. */
export function pass(value: unknown): unknown {
  return state.replaced === 0 ? value : substituteOf(value);
}

/** A callee. `name` is how the engine would have written it. */
export function call(callee: unknown, name: string): unknown {
  if (typeof callee !== 'function') return failingWith(`${name} is not a function`);
  return state.replaced === 0 ? callee : substituteOf(callee);
}

/** A value that is put in a collection, such as a listener. */
export function store(value: unknown): unknown {
  if (typeof value !== 'function') return value;
  const given = pass(value);
  state.stored.set(original(value), given);
  return given;
}

/** A value that is looked up in a collection: what was stored in its name, before or during a mock. */
export function lookupStored(value: unknown): unknown {
  return state.everReplaced && typeof value === 'function' ? (state.stored.get(original(value)) ?? pass(value)) : value;
}

/** Stands in for the start of `a?.b.c()`, whose function lies `depth` reads further on. */
export function optionalChain(value: unknown, depth: number): unknown {
  if (state.replaced === 0 || value === null || value === undefined) return value;
  const get = (_target: object, key: PropertyKey): unknown => {
    const member = (value as Record<PropertyKey, unknown>)[key];
    if (depth > 1) return optionalChain(member, depth - 1);
    if (typeof member !== 'function') return member;
    const receiver = key === 'call' || key === 'apply' || key === 'bind' ? pass(value) : value;
    return (...args: unknown[]) => apply(pass(member) as AnyFunction, receiver, args);
  };
  return new NativeProxy({}, { get });
}

const knownConstructors = functionTable();
const probe = { construct: () => probe };

function isConstructor(value: unknown): boolean {
  if (typeof value !== 'function') return false;
  if (knownConstructors.get(value) !== undefined) return true;
  try {
    // A proxy can be constructed only if its target can, and the trap keeps the target from running.
    nativeConstruct(new NativeProxy(value, probe), []);
  } catch (error) {
    if (error instanceof NativeTypeError) return false;
    throw error;
  }
  knownConstructors.set(value, value);
  return true;
}

function substituteClass(Class: unknown): unknown {
  if (typeof Class !== 'function') return Class;
  for (let link = state.constructionInterceptors; link !== undefined; link = link.older) {
    const substitute = link.value(Class as AnyClass);
    if (substitute !== undefined) return substitute;
  }
  return Class;
}

/** What follows `new`. There is no `name` where the source shows that it is a constructor. */
export function construct(Class: unknown, name?: string): unknown {
  if (name !== undefined && !isConstructor(Class)) return failingWith(`${name} is not a constructor`);
  return state.constructionInterceptors === undefined ? Class : substituteClass(Class);
}
