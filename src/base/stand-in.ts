import { hiddenField } from './hidden-field';

/** What equality and formatting need to know about a double or one of its methods. */
export interface StandIn {
  readonly name: string;
  /** False once a double made in place has been restored: its object is an ordinary one again. */
  readonly active: boolean;
  /** Whether this, as an expected value, is satisfied by `value`. */
  admits(value: unknown): boolean;
}

export const standIns = hiddenField<StandIn>();

export function activeStandIn(value: unknown): StandIn | undefined {
  const standIn = standIns.get(value);
  return standIn?.active ? standIn : undefined;
}
