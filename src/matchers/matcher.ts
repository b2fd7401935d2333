import { activity, inspecting, internally } from '../base/activity';
import { hasOwn } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { enumerableKeys, isPlainObject } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { formatValues } from '../errors/format';

const ASYMMETRIC = Symbol.for('jest.asymmetricMatcher');

interface Traits {
  /** It stands for a run of arguments, and tests them as one array. */
  readonly varargs?: boolean;
  /** It is satisfied by an argument that was left out. */
  readonly acceptsAbsent?: boolean;
  readonly description?: string;
}

/** A condition on a value. It has the shape of an asymmetric matcher, so Jest's and Vitest's equality use it too. */
export class Matcher {
  constructor(
    readonly name: string,
    /** What it was made from. Two matchers with one name and equal operands mean the same. */
    readonly operands: readonly unknown[],
    readonly accepts: (value: unknown) => boolean,
    readonly traits?: Traits,
  ) {}

  get $$typeof(): symbol {
    return ASYMMETRIC;
  }

  asymmetricMatch(value: unknown): boolean {
    return inspecting(() => this.accepts(value), activity.boundary ?? this.asymmetricMatch);
  }

  toAsymmetricMatcher(): string {
    return internally(() => {
      const operands = this.traits?.description ?? formatValues(this.operands);
      return `${this.traits?.varargs ? '...' : ''}${this.name}(${operands})`;
    });
  }

  toString(): string {
    return this.toAsymmetricMatcher();
  }
}

/** A matcher, typed as the value that it stands in for. */
export function matcher<T>(...args: ConstructorParameters<typeof Matcher>): T {
  return new Matcher(...args) as T;
}

export interface SinonMatcher {
  test(value: unknown): boolean;
}

export function isSinonMatcher(value: object): value is SinonMatcher {
  return 'or' in value && 'and' in value && hasOwn(value, 'test') && hasOwn(value, 'message');
}

/** Whether `value` is a matcher of doublecast, Jest, Vitest or sinon. It is safe on the path of every call. */
export function isMatcher(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  try {
    const branded = '$$typeof' in value || 'or' in value;
    if (!branded || activeStandIn(value)) return false;
    return (value as Matcher).$$typeof === ASYMMETRIC || isSinonMatcher(value);
  } catch {
    // A revoked proxy.
    return false;
  }
}

export function hasMatcher(args: readonly unknown[]): boolean {
  for (let index = 0; index < args.length; index++) if (isMatcher(args[index])) return true;
  return false;
}

/** Whether a value that was left out satisfies `expected`. */
export function acceptsAbsent(expected: unknown): boolean {
  return expected === undefined || (expected instanceof Matcher && expected.traits?.acceptsAbsent === true);
}

export function isVarargs(expected: unknown): boolean {
  return expected instanceof Matcher && expected.traits?.varargs === true;
}

/** What `anyArgs()` gives before it is spread. */
export function isUnspread(expected: unknown): expected is Matcher {
  return expected instanceof Matcher && Symbol.iterator in expected;
}

/** From what makes a matcher to how it is written. Passed in the matcher's place, it would satisfy `never()`. */
export const matcherMakers = hiddenField<string>();

const DEEPEST_MATCHER = 6;

export function containsMatcher(value: unknown, depth = 0): boolean {
  if (isMatcher(value)) return true;
  if (depth > DEEPEST_MATCHER || activeStandIn(value) || !(Array.isArray(value) || isPlainObject(value))) return false;
  return enumerableKeys(value).some((key) =>
    containsMatcher(Object.getOwnPropertyDescriptor(value, key)?.value, depth + 1),
  );
}
