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
    if (kind === undefined) throw wrongArgument(`${name}()`, 'a number, a string or a date', bound, `${name}(5)`);
    return matcher(name, [bound], (value) => kindOf(value) === kind && holds(value as Comparable, bound));
  });
}

/** Greater than `bound`. Values of another kind never match. */
export const gt = comparison('gt', (value, bound) => value > bound);

/** Greater than or equal to `bound`. */
export const gte = comparison('gte', (value, bound) => value >= bound);

/** Less than `bound`. */
export const lt = comparison('lt', (value, bound) => value < bound);

/** Less than or equal to `bound`. */
export const lte = comparison('lte', (value, bound) => value <= bound);

const DEFAULT_TOLERANCE = 0.005;

/** A number at most `tolerance` away from `expected`; by default 0.005. */
export const closeTo = entryPoint(function closeTo(expected: number, tolerance: number = DEFAULT_TOLERANCE): number {
  if (typeof expected !== 'number') throw wrongArgument('closeTo()', 'a number', expected, 'closeTo(0.3, 0.01)');
  if (typeof tolerance !== 'number' || !(tolerance >= 0)) {
    throw wrongArgument('closeTo()', 'a tolerance of 0 or more', tolerance, 'closeTo(0.3, 0.01)');
  }
  const accepts = (value: unknown): boolean =>
    typeof value === 'number' && value >= expected - tolerance && value <= expected + tolerance;
  return matcher('closeTo', [expected, tolerance], accepts);
});
