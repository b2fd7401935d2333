import { entryPoint, internally } from '../base/activity';
import { aCount, aString, expectArgument, wrongArgument } from '../errors/arguments';
import { modeOutOfPlace } from './messages';

/** How many matching calls a verification wants. */
export interface VerificationMode {
  /**
   * The same count, with `text` as the first line of its failure.
   *
   * @example
   * verify(api, times(2).describedAs('one retry')).load();
   */
  describedAs(text: string): VerificationMode;
}

export class Mode implements VerificationMode {
  constructor(
    readonly min: number,
    readonly max: number,
    /** These mean more than a count. */
    readonly rule?: 'only' | 'onlyOnce' | 'calls',
    readonly description?: string,
  ) {}

  describedAs(text: string): VerificationMode {
    internally(
      () => expectArgument('describedAs()', text, aString, "times(2).describedAs('one retry')"),
      this.describedAs,
    );
    return new Mode(this.min, this.max, this.rule, text);
  }
}

export const ONCE = new Mode(1, 1);

export function expectMode(caller: string, mode: unknown, allowed: readonly Mode['rule'][]): Mode {
  if (mode === undefined) return ONCE;
  if (!(mode instanceof Mode))
    throw wrongArgument(caller, 'a count such as times(2)', mode, 'verify(repo, times(2)).save(ann)');
  if (mode.rule !== undefined && !allowed.includes(mode.rule)) throw modeOutOfPlace(mode.rule);
  return mode;
}

function count(name: string, value: number): number {
  return expectArgument(`${name}()`, value, aCount, `${name}(2)`);
}

/**
 * Exactly `n` calls.
 *
 * @example
 * verify(api, times(2)).load();
 */
export const times = entryPoint(function times(n: number): VerificationMode {
  return new Mode(count('times', n), n);
});

/**
 * No call.
 *
 * @example
 * verify(repo, never()).remove(any());
 */
export function never(): VerificationMode {
  return new Mode(0, 0);
}

/**
 * `n` calls or more.
 *
 * @example
 * verify(api, atLeast(2)).load();
 */
export const atLeast = entryPoint(function atLeast(n: number): VerificationMode {
  return new Mode(count('atLeast', n), Infinity);
});

/**
 * One call or more.
 *
 * @example
 * verify(log, atLeastOnce()).warn(anyString());
 */
export function atLeastOnce(): VerificationMode {
  return new Mode(1, Infinity);
}

/**
 * `n` calls or fewer.
 *
 * @example
 * verify(api, atMost(3)).load();
 */
export const atMost = entryPoint(function atMost(n: number): VerificationMode {
  return new Mode(0, count('atMost', n));
});

/**
 * From `min` to `max` calls, both included.
 *
 * @example
 * verify(api, between(1, 3)).load();
 */
export const between = entryPoint(function between(min: number, max: number): VerificationMode {
  for (const bound of [min, max]) expectArgument('between()', bound, aCount, 'between(1, 3)');
  if (min > max) throw wrongArgument('between()', 'the smaller count first', [min, max], 'between(1, 3)');
  return new Mode(min, max);
});

/**
 * One call, and no other on that double.
 *
 * @example
 * verify(repo, only()).find(1);
 */
export function only(): VerificationMode {
  return new Mode(1, 1, 'only');
}

/**
 * One call of the method in all, and that one with these arguments. Without it, calls with other arguments are allowed.
 *
 * @example
 * verify(mailer, onlyOnce()).send('ann@example.com');
 */
export function onlyOnce(): VerificationMode {
  return new Mode(1, 1, 'onlyOnce');
}

/**
 * For `inOrder`: the next `n` matching calls, however many follow.
 *
 * @example
 * inOrder(file).verify(file, calls(2)).write(any());
 */
export const calls = entryPoint(function calls(n: number): VerificationMode {
  if (count('calls', n) === 0) throw wrongArgument('calls()', '1 or more', n, 'calls(2), or never()');
  return new Mode(n, n, 'calls');
});
