import { hiddenField } from './hidden-field';
import { wrappedFunctions } from './reflection';

/** What equality and formatting need to know about a double or one of its methods. */
export interface StandIn {
  readonly name: string;
  /** False once a double made in place has been restored: its object is an ordinary one again. */
  readonly active: boolean;
  /** Whether this, as an expected value, is satisfied by `value`. */
  admits(value: unknown): boolean;
}

/** A function finds the stand-in anew at each use, for an object that concurrent tests have each mocked in place. */
const attached = hiddenField<StandIn | ((value: unknown) => StandIn | undefined)>();

export const standIns = {
  get(value: unknown): StandIn | undefined {
    const found = attached.get(value);
    const own = typeof found === 'function' ? found(value) : found;
    // `verifyCalled(repo.save)` must find the double also behind an interception.
    const wrapped = own?.active || typeof value !== 'function' ? undefined : wrappedFunctions.get(value);
    const inner = wrapped && standIns.get(wrapped);
    return inner?.active ? inner : (own ?? inner);
  },
  set: attached.set,
};

export function activeStandIn(value: unknown): StandIn | undefined {
  const standIn = standIns.get(value);
  return standIn?.active ? standIn : undefined;
}
