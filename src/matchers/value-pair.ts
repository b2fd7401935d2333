import type { Key } from '../base/builtins';
import { entryOf } from '../base/lists';
import { withoutProxies } from '../base/proxied';

/** Two values at one place in the comparison. */
export interface ValuePair {
  readonly wanted: unknown;
  readonly actual: unknown;
  readonly parent: ValuePair | undefined;
  /** The step from the parent's values to these; a number is the position of an argument. */
  readonly key: Key | number | undefined;
  readonly depth: number;
  readonly derivations: number;
  readonly origin: Origin;
}

/**
 * What it means when two closures, promises or the like are not the very same:
 * - `written`: the test put one there itself, as an argument or in a literal, so they differ;
 * - `instance`: a constructor may have made one for each instance, so there is no telling;
 * - `extra`: they are behind a getter, or on an error. Those places add only the differences that are sure.
 */
export type Origin = 'written' | 'instance' | 'extra';

export function pairOf(
  wanted: unknown,
  actual: unknown,
  parent?: ValuePair,
  key?: ValuePair['key'],
  origin?: Origin,
  derived = 0,
): ValuePair {
  return {
    wanted: withoutProxies(wanted),
    actual,
    parent,
    key,
    depth: parent ? parent.depth + 1 : 0,
    derivations: (parent?.derivations ?? 0) + derived,
    origin: parent?.origin === 'extra' ? 'extra' : (origin ?? parent?.origin ?? 'written'),
  };
}

export class PairSet {
  private readonly actuals = new Map<unknown, Set<unknown>>();

  has({ wanted, actual }: ValuePair): boolean {
    return this.actuals.get(wanted)?.has(actual) === true;
  }

  add({ wanted, actual }: ValuePair): void {
    entryOf(this.actuals, wanted, () => new Set()).add(actual);
  }

  delete({ wanted, actual }: ValuePair): void {
    this.actuals.get(wanted)?.delete(actual);
  }
}
