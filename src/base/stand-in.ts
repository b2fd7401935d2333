import { isObject } from './builtins';
import { Adopter, hiddenField } from './hidden-field';

/** What equality and formatting need to know about a double or one of its methods. */
export interface StandIn {
  readonly name: string;
  /** False once a double made in place has been restored: its object is an ordinary one again. */
  readonly active: boolean;
  /** Whether this, as an expected value, is satisfied by `value`. */
  admits(value: unknown): boolean;
}

let arriving: StandIn | undefined;

/** For the objects that the library makes. All `hiddenField`s share their code, so the engine cannot tune it as it does this. */
class Made extends Adopter {
  #standIn = arriving;

  static standInOf(value: object): StandIn | undefined {
    return #standIn in value ? value.#standIn : undefined;
  }
}

const adopted = hiddenField<StandIn>();

export const standIns = {
  get: (value: unknown): StandIn | undefined =>
    isObject(value) ? (Made.standInOf(value) ?? adopted.get(value)) : undefined,
  /** For an object of the user's. */
  set: adopted.set,
  /** For an object that has just been made, once and for all. */
  setOnNew(value: object, standIn: StandIn): void {
    arriving = standIn;
    new Made(value);
    arriving = undefined;
  },
};

export function activeStandIn(value: unknown): StandIn | undefined {
  const standIn = standIns.get(value);
  return standIn?.active ? standIn : undefined;
}
