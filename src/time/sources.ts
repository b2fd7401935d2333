// Each source of time that can be faked, and all the places where a program reaches it.
import type { Clock as FakeClock } from '@sinonjs/fake-timers';
import { type AnyFunction, apply, nodeModule } from '../base/builtins';
import { originalOf } from '../replace/trampoline';
import type { Diversions } from './diversions';
import { promisedImmediate, promisedInterval, promisedTimeout } from './promised-timers';

type Source = (divert: Diversions, clock: FakeClock) => void;
type Promised = (clock: FakeClock, args: unknown[]) => unknown;

const timerPromises = () => nodeModule<{ scheduler: object }>('node:timers/promises');

/** A pair such as `setTimeout` and `clearTimeout`. `clears` has every function that can clear such a timer. */
function timer(set: keyof FakeClock, clears: (keyof FakeClock)[], promised?: Promised): Source {
  return (divert, clock) => {
    for (const holder of [globalThis, nodeModule<object>('node:timers')]) {
      divert.method(holder, set, ({ args, manner }) => {
        if (manner.isPromisified) return promised?.(clock, args);
        const handle = apply(clock[set] as AnyFunction, clock, args);
        // With this mark Node's own clearImmediate() leaves it alone. Else it would lose count, and stop all immediates.
        return typeof handle === 'object' && set === 'setImmediate'
          ? Object.assign(handle, { _destroyed: true })
          : handle;
      });
      for (const clear of clears) {
        // A timer from before the clock is cleared by whoever set it.
        divert.method(holder, clear, (call) =>
          isTimerOf(clock, call.args[0])
            ? apply(clock[clear] as AnyFunction, clock, call.args)
            : call.proceed(call.self, call.args),
        );
      }
    }
    if (promised) divert.method(timerPromises(), set, ({ args }) => promised(clock, args));
  };
}

function isTimerOf(clock: FakeClock, handle: unknown): boolean {
  return clock.timers?.has(Number(handle)) === true;
}

const SOURCES = {
  setTimeout(divert, clock) {
    timer('setTimeout', ['clearTimeout', 'clearInterval'], promisedTimeout)(divert, clock);
    divert.method(timerPromises()?.scheduler, 'wait', ({ args: [delay, options] }) =>
      promisedTimeout(clock, [delay, undefined, options]),
    );
    divert.method(globalThis.AbortSignal, 'timeout', ({ args: [delay] }) => {
      const controller = new AbortController();
      const reason = new DOMException('The operation was aborted due to timeout', 'TimeoutError');
      clock.setTimeout(() => controller.abort(reason), delay as number);
      return controller.signal;
    });
  },
  setInterval: timer('setInterval', ['clearInterval', 'clearTimeout'], promisedInterval),
  setImmediate: timer('setImmediate', ['clearImmediate'], promisedImmediate),
  requestAnimationFrame: timer('requestAnimationFrame', ['cancelAnimationFrame']),
  requestIdleCallback: timer('requestIdleCallback', ['cancelIdleCallback']),
  Date(divert, clock) {
    divert.method(originalOf(Date), 'now', () => clock.now);
    divert.globalClass('Date', (call) => {
      if (call.manner.newTarget === undefined) return String(new Date(clock.now));
      return call.proceed(call.self, call.args.length > 0 ? call.args : [clock.now]);
    });
  },
  performance(divert, clock) {
    // Under jsdom these are two objects.
    const ofNode = nodeModule<{ performance: object }>('node:perf_hooks')?.performance;
    for (const holder of new Set([globalThis.performance, ofNode])) {
      divert.method(holder, 'now', () => clock.performance?.now());
    }
  },
  hrtime(divert, { hrtime }) {
    const { bigint } = (hrtime ?? {}) as unknown as { bigint: () => bigint };
    divert.method(originalOf(globalThis.process?.hrtime), 'bigint', bigint);
    divert.method(globalThis.process, 'hrtime', ({ args }) => apply(hrtime as AnyFunction, undefined, args));
  },
  Intl(divert, clock) {
    const { prototype } = Intl.DateTimeFormat;
    divert.method(prototype, 'formatToParts', (call) => call.proceed(call.self, [call.args[0] ?? clock.now]));
    divert.getter(prototype, 'format', (call) => {
      const format = call.proceed(call.self, []) as AnyFunction;
      return (date: unknown = clock.now) => format(date);
    });
  },
  Temporal(divert, clock) {
    const fakeNow: Record<string, AnyFunction> = Reflect.get(clock, 'Temporal')?.Now ?? {};
    for (const name of Object.keys(fakeNow).filter((key) => key !== 'timeZoneId')) {
      divert.method(Reflect.get(globalThis, 'Temporal').Now, name, ({ args }) => fakeNow[name](...args));
    }
  },
} satisfies Record<TimeSource, Source>;

/** What `toFake` can name. A timer comes with the function that clears it, and with its promised form. */
export type TimeSource =
  | 'setTimeout'
  | 'setInterval'
  | 'setImmediate'
  | 'requestAnimationFrame'
  | 'requestIdleCallback'
  | 'Date'
  | 'performance'
  | 'hrtime'
  | 'Intl'
  | 'Temporal';

export const TIME_SOURCES = Object.keys(SOURCES) as TimeSource[];

export function fakeSources(names: Iterable<TimeSource>, divert: Diversions, clock: FakeClock): void {
  divert.includingImports(() => {
    for (const name of names) SOURCES[name](divert, clock);
  });
}
