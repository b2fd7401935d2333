import { activity, inspecting, internally } from '../base/activity';
import { hasOwn, isObject } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { enumerableKeys, isPlainObject } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { formatValues } from '../errors/format';
import { usedAsNumber } from './messages';
import { notePrinted } from './printed';

export const ASYMMETRIC = Symbol.for('jest.asymmetricMatcher');

interface Traits {
  /** It stands for a run of arguments, and tests them as one array. */
  readonly varargs?: boolean;
  /** It is satisfied by an argument that was left out. */
  readonly acceptsAbsent?: boolean;
  readonly description?: string;
  /** Its operands are wanted values, which a snapshot copies. So `accepts` must use those that it is passed. */
  readonly holdsValues?: boolean;
  /** What it matches has every literal of its first operand, so it can be filed under them. */
  readonly needsLiterals?: boolean;
  /** It cannot be used, and this says why. */
  readonly mistake?: () => Error;
}

/** A condition on a value. It has the shape of an asymmetric matcher, so Jest's and Vitest's equality use it too. */
export class Matcher {
  /** Spreading a matcher copies this field, which gives the mistake away. */
  readonly isDoublecastMatcher = true;

  constructor(
    readonly name: string,
    /** What it was made from. Two matchers with one name and equal operands mean the same. */
    readonly operands: readonly unknown[],
    readonly accepts: (value: unknown, operands: readonly unknown[]) => boolean,
    readonly traits?: Traits,
  ) {}

  get $$typeof(): symbol {
    return ASYMMETRIC;
  }

  asymmetricMatch(value: unknown): boolean {
    return inspecting(() => this.accepts(value, this.operands), activity.boundary ?? this.asymmetricMatch);
  }

  /** Vitest passes arguments of its own. */
  toAsymmetricMatcher(names?: unknown): string {
    return internally(() => {
      const operands =
        this.traits?.description ?? formatValues(this.operands, names instanceof Map ? names : undefined);
      return `${this.traits?.varargs ? '...' : ''}${this.name}(${operands})`;
    });
  }

  toString(): string {
    const text = this.toAsymmetricMatcher();
    internally(() => notePrinted(text));
    return text;
  }

  toJSON(): string {
    return this.toString();
  }

  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'number') throw internally(() => usedAsNumber(this.toAsymmetricMatcher()), this[Symbol.toPrimitive]);
    return this.toString();
  }
}

/**
 * What a matcher stands for where the compiler finds no type for it, as in a generic call such as `s3.send(any())`.
 * `unknown` would fit no parameter.
 */
// biome-ignore lint/suspicious/noExplicitAny: see above
export type Untyped = any;

/** A matcher, typed as the value that it stands in for. */
export function matcher<T>(...args: ConstructorParameters<typeof Matcher>): T {
  return new Matcher(...args) as T;
}

/** It throws where it is used. Thrown any earlier, the error would leave the `verify(double)` before it unfinished. */
export function unusableMatcher(name: string, operands: readonly unknown[], mistake: () => Error): Matcher {
  const refuse = (): never => {
    throw mistake();
  };
  return new Matcher(name, operands, refuse, { mistake });
}

export interface SinonMatcher {
  test(value: unknown): boolean;
}

export function isSinonMatcher(value: object): value is SinonMatcher {
  return 'or' in value && 'and' in value && hasOwn(value, 'test') && hasOwn(value, 'message');
}

/** Whether `value` is a matcher of doublecast, Jest, Vitest, Jasmine or sinon. It is safe on the path of every call. */
export function isMatcher(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  try {
    const branded = '$$typeof' in value || 'or' in value || 'jasmineToString' in value;
    if (!branded || activeStandIn(value)) return false;
    return (
      (value as Matcher).$$typeof === ASYMMETRIC ||
      isSinonMatcher(value) ||
      ('jasmineToString' in value && 'asymmetricMatch' in value)
    );
  } catch {
    // A revoked proxy.
    return false;
  }
}

/** Also one written by hand: any object with `asymmetricMatch`. */
export function isAnyMatcher(value: unknown): boolean {
  if (!isObject(value) || activeStandIn(value)) return false;
  return typeof (value as Matcher).asymmetricMatch === 'function' || isSinonMatcher(value);
}

export function hasMatcher(args: readonly unknown[]): boolean {
  for (let index = 0; index < args.length; index++) if (isMatcher(args[index])) return true;
  return false;
}

/** Whether a value that was left out satisfies `expected`. */
export function acceptsAbsent(expected: unknown): boolean {
  return expected === undefined || (expected instanceof Matcher && expected.traits?.acceptsAbsent === true);
}

/** Under strict equality, `undefined` is a value like any other, and only a matcher such as `optional` may be left out. */
export function mayBeLeftOut(expected: unknown, { strict }: { readonly strict: boolean }): boolean {
  return acceptsAbsent(expected) && !(strict && expected === undefined);
}

export function isVarargs(expected: unknown): boolean {
  return expected instanceof Matcher && expected.traits?.varargs === true;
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
