import { entryPoint } from '../base/activity';
import { aBoolean, aFunction, expectOptions, type OptionRule, oneOf } from '../errors/arguments';
import { currentScope } from './context';
import type { Settings } from './scope';

export const SETTING_RULES: Record<keyof Settings, OptionRule> = {
  strictness: oneOf('lenient', 'strict-stubs', 'strict'),
  locations: aBoolean,
  snapshotArguments: aBoolean,
  equality: {
    wanted: "'default', 'strict' or a function",
    accepts: (value) => value === 'default' || value === 'strict' || typeof value === 'function',
  },
  answer: aFunction,
};

/**
 * Sets the defaults for all doubles, until the current scope ends.
 *
 * @example
 * configure({ strictness: 'strict-stubs', equality: 'strict' });
 * configure({ equality: (actual, wanted) => (isMoment(wanted) ? wanted.isSame(actual) : undefined) });
 */
export const configure = entryPoint(function configure(settings: Partial<Settings>): void {
  const changes = Object.entries(expectOptions('configure()', settings, SETTING_RULES));
  currentScope().configure(Object.fromEntries(changes.filter(([, value]) => value !== undefined)));
});
