import { entryPoint } from '../base/activity';
import { tagOf } from '../base/reflection';
import { wrongArgument } from '../errors/arguments';
import { matcher } from './matcher';

type Comparable = number | bigint | string | Date;

export interface Comparison {
  <T extends number = number>(bound: number): T;
  (bound: bigint): bigint;
  (bound: string): string;
  (bound: Date): Date;
}

function kindOf(value: unknown): string | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return 'number';
  return typeof value === 'string' || tagOf(value) === 'Date' ? tagOf(value) : undefined;
}

function comparison(name: string, holds: (value: Comparable, bound: Comparable) => boolean): Comparison {
  return entryPoint((bound: Comparable): never => {
    const kind = kindOf(bound);
    // Nothing is greater or less than `NaN` or an invalid date.
    if (kind === undefined || Number.isNaN(bound.valueOf()))
      throw wrongArgument(`${name}()`, 'a number, a string or a date', bound, `${name}(5)`);
    return matcher(name, [bound], (value) => kindOf(value) === kind && holds(value as Comparable, bound));
  });
}

/**
 * Greater than `bound`. Values of another kind never match.
 *
 * @example
 * verify(bank).charge(gt(0));
 */
export const gt = comparison('gt', (value, bound) => value > bound);

/**
 * Greater than or equal to `bound`.
 *
 * @example
 * verify(calendar).book(gte(new Date('2030-01-01')));
 */
export const gte = comparison('gte', (value, bound) => value >= bound);

/**
 * Less than `bound`.
 *
 * @example
 * when(stock.take(lt(10))).thenReturn(true);
 */
export const lt = comparison('lt', (value, bound) => value < bound);

/**
 * Less than or equal to `bound`.
 *
 * @example
 * verify(api).list({ limit: lte(100) });
 */
export const lte = comparison('lte', (value, bound) => value <= bound);

const DEFAULT_TOLERANCE = 0.005;

/**
 * A number at most `tolerance` away from `expected`; by default 0.005.
 *
 * @example
 * verify(gauge).set(closeTo(0.3));
 */
export const closeTo = entryPoint(function closeTo(expected: number, tolerance: number = DEFAULT_TOLERANCE): number {
  if (typeof expected !== 'number' || Number.isNaN(expected))
    throw wrongArgument('closeTo()', 'a number', expected, 'closeTo(0.3, 0.01)');
  if (typeof tolerance !== 'number' || !(tolerance >= 0)) {
    throw wrongArgument('closeTo()', 'a tolerance of 0 or more', tolerance, 'closeTo(0.3, 0.01)');
  }
  const accepts = (value: unknown): boolean =>
    typeof value === 'number' && value >= expected - tolerance && value <= expected + tolerance;
  return matcher('closeTo', [expected, tolerance], accepts);
});
