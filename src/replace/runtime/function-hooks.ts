// These run at almost every call in the user's code. Each starts with the cheap test that nothing is mocked.
import {
  type AnyClass,
  type AnyFunction,
  apply,
  hasOwn,
  construct as nativeConstruct,
  PROMISIFY,
  readProperty,
} from '../../base/builtins';
import { definitionOf } from './definitions';
import { forwarderOf, forwarderOfPromisified } from './forwarders';
import { replacements, substituteClass } from './replacements';
import { weakTable } from './state';

const state = replacements;
const { callees, values } = replacements;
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
  const behind = state.hasSubstitutes && typeof value === 'function' ? state.originals.get(value) : undefined;
  return behind === undefined ? value : original(behind);
}

/** A value that is handed on. */
export function pass(value: unknown): unknown {
  if (values.newest === undefined || typeof value !== 'function') return value;
  return value === values.first || value === values.second || values.hasMore ? values.of(value) : value;
}

/** What stands before `.call` or `.apply`. */
export function applied(value: unknown): unknown {
  return typeof value === 'function' ? call(value, '') : value;
}

/** A callee. `name` is how the engine would have written it. */
export function call(callee: unknown, name: string): unknown {
  if (typeof callee !== 'function') return notAFunction(name);
  if (callees.newest === undefined) return callee;
  return callee === callees.first || callee === callees.second || callees.hasMore ? callees.of(callee) : callee;
}

const notAFunction = (name: string): AnyFunction => failingWith(`${name} is not a function`);

/** What `bind`, `promisify` or `callbackify` is given. */
export function kept(value: unknown): unknown {
  const given = pass(value);
  if (typeof given !== 'function' || original(given) !== given) return given;
  const kind = definitionOf(given)?.kind;
  // In `_.bind(…)`, the function is only the receiver of a method of its own.
  if ((kind !== undefined && kind !== 'destructuring') || hasOwn(given, 'bind')) return given;
  const { proxy, handler } = forwarderOf(given as AnyFunction);
  handler.construct ??= (Class, args, newTarget) =>
    nativeConstruct(construct(Class) as AnyClass, args, newTarget === proxy ? Class : newTarget);
  lastKept = given as AnyFunction;
  return proxy;
}

let lastKept: AnyFunction | undefined;

/** What `promisify` gave for the function that went through `kept` just before. */
export function promisified(result: unknown): unknown {
  const target = lastKept;
  lastKept = undefined;
  const isOwnForm = target !== undefined && typeof result === 'function' && readProperty(target, PROMISIFY) === result;
  return isOwnForm ? forwarderOfPromisified(target, result as AnyFunction) : result;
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
  return state.hasSubstitutes && typeof value === 'function'
    ? (state.stored.get(original(value)) ?? pass(value))
    : value;
}

/** Stands in for the start of `a?.b.c()`, whose function lies `depth` reads further on. */
export function optionalChain(value: unknown, depth: number): unknown {
  if (callees.newest === undefined || value === null || value === undefined) return value;
  const get = (_target: object, key: PropertyKey): unknown => {
    const member = (value as Record<PropertyKey, unknown>)[key];
    if (depth > 1) return optionalChain(member, depth - 1);
    if (typeof member !== 'function') return member;
    const receiver = key === 'call' || key === 'apply' || key === 'bind' ? pass(value) : value;
    return (...args: unknown[]) => apply(applied(member) as AnyFunction, receiver, args);
  };
  return new NativeProxy({}, { get });
}

const knownConstructors = weakTable<unknown>();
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

/** What follows `new`. There is no `name` where the source shows that it is a constructor. */
export function construct(Class: unknown, name?: string): unknown {
  if (name !== undefined && !isConstructor(Class)) return failingWith(`${name} is not a constructor`);
  return state.constructionInterceptors === undefined ? Class : substituteClass(Class);
}
