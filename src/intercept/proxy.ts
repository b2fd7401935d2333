import { entryPoint } from '../base/activity';
import { type AnyClass, getPrototypeOf, isObject, type Key } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { proxyTargets, withoutProxies } from '../base/proxied';
import type { ClassOf, Given } from '../base/types';
import { expectFunction, expectOptions, wrongArgument } from '../errors/arguments';
import type { Call, Interceptor } from './call';
import { ProxyMembers } from './proxy-members';
import { proxyOver } from './proxy-traps';

export interface ProxyOptions<T> {
  /** Where `call.proceed()` goes, and where plain fields are read. */
  readonly target?: T;
  /** A class that the proxy is an instance of, and whose accessors it has. It is never constructed. */
  readonly type?: ClassOf<T>;
}

const RULES = {
  target: { wanted: 'an object or a function', accepts: isObject },
  type: { wanted: 'a class', accepts: (value: unknown) => typeof value === 'function' && isObject(value.prototype) },
};

const proxies = hiddenField<ProxyMembers>();

/**
 * An object whose method calls, accessor reads and writes all go to `handler`.
 *
 * @example
 * const api = newProxy<Api>((call) => send(call.member, call.args));
 */
export const newProxy = entryPoint(function newProxy(handler: Interceptor, options?: ProxyOptions<object>): object {
  expectFunction('newProxy()', handler, 'newProxy((call) => call.proceed(), { target })');
  const { target, type } = expectOptions('newProxy()', options, RULES);
  const members = new ProxyMembers(handler, target, type);
  const proxy = proxyOver(members);
  members.proxy = proxy;
  proxies.set(proxy, members);
  proxyTargets.set(proxy, target ?? proxy);
  return proxy;
}) as <T extends object = Record<string, (...args: unknown[]) => unknown>>(
  handler: (call: Given<Call<T, unknown[], unknown, keyof T & Key>>) => unknown,
  options?: ProxyOptions<T>,
) => T;

/**
 * Whether `newProxy` made `value`.
 *
 * @example
 * isProxy(newProxy(handler)); // true
 */
export function isProxy(value: unknown): boolean {
  return proxies.get(value) !== undefined;
}

/**
 * The handler that the proxy was made with.
 *
 * @example
 * handlerOf(newProxy(handler)) === handler;
 */
export const handlerOf = entryPoint(function handlerOf(proxy: object): Interceptor {
  const members = proxies.get(proxy);
  if (members) return members.handler;
  throw wrongArgument('handlerOf()', 'a proxy made by newProxy()', proxy, 'isProxy(value) && handlerOf(value)');
});

/**
 * The target behind any number of proxies. Any other value, and a proxy without a target, is returned as it is.
 *
 * @example
 * unwrap(newProxy(handler, { target: account })) === account;
 */
export function unwrap<T>(value: T): T {
  return withoutProxies(value);
}

/**
 * The `type` of a proxy, or else the class of what is behind it. A proxy with neither has none.
 *
 * @example
 * typeOf(newProxy(handler, { type: Account })) === Account;
 */
export const typeOf = entryPoint(function typeOf(value: object): AnyClass | undefined {
  if (!isObject(value)) throw wrongArgument('typeOf()', 'an object', value, 'typeOf(proxy)');
  const members = proxies.get(value);
  if (members === undefined) return getPrototypeOf(value)?.constructor;
  return members.type ?? (members.target && typeOf(members.target));
}) as <T extends object>(value: T) => ClassOf<T> | undefined;
