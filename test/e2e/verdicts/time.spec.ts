import { equal, ok } from 'node:assert/strict';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { eventually, mockFn, throughout, verify } from 'doublecast';
import { characterize } from 'doublecast/characterize';
import { mockTime } from 'doublecast/time';
import { afterAll, beforeAll, concurrently, describe, hurried, it } from './runner';
import { gate } from './subjects';

const YEAR = 365 * 86_400_000;
const wait = promisify(globalThis.setTimeout);
const realPause = () => throughout(() => {}, { duration: 20 });

describe('a mocked clock', () => {
  it('passes a year, of which the runner sees nothing', async () => {
    const clock = mockTime({ now: 0 });
    const woken = Promise.all([
      setTimeout(1e9),
      wait(1e9),
      new Promise((resolve) => globalThis.setTimeout(resolve, 1e9)),
    ]);
    await clock.tickAsync(YEAR);
    await woken;
    equal(Date.parse(new Date().toJSON()), YEAR);
  });

  const nextTest = gate();
  hurried.it('leaves the runner its own => time-out', () => {
    mockTime({ toFake: ['setTimeout', 'setImmediate', 'Date', 'performance', 'hrtime'] });
    return Promise.race([setTimeout(1), nextTest.opened]);
  });

  it('is gone in the next test', async () => {
    nextTest.open();
    await setTimeout(1);
    ok(Date.now() > 50 * YEAR);
  });

  it('lets a wait end => Wanted', async () => {
    mockTime();
    await eventually(() => verify(mockFn())(), { timeout: 20 });
  });

  it('lets a conversation be recorded and replayed, and a replay give up => stock.reserve', async () => {
    mockTime({ now: 5 });
    const stock = { reserve: async () => 'reserved' };
    const run = (work) => characterize('reserves', { stock }, work, { timeout: 50 });
    const order = async () => `${await stock.reserve()} at ${Date.now()}`;
    const outcomes = await Promise.allSettled([run(order)]);
    outcomes.push(...(await Promise.allSettled([run(order)])));
    equal(outcomes.map(({ value }) => value).join(), 'reserved at 5,reserved at 5');
    await run(() => new Promise(() => {}));
  });
});

describe('a clock of the suite', () => {
  let clock: ReturnType<typeof mockTime>;
  beforeAll(() => {
    clock = mockTime({ now: 0 });
  });
  it('is moved by one test', () => void clock.tick(5));
  it('and read by the next', () => equal(Date.now(), 5));
});

describe('with a server', () => {
  const server = createServer((_, response) => globalThis.setTimeout(() => response.end(String(Date.now())), 1));
  const ask = async () => Number(await (await fetch(`http://127.0.0.1:${server.address().port}`)).text());
  beforeAll(() => new Promise((resolve) => server.listen(0, '127.0.0.1', resolve)));
  afterAll(() => void server.close().closeAllConnections());

  const [frozen, served] = [gate(), gate()];
  const withClock = (now) => async () => {
    const clock = mockTime({ now });
    const callback = mockFn();
    globalThis.setTimeout(callback, 1000);
    await realPause();
    frozen.open();
    await served.opened;
    equal(clock.countTimers(), 1);
    clock.tick(1000);
    verify(callback)();
    equal(Date.now(), now + 1000);
  };
  concurrently('concurrent tests', {
    'the first has its own clock': withClock(1),
    'the second has its own clock': withClock(2),
    'the third, and the server that it calls, have real time': async () => {
      await frozen.opened;
      await setTimeout(1);
      ok(Math.min(await ask(), Date.now()) > 50 * YEAR);
      served.open();
    },
  });
});
