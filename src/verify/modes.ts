import { entryPoint, internally } from '../base/activity';
import { aCount, aString, expectArgument, wrongArgument } from '../errors/arguments';
import { modeOutOfPlace } from './messages';

/** How many matching calls a verification wants. */
export interface VerificationMode {
  /** The same count, with `text` as the first line of its failure. */
  describedAs(text: string): VerificationMode;
}

export class Mode implements VerificationMode {
  constructor(
    readonly min: number,
    readonly max: number,
    /** `only` and `calls` mean more than a count. */
    readonly rule?: 'only' | 'calls',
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

export function expectMode(caller: string, mode: unknown, allowed: Mode['rule']): Mode {
  if (mode === undefined) return ONCE;
  if (!(mode instanceof Mode))
    throw wrongArgument(caller, 'a count such as times(2)', mode, 'verify(repo, times(2)).save(ann)');
  if (mode.rule !== undefined && mode.rule !== allowed) throw modeOutOfPlace(mode.rule);
  return mode;
}

function count(name: string, value: number): number {
  return expectArgument(`${name}()`, value, aCount, `${name}(2)`);
}

/** Exactly `n` calls. */
export const times = entryPoint(function times(n: number): VerificationMode {
  return new Mode(count('times', n), n);
});

/** No call. */
export function never(): VerificationMode {
  return new Mode(0, 0);
}

/** `n` calls or more. */
export const atLeast = entryPoint(function atLeast(n: number): VerificationMode {
  return new Mode(count('atLeast', n), Infinity);
});

/** One call or more. */
export function atLeastOnce(): VerificationMode {
  return new Mode(1, Infinity);
}

/** `n` calls or fewer. */
export const atMost = entryPoint(function atMost(n: number): VerificationMode {
  return new Mode(0, count('atMost', n));
});

/** From `min` to `max` calls, both included. */
export const between = entryPoint(function between(min: number, max: number): VerificationMode {
  for (const bound of [min, max]) expectArgument('between()', bound, aCount, 'between(1, 3)');
  if (min > max) throw wrongArgument('between()', 'the smaller count first', [min, max], 'between(1, 3)');
  return new Mode(min, max);
});

/** One call, and no other on that double. */
export function only(): VerificationMode {
  return new Mode(1, 1, 'only');
}

/** For `inOrder`: the next `n` matching calls, however many follow. */
export const calls = entryPoint(function calls(n: number): VerificationMode {
  if (count('calls', n) === 0) throw wrongArgument('calls()', '1 or more', n, 'calls(2), or never()');
  return new Mode(n, n, 'calls');
});
