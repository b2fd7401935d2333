import { misuse } from '../errors/errors';

export function otherFakeTimers(): Error {
  return misuse(
    'mockTime() found the fake timers of Jest, Vitest or sinon in place, and the code under test can follow only one clock.',
    'Put those back first, with useRealTimers() or clock.restore(), or use them in place of mockTime().',
  );
}

export function cannotFake(name: unknown, known: readonly string[]): Error {
  if (name === 'nextTick' || name === 'queueMicrotask') {
    return misuse(
      `mockTime() does not fake ${name}: streams and the test runner would stop with it.`,
      'Take it out of toFake. Its callbacks run at: await clock.tickAsync(0)',
    );
  }
  return misuse(`mockTime() cannot fake "${String(name)}".`, `toFake takes: ${known.join(', ')}.`);
}

export function clockHasEnded(method: string): Error {
  return misuse(
    `clock.${method}() was called after the clock was restored, or its test had ended. Time is real again.`,
    'Call mockTime() in each test, or in beforeEach. Await tickAsync() and the like before the test ends.',
  );
}
