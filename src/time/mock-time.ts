import { withGlobal } from '@sinonjs/fake-timers';
import { asUser, entryPoint } from '../base/activity';
import { expectOptions, type OptionRule } from '../errors/arguments';
import { Replacement } from '../replace/replacement';
import { aMoment, type Clock, clockOver, type Moment, millisecondsOf } from './clock';
import { Diversions } from './diversions';
import { cannotFake, otherFakeTimers } from './messages';
import { fakeSources, TIME_SOURCES, type TimeSource } from './sources';

/** Lists written for sinon, Jest or Vitest name these too. Here they come with the function that sets the timer. */
const CLEARING = [
  'clearTimeout',
  'clearInterval',
  'clearImmediate',
  'cancelAnimationFrame',
  'cancelIdleCallback',
] as const;

export interface TimeOptions {
  /** Where the clock starts. By default, at the present. */
  readonly now?: Moment;
  /** What follows the clock. By default, all but `setImmediate`. */
  readonly toFake?: readonly (TimeSource | (typeof CLEARING)[number])[];
}

// An immediate waits for no time, and Express and fetch() need theirs to answer a request.
const BY_DEFAULT = TIME_SOURCES.filter((name) => name !== 'setImmediate');

const aListOfNames: OptionRule = {
  wanted: "a list of at least one name, such as ['Date']",
  accepts: (value) => Array.isArray(value) && value.some((name) => !CLEARING.includes(name)),
};

function sourcesIn(names: readonly string[]): Set<TimeSource> {
  const sources = names.filter((name) => !CLEARING.includes(name as never)) as TimeSource[];
  for (const name of sources) if (!TIME_SOURCES.includes(name)) throw cannotFake(name, TIME_SOURCES);
  return new Set(sources);
}

/** The fake timers of Jest, Vitest and sinon are all made by fake-timers, which leaves its clock on each. */
function areOtherTimersInPlace(): boolean {
  return [Date, setTimeout, setInterval, globalThis.setImmediate].some((source) => source && 'clock' in source);
}

// It notes the real timers when it is made, so it is made when no fake ones are in place.
let fakeTimers: ReturnType<typeof withGlobal> | undefined;

/**
 * Stops time for the current scope: dates and timers follow the clock that it gives, until the scope ends.
 * Other tests, the runner's time-outs and `eventually` keep real time.
 *
 * @example
 * const clock = mockTime({ now: '2030-01-31T12:00Z' });
 * await clock.tickAsync(60_000);
 */
export const mockTime = entryPoint(function mockTime(options?: TimeOptions): Clock {
  const { now, toFake = BY_DEFAULT } = expectOptions('mockTime()', options, { now: aMoment, toFake: aListOfNames });
  const sources = sourcesIn(toFake);
  if (areOtherTimersInPlace()) throw otherFakeTimers();
  fakeTimers ??= withGlobal(globalThis as never);
  // Inside the scope of another clock, the present is that clock's.
  const fake = fakeTimers.createClock(millisecondsOf(now ?? asUser(() => Date.now())));
  const replacement = new Replacement();
  replacement.orNothing(() => fakeSources(sources, new Diversions(replacement), fake));
  return clockOver(fake, replacement);
});
