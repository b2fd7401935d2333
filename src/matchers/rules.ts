import type { StandIn } from '../base/stand-in';
import type { ValuePair } from './value-pair';

/** From what each `new` of a block gave to the instances that it stands for. */
export type Bindings = ReadonlyMap<StandIn, ReadonlySet<unknown>>;

export function admits(standIn: StandIn, value: unknown, bindings: Bindings | undefined): boolean {
  return bindings?.get(standIn)?.has(value) ?? standIn.admits(value);
}

export interface EqualityRules {
  readonly bindings?: Bindings;
  readonly strict: boolean;
  /** The actual value may have more, at every depth. */
  readonly partial: boolean;
  /** Is asked first. `undefined` leaves the decision to the rest. */
  readonly first?: (actual: unknown, wanted: unknown) => boolean | undefined;
  /** With this list, what cannot be compared counts as equal, and is added to it. */
  readonly doubts?: ValuePair[];
}
