import type { Clock as FakeClock } from '@sinonjs/fake-timers';
import { asUser, entryPoint } from '../base/activity';
import { type AnyFunction, apply, defineProperty } from '../base/builtins';
import { tagOf } from '../base/reflection';
import { expectArgument, type OptionRule } from '../errors/arguments';
import { asHandle, type Handle, type Replacement } from '../replace/replacement';
import { clockHasEnded } from './messages';

/** Milliseconds since 1970, a date, or a text such as `'2030-01-31T12:00Z'`. */
export type Moment = number | Date | string;

/** Milliseconds, or a text such as `'01:30:00'`. */
type Duration = number | string;

/** The clock of `mockTime`. Each `…Async` method also lets promise callbacks run, before and between the timers. */
export interface Clock extends Handle {
  /** The time that `Date.now()` gives. */
  readonly now: number;
  /**
   * Moves time on, and fires the timers that fall due. Gives the new time.
   *
   * @example
   * clock.tick(60_000);
   */
  tick(duration: Duration): number;
  /**
   * Like `tick`, for code that awaits between its timers.
   *
   * @example
   * await clock.tickAsync(60_000);
   */
  tickAsync(duration: Duration): Promise<number>;
  /**
   * Moves time to the next timer, and fires it.
   *
   * @example
   * clock.next();
   */
  next(): number;
  /**
   * Like `next`, for code that awaits.
   *
   * @example
   * await clock.nextAsync();
   */
  nextAsync(): Promise<number>;
  /**
   * Fires timers until none is left. It throws after 1000, as an interval would never let it end.
   *
   * @example
   * clock.runAll();
   */
  runAll(): number;
  /**
   * Like `runAll`, for code that awaits.
   *
   * @example
   * await clock.runAllAsync();
   */
  runAllAsync(): Promise<number>;
  /**
   * Moves time to the last of the timers that are set now.
   *
   * @example
   * clock.runToLast();
   */
  runToLast(): number;
  /**
   * Like `runToLast`, for code that awaits.
   *
   * @example
   * await clock.runToLastAsync();
   */
  runToLastAsync(): Promise<number>;
  /**
   * Moves time on as if the machine had slept: each timer that falls due fires once.
   *
   * @example
   * clock.jump('08:00:00');
   */
  jump(duration: Duration): number;
  /**
   * Changes the date. No timer fires, and each keeps the time that it has left.
   *
   * @example
   * clock.setSystemTime('2031-01-01T00:00Z');
   */
  setSystemTime(now: Moment): void;
  /**
   * How many timers have yet to fire.
   *
   * @example
   * assert.equal(clock.countTimers(), 0);
   */
  countTimers(): number;
}

export const aMoment: OptionRule = {
  wanted: "milliseconds since 1970, a Date, or a date such as '2030-01-31T12:00Z'",
  accepts: (value) =>
    (typeof value === 'number' || typeof value === 'string' || tagOf(Object(value)) === 'Date') &&
    !Number.isNaN(millisecondsOf(value as Moment)),
};

export function millisecondsOf(moment: Moment): number {
  return new Date(moment).getTime();
}

const aTimeSpan: OptionRule = {
  wanted: "milliseconds, 0 or more, or a time such as '01:30:00'",
  accepts: (value) =>
    typeof value === 'string' ? /^(\d\d:){0,2}\d\d?$/.test(value) : Number.isFinite(value) && (value as number) >= 0,
};

const TAKING_DURATION = ['tick', 'tickAsync', 'jump'] as const;
const TAKING_NOTHING = [
  'next',
  'nextAsync',
  'runAll',
  'runAllAsync',
  'runToLast',
  'runToLastAsync',
  'countTimers',
] as const;

/** The part of `fake` that users get. It checks their arguments, and refuses to move a clock that nothing follows. */
export function clockOver(fake: FakeClock, replacement: Replacement): Clock {
  const clock: Record<string, AnyFunction> = {};
  function offer(name: keyof Clock & keyof FakeClock, checked: (value: never) => unknown[]): void {
    clock[name] = entryPoint((value: never) => {
      if (!replacement.active) throw clockHasEnded(name);
      const args = checked(value);
      return asUser(() => apply(fake[name] as AnyFunction, fake, args));
    });
  }
  for (const name of TAKING_NOTHING) offer(name, () => []);
  for (const name of TAKING_DURATION) {
    offer(name, (duration) => [expectArgument(`clock.${name}()`, duration, aTimeSpan, `clock.${name}(1000)`)]);
  }
  offer('setSystemTime', (now) => [
    millisecondsOf(expectArgument('clock.setSystemTime()', now, aMoment, "clock.setSystemTime('2030-01-31T12:00Z')")),
  ]);
  defineProperty(clock, 'now', { get: () => fake.now, enumerable: true });
  return asHandle(clock, replacement) as unknown as Clock;
}
