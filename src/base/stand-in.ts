import { isObject } from './builtins';
import { Adopter, hiddenField } from './hidden-field';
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

/** For the mocks and functions that the library makes. All `hiddenField`s share their code, which the engine tunes less well. */
class Created extends Adopter {
  readonly #standIn: StandIn;

  constructor(value: object, standIn: StandIn) {
    super(value);
    this.#standIn = standIn;
  }

  static standInOf(value: object): StandIn | undefined {
    return #standIn in value ? value.#standIn : undefined;
  }
}

export const standIns = {
  get(value: unknown): StandIn | undefined {
    if (!isObject(value)) return undefined;
    const found = Created.standInOf(value) ?? attached.get(value);
    const own = typeof found === 'function' ? found(value) : found;
    // `verifyCalled(repo.save)` must find the double also behind an interception.
    const wrapped = own?.active || typeof value !== 'function' ? undefined : wrappedFunctions.get(value);
    const inner = wrapped && standIns.get(wrapped);
    return inner?.active ? inner : (own ?? inner);
  },
  set: attached.set,
  /** For an object that has just been made, once and for all. */
  setOnNew: (value: object, standIn: StandIn): unknown => new Created(value, standIn),
};

export function activeStandIn(value: unknown): StandIn | undefined {
  const standIn = standIns.get(value);
  return standIn?.active ? standIn : undefined;
}
