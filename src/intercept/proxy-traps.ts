// The engine holds a proxy to the frozen properties of its target. So it is given an empty shell as the target, and
// the traps answer from the real one.
import { activity, internally } from '../base/activity';
import {
  type AnyFunction,
  apply,
  construct,
  createObject,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  ownKeys,
} from '../base/builtins';
import { withoutProxies } from '../base/proxied';
import { isAsync, nameOf } from '../base/reflection';
import { proxyCannot } from './messages';
import type { ProxyMembers } from './proxy-members';

/** Not `Object.prototype` itself, or the proxy would pass for plain data, and be copied and compared as `{}`. */
const NO_TYPE = createObject(Object.prototype);

function shellFor({ target, type }: ProxyMembers): object {
  // biome-ignore lint/complexity/useArrowFunction: bound, it can be constructed and has no `prototype` property
  const shell = typeof target === 'function' ? function () {}.bind(null) : Array.isArray(target) ? [] : {};
  // `util.inspect` looks past the traps.
  const value = (): unknown => target ?? `[proxy of ${nameOf(type) ?? 'an interface'}]`;
  return Object.defineProperty(shell, Symbol.for('nodejs.util.inspect.custom'), { value, configurable: true });
}

function refuse(what: string): never {
  throw internally(() => proxyCannot(what));
}

function functionTraps(members: ProxyMembers, target: AnyFunction): ProxyHandler<AnyFunction> {
  const name = nameOf(withoutProxies(target)) ?? '';
  return {
    apply(_shell, self, args) {
      const real = (...given: unknown[]): unknown => apply(target, self, given);
      return internally(() => members.route('call', name, real, isAsync(target)))(args);
    },
    construct(_shell, args, newTarget) {
      const real = (...given: unknown[]): unknown =>
        construct(target, given, newTarget === members.proxy ? target : newTarget);
      return internally(() => members.route('new', 'constructor', real))(args) as object;
    },
  };
}

export function proxyOver(members: ProxyMembers): object {
  const { target, type } = members;
  const prototype = (): object | null => type?.prototype ?? (target ? getPrototypeOf(target) : NO_TYPE);
  const traps: ProxyHandler<object> = {
    get: (_shell, key) => members.read(key),
    set(_shell, key, value) {
      members.use('set', key, [value]);
      return true;
    },
    deleteProperty(_shell, key) {
      members.use('delete', key, []);
      return true;
    },
    defineProperty(_shell, key, descriptor) {
      // A patch would land on the target, or nowhere.
      if (activity.internal) refuse('be spied on or intercepted in place');
      if (descriptor.configurable === false) refuse('be given a property that is not configurable');
      members.use('define', key, [descriptor]);
      return true;
    },
    has: (_shell, key) => (target !== undefined && key in target) || key in (prototype() ?? createObject(null)),
    ownKeys: () => (target ? ownKeys(target) : []),
    getOwnPropertyDescriptor(shell, key) {
      const descriptor = target && getOwnPropertyDescriptor(target, key);
      if (descriptor === undefined) return undefined;
      const isArrayLength = key === 'length' && typeof shell === 'object' && hasOwn(shell, key);
      return isArrayLength ? { ...descriptor, writable: true } : { ...descriptor, configurable: true };
    },
    getPrototypeOf: prototype,
    setPrototypeOf: () => refuse('be given another prototype'),
    preventExtensions: () => refuse('be frozen or sealed'),
    ...(typeof target === 'function' && functionTraps(members, target as AnyFunction)),
  };
  return new Proxy(shellFor(members), traps);
}
