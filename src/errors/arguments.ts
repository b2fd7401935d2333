// Checks of what users pass to the public functions, with the errors for what is wrong.
import { isPlainObject } from '../base/reflection';
import { misuse } from './errors';
import { formatValue } from './format';

export interface OptionRule {
  readonly wanted: string;
  accepts(value: unknown): boolean;
}

export const aBoolean: OptionRule = { wanted: 'true or false', accepts: (value) => typeof value === 'boolean' };
export const aString: OptionRule = { wanted: 'a string', accepts: (value) => typeof value === 'string' };
export const aFunction: OptionRule = { wanted: 'a function', accepts: (value) => typeof value === 'function' };
export const anArray: OptionRule = { wanted: 'an array', accepts: (value) => Array.isArray(value) };
export const anObject: OptionRule = {
  wanted: 'an object',
  accepts: (value) => typeof value === 'object' && value !== null,
};
export const aCount: OptionRule = {
  wanted: 'a whole number, 0 or more',
  accepts: (value) => Number.isInteger(value) && (value as number) >= 0,
};
export const aDuration: OptionRule = {
  wanted: 'a number of milliseconds',
  accepts: (value) => typeof value === 'number' && value >= 0 && value < 2 ** 31,
};

export function oneOf(...choices: string[]): OptionRule {
  return {
    wanted: `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`,
    accepts: (value) => choices.includes(value as string),
  };
}

export function wrongArgument(caller: string, wanted: string, value: unknown, example: string): Error {
  return misuse(`${caller} needs ${wanted}, but got ${formatValue(value)}.`, `Write, for example: ${example}`);
}

export function expectArgument<T>(caller: string, value: T, rule: OptionRule, example: string): T {
  if (!rule.accepts(value)) throw wrongArgument(caller, rule.wanted, value, example);
  return value;
}

export function expectFunction<T>(caller: string, value: T, example: string): NonNullable<T> {
  return expectArgument(caller, value, aFunction, example) as NonNullable<T>;
}

const NO_OPTIONS = Object.freeze({});

export function expectOptions<T extends object>(
  caller: string,
  options: T | undefined,
  rules: Readonly<Record<string, OptionRule>>,
): Partial<T> {
  if (options === undefined) return NO_OPTIONS;
  const known = (): string => `Its options are: ${Object.keys(rules).join(', ')}.`;
  if (!isPlainObject(options)) {
    throw misuse(`${caller} needs an object of options, but got ${formatValue(options)}.`, known());
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) throw misuse(`${caller} has no option "${name}".`, known());
    if (value !== undefined && !rules[name].accepts(value)) {
      throw misuse(`The option "${name}" of ${caller} is ${formatValue(value)}.`, `It must be ${rules[name].wanted}.`);
    }
  }
  return options;
}
