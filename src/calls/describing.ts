import { asUser } from '../base/activity';
import type { CallPattern } from './pattern';

/** A call that was written in a block, and not performed. */
export interface DescribedCall {
  readonly pattern: CallPattern;
  /** What the block got back from it. */
  result?: unknown;
  /** The count that `verify(double, mode)` gave it. */
  readonly count?: { readonly min: number; readonly max: number; readonly description?: string };
}

/** While `calls` is set, doubles add their calls to it instead of performing them. */
export const describing: { calls: DescribedCall[] | undefined } = { calls: undefined };

export function describeCallsIn(block: () => unknown): { calls: DescribedCall[]; result: unknown } {
  const outer = describing.calls;
  const calls: DescribedCall[] = [];
  describing.calls = calls;
  try {
    return { calls, result: asUser(block) };
  } finally {
    describing.calls = outer;
  }
}
