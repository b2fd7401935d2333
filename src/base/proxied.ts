import { hiddenField } from './hidden-field';

/** Leads from a proxy made by `newProxy` to its target, or to itself if it has none. */
export const proxyTargets = hiddenField<object>();

/** What is left of `value` once every proxy round it is taken off. A proxy without a target stays. */
export function withoutProxies<T>(value: T): T {
  const target = proxyTargets.get(value) as T | undefined;
  return target === undefined || target === value ? value : withoutProxies(target);
}
