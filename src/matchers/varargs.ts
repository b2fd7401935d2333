import { entryPoint } from '../base/activity';
import type { UnknownArgs } from '../base/types';
import { expectFunction } from '../errors/arguments';
import { matchesValue } from './equality';
import { Matcher, matcherMakers, unusableMatcher } from './matcher';
import { notSpread } from './messages';
import { satisfies } from './predicates';

/** A matcher for a run of arguments, in something that can be spread. */
export function spreadable(
  name: string,
  operands: unknown[],
  accepts: (run: unknown[], operands: readonly unknown[]) => boolean,
  traits?: Matcher['traits'],
): never {
  const run = new Matcher(name, operands, accepts as Matcher['accepts'], { ...traits, varargs: true });
  // Passed without `...`, a plain array would match nothing, and so satisfy `never()`.
  const unspread = unusableMatcher(name, operands, () => notSpread(name));
  // Compiled to ES5, a spread reads an array-like, or goes through `concat`.
  const spreadable = { 0: run, length: 1, [Symbol.isConcatSpreadable]: true, [Symbol.iterator]: () => [run].values() };
  return Object.assign(unspread, spreadable) as never;
}

/**
 * Zero or more arguments.
 *
 * @example
 * verify(bus).publish('orders', ...anyArgs());
 */
export const anyArgs = entryPoint(function anyArgs(): never[] {
  return spreadable('anyArgs', [], () => true);
});

/**
 * Zero or more arguments that all match `expected`.
 *
 * @example
 * verify(cache).remove(...eachArg(startsWith('user:')));
 */
export const eachArg = entryPoint(function eachArg<T>(expected: T): unknown extends T ? never[] : T[] {
  return spreadable('eachArg', [expected], (run, [wanted]) => run.every((value) => matchesValue(wanted, value)), {
    holdsValues: true,
  });
});

/**
 * A run of arguments for which `predicate` holds. The compiler gives a spread no context, so name their type.
 *
 * @example
 * verify(cache).remove(...argsThat<string>((keys) => keys.length > 2));
 */
export const argsThat = entryPoint(function argsThat<T = UnknownArgs[0]>(
  predicate: (args: T[]) => unknown,
  description?: string,
): T[] {
  expectFunction('argsThat()', predicate, '...argsThat((args) => args.length > 2)');
  return spreadable('argsThat', [predicate], (run) => satisfies(predicate, run), { description });
});

matcherMakers.set(anyArgs, '...anyArgs()');
