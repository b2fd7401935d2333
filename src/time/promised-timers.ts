// The functions of node:timers/promises, on a fake clock. fake-timers has them only in its process-wide `install`.
import type { Clock as FakeClock } from '@sinonjs/fake-timers';

interface Options {
  readonly signal?: AbortSignal;
}

/** As Node's own, which has the signal's reason as its cause. */
function abortError({ reason }: AbortSignal): Error {
  return Object.assign(new Error('The operation was aborted', { cause: reason }), {
    name: 'AbortError',
    code: 'ABORT_ERR',
  });
}

/** Resolves when the timer that `start` sets has fired. `start` gives the way to clear it. */
function fired<T>(start: (fire: () => void) => () => void, value: T, { signal }: Options = {}): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw abortError(signal);
    const abort = (): void => {
      clear();
      reject(abortError(signal as AbortSignal));
    };
    const clear = start(() => {
      signal?.removeEventListener('abort', abort);
      resolve(value);
    });
    signal?.addEventListener('abort', abort, { once: true });
  });
}

export function promisedTimeout(clock: FakeClock, [delay, value, options]: unknown[]): Promise<unknown> {
  const start = (fire: () => void) => clock.clearTimeout.bind(clock, clock.setTimeout(fire, delay as number));
  return fired(start, value, options as Options);
}

export function promisedImmediate(clock: FakeClock, [value, options]: unknown[]): Promise<unknown> {
  return fired((fire) => clock.clearImmediate.bind(clock, clock.setImmediate(fire)), value, options as Options);
}

export async function* promisedInterval(clock: FakeClock, [delay, value, options]: unknown[]): AsyncGenerator<unknown> {
  let due = 0;
  let wake = (): void => {};
  const timer = clock.setInterval(() => {
    due++;
    wake();
  }, delay as number);
  const awaitNext = (fire: () => void): (() => void) => {
    wake = fire;
    if (due > 0) queueMicrotask(fire);
    return () => {};
  };
  try {
    for (; ; due--) yield await fired(awaitNext, value, options as Options);
  } finally {
    clock.clearInterval(timer);
  }
}
