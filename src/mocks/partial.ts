import type { AnyFunction } from '../base/builtins';
import type { Given } from '../base/types';

/** `T` with every property optional, at every depth. A function keeps its type. */
export type DeepPartial<T> = unknown extends T
  ? T
  : T extends AnyFunction | Date | RegExp | PromiseLike<unknown> | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>
    ? T
    : T extends object
      ? { [K in keyof T]?: DeepPartial<T[K]> }
      : T;

/**
 * The value as it is, typed as a whole `T`. What it does have is checked against `T`.
 *
 * @example
 * when(pool.query(anyString())).thenResolve(partial<QueryResult>({ rows: [{ id: 1 }] }));
 */
export function partial<T>(value: DeepPartial<Given<T>>): T {
  return value as T;
}
