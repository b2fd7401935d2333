import { type AnyClass, type AnyFunction, apply } from '../../base/builtins';
import { type PrivateMethod, readPrivateMethods, withoutInsertions } from './marks';
import { type Link, partOfState, state, without } from './state';

export type PrivateRoute = (self: unknown, original: AnyFunction, args: unknown[]) => unknown;

interface PrivateInterceptor {
  readonly methodId: string;
  readonly accepts: (self: unknown) => boolean;
  readonly route: PrivateRoute;
}

const own = partOfState('privateMethods', () => ({ interceptors: undefined as Link<PrivateInterceptor> | undefined }));

/**
 * Why a private method is out of reach: the class declares none of that name, the compiler's target is below ES2022
 * and it made a plain function of it, or the agent did not instrument the class's file.
 */
export type Unreachable = 'no-such-member' | 'lowered' | 'not-instrumented';

const isInChainOf = Object.prototype.isPrototypeOf;
const textOf = (Class: AnyClass): string => apply(state.nativeToString, Class, []);

/** The private methods, instance and static, that this very class declares and that can be intercepted. */
export function privateMethodsOf(Class: AnyClass): PrivateMethod[] {
  return readPrivateMethods(textOf(Class))?.methods ?? [];
}

/**
 * Sends the class's own uses of a private method through `route`, the newest route outermost. Returns the undo, or why
 * it cannot. A method that a superclass declares is intercepted on that superclass.
 */
export function interceptPrivateMethod(Class: AnyClass, name: string, route: PrivateRoute): (() => void) | Unreachable {
  const declared = readPrivateMethods(textOf(Class));
  const method = declared?.methods.find((candidate) => candidate.name === name);
  if (declared === undefined) return diagnose(Class, name);
  if (method === undefined) return 'no-such-member';

  // One class expression can make many classes, as in a mixin. They share an id, so the receiver tells them apart.
  const accepts = (self: unknown): boolean =>
    method.isStatic ? self === Class : apply(isInChainOf, Class.prototype, [self]);
  const entry = { methodId: declared.classId + name, accepts, route };
  own.interceptors = { value: entry, older: own.interceptors };
  return () => {
    own.interceptors = without(own.interceptors, entry);
  };
}

function diagnose(Class: AnyClass, name: string): Unreachable {
  const bare = name.slice(1).replace(/[$\\^*+?.()|[\]{}]/g, '\\$&');
  // In an ES5 class, the methods are no part of the constructor's text.
  const methods = [Class, Class.prototype ?? {}]
    .flatMap((holder) => Object.values(Object.getOwnPropertyDescriptors(holder)))
    .flatMap(({ value, get, set }) => [value, get, set].filter((member) => typeof member === 'function'));
  const text = [Class, ...methods].map(textOf).join('\n');

  const declaration = new RegExp(`(?<!\\.)#${bare}\\s*\\(`);
  const nestedMarker = new RegExp(`/\\*private [^*]*#${bare}[ *]`);
  if (declaration.test(text) && !nestedMarker.test(text)) return 'not-instrumented';
  // tsc makes a function `_Class_name` of it, esbuild `name_fn`, Babel `_name` and swc passes `name` to a helper.
  const lowered = `(?<![.\\w$])(_(\\w+_)?${bare}|${bare}_fn)\\d*(\\)|\\.call)|private_method_get[^;]*\\b${bare}\\d*\\)|(?<![.\\w$])${bare}\\d*\\.call`;
  return new RegExp(lowered).test(withoutInsertions(text)) ? 'lowered' : 'no-such-member';
}

function routed(method: AnyFunction, methodId: string, link: Link<PrivateInterceptor> | undefined): AnyFunction {
  if (link === undefined) return method;
  const inner = routed(method, methodId, link.older);
  const { accepts, route } = link.value;
  if (link.value.methodId !== methodId) return inner;
  return function (this: unknown, ...args: unknown[]): unknown {
    return accepts(this) ? route(this, inner, args) : apply(inner, this, args);
  };
}

/** The hook round `this.#method`. */
export function privateMethod(method: AnyFunction, methodId: string): AnyFunction {
  return own.interceptors === undefined ? method : routed(method, methodId, own.interceptors);
}
