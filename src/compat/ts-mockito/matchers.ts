import { entryPoint, internally } from '../../base/activity';
import { tagOf } from '../../base/reflection';
import { activeStandIn } from '../../base/stand-in';
import { expectFunction, wrongArgument } from '../../errors/arguments';
import { formatValues } from '../../errors/format';
import { matchesValue } from '../../matchers/equality';
import { isAnyMatcher, type Untyped } from '../../matchers/matcher';
import { isTsMockitoMatcher, Matcher } from './matcher';

export class BuiltInMatcher extends Matcher {
  constructor(
    readonly name: string,
    readonly operands: readonly unknown[],
    private readonly accepts: (value: Untyped) => unknown,
  ) {
    super();
  }

  override match(value: unknown): boolean {
    return Boolean(this.accepts(value));
  }

  override toString(): string {
    return internally(() => `${this.name}(${formatValues(this.operands)})`);
  }
}

type MatchResult = boolean | undefined;
type LodashComparison = (one: unknown, other: unknown, first: (one: unknown, other: unknown) => MatchResult) => boolean;

// ts-mockito's equality is lodash's, which differs from ours on `undefined` keys, errors, and arrays in a partial value.
const isEqualWith: LodashComparison = require('lodash/isEqualWith');
const isMatchWith: LodashComparison = require('lodash/isMatchWith');

/** The verdict on what lodash must not take apart. */
function specialVerdict(wanted: unknown, actual: unknown): MatchResult {
  if (internally(() => isTsMockitoMatcher(wanted))) return Boolean((wanted as Matcher).match(actual));
  if (internally(() => isAnyMatcher(wanted))) return internally(() => matchesValue(wanted, actual));
  // A double makes up whatever is asked of it.
  return activeStandIn(wanted) ? wanted === actual : undefined;
}

/**
 * Any argument that is given, even `undefined`.
 *
 * @example
 * verify(repo.save(anything())).once();
 */
export function anything(): Untyped {
  return new BuiltInMatcher('anything', [], () => true);
}

/**
 * Any value but `null`. It matches `undefined`.
 *
 * @example
 * verify(repo.save(notNull())).once();
 */
export function notNull(): Untyped {
  return new BuiltInMatcher('notNull', [], (value) => value !== null);
}

/**
 * Any string.
 *
 * @example
 * when(repo.named(anyString())).thenReturn(ann);
 */
export function anyString(): Untyped {
  return new BuiltInMatcher('anyString', [], (value) => tagOf(value) === 'String');
}

/**
 * Any number, `NaN` too.
 *
 * @example
 * when(repo.find(anyNumber())).thenReturn(ann);
 */
export function anyNumber(): Untyped {
  return new BuiltInMatcher('anyNumber', [], (value) => tagOf(value) === 'Number');
}

/**
 * Any function.
 *
 * @example
 * verify(bus.on('done', anyFunction())).once();
 */
export function anyFunction(): Untyped {
  return new BuiltInMatcher('anyFunction', [], (value) => typeof value === 'function');
}

/**
 * Any instance of the class.
 *
 * @example
 * verify(log.error(anyOfClass(RangeError))).once();
 */
export const anyOfClass = entryPoint(function anyOfClass<T>(expectedClass: new (...args: Untyped[]) => T): Untyped {
  expectFunction('anyOfClass()', expectedClass, 'anyOfClass(User)');
  return new BuiltInMatcher('anyOfClass', [expectedClass], (value) => value instanceof expectedClass);
});

/**
 * A value from `min` to `max`, both included.
 *
 * @example
 * verify(cart.add(between(1, 9))).once();
 */
export const between = entryPoint(function between(min: number, max: number): Untyped {
  if (min > max) throw wrongArgument('between()', 'the smaller bound first', [min, max], 'between(1, 9)');
  return new BuiltInMatcher('between', [min, max], (value) => value >= min && value <= max);
});

/**
 * A string in which the pattern is found. A string as the pattern is read as a regular expression.
 *
 * @example
 * verify(log.warn(match(/disk/))).once();
 */
export function match(expectedValue: RegExp | string): Untyped {
  return new BuiltInMatcher('match', [expectedValue], (value) => value?.match?.(expectedValue));
}

/**
 * The very value, by `===`. An argument that is no matcher means the same.
 *
 * @example
 * verify(pool.release(strictEqual(connection))).once();
 */
export function strictEqual(expectedValue: Untyped): Untyped {
  return new BuiltInMatcher('strictEqual', [expectedValue], (value) => value === expectedValue);
}

/**
 * A value of the same structure, as lodash's `isEqual` has it. Matchers may stand anywhere inside.
 *
 * @example
 * verify(repo.save(deepEqual({ id: anyNumber(), name: 'Ann' }))).once();
 */
export function deepEqual<T>(expectedValue: T): T {
  const accepts = (value: unknown): boolean => isEqualWith(expectedValue, value, specialVerdict);
  return new BuiltInMatcher('deepEqual', [expectedValue], accepts) as T;
}

/**
 * An object that has at least these fields, at every depth, as lodash's `isMatch` has it.
 *
 * @example
 * verify(repo.save(objectContaining({ address: { city: 'Oslo' } }))).once();
 */
// biome-ignore lint/complexity/noBannedTypes: as ts-mockito declares it
export function objectContaining(expectedValue: Object): Untyped {
  const accepts = (value: unknown): boolean =>
    specialVerdict(expectedValue, value) ??
    isMatchWith(value, expectedValue, (actual, wanted) => specialVerdict(wanted, actual));
  return new BuiltInMatcher('objectContaining', [expectedValue], accepts);
}
