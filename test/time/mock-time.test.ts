import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import timers from 'node:timers';
import timerPromises from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect } from 'chai';
import sinon from 'sinon';
import { eventually, mockFn, mockStatic, restoreAll, scope, verify, when } from '../../src';
import { mockTime } from '../../src/entries/time';
import { expectMisuse, rejectionOf, scoped } from '../support/checks';

const NOON = Date.UTC(2030, 0, 31, 12);
const realPause = promisify(setTimeout);

describe('mockTime', () => {
  for (const now of [NOON, new Date(NOON), '2030-01-31T12:00Z']) {
    scoped(`starts at a moment given as ${typeof now}`, () => {
      expect(mockTime({ now }).now).to.equal(NOON);
    });
  }

  scoped('starts at the present, and stands still', async () => {
    const before = Date.now();
    const { now } = mockTime();
    await realPause(3);
    expect(now).to.be.at.least(before);
    expect(Date.now()).to.equal(now);
  });

  scoped('is followed by every way to read the time', () => {
    const clock = mockTime({ now: NOON });
    clock.tick('01:00:00');
    const hour = new Intl.DateTimeFormat('en-GB', { hour: 'numeric', year: 'numeric', timeZone: 'UTC' });
    class Deadline extends Date {}
    expect([Date.now(), Date.parse(new Date().toJSON()), Date.parse(Date()), +new Deadline()]).to.eql(
      Array(4).fill(NOON + 3_600_000),
    );
    expect([performance.now(), process.hrtime(), process.hrtime.bigint()]).to.eql([
      3.6e6,
      [3600, 0],
      3_600_000_000_000n,
    ]);
    expect([hour.format(), hour.formatToParts()[0].value, hour.format(0)]).to.eql(['2030, 13', '2030', '1970, 00']);
    expect(new Deadline()).to.be.instanceOf(Deadline).and.instanceOf(Date);
    expect(+new Date(5)).to.equal(5);
  });

  scoped('fires and clears the timers of the global object and of node:timers', () => {
    const clock = mockTime();
    const fired = [];
    for (const holder of [globalThis, timers]) {
      holder.setTimeout((word) => fired.push(word), 25, 'once');
      holder.clearTimeout(holder.setTimeout(() => fired.push('cleared'), 1));
      const interval = holder.setInterval(() => fired.push('again'), 10);
      holder.setTimeout(() => holder.clearTimeout(interval), 15);
    }
    expect(clock.countTimers()).to.equal(6);
    clock.runAll();
    expect(fired).to.eql(['again', 'again', 'once', 'once']);
  });

  scoped('is followed by the promised timers', async () => {
    const clock = mockTime({ now: 0 });
    const seen = [];
    const note = (value) => seen.push([value, Date.now()]);
    timerPromises.setTimeout(1000, 'promises').then(note);
    promisify(setTimeout)(2000, 'promisify').then(note);
    timerPromises.scheduler.wait(3000).then(note);
    AbortSignal.timeout(4000).onabort = ({ target }) => note(target.reason.name);
    await clock.runAllAsync();
    expect(seen).to.eql([
      ['promises', 1000],
      ['promisify', 2000],
      [undefined, 3000],
      ['TimeoutError', 4000],
    ]);
  });

  scoped(
    'gives each turn of a promised interval, even those that nobody awaited yet, until it is aborted',
    async () => {
      const clock = mockTime();
      const controller = new AbortController();
      const turns = timerPromises.setInterval(10, 'turn', { signal: controller.signal });
      const first = turns.next();
      clock.tick(20);
      expect([(await first).value, (await turns.next()).value]).to.eql(['turn', 'turn']);
      const third = turns.next();
      controller.abort('enough');
      expect(await rejectionOf(third)).to.include({ name: 'AbortError', cause: 'enough' });
      expect(clock.countTimers()).to.equal(0);
    },
  );

  scoped('clears a real timer from before', async () => {
    const callback = mockFn();
    const timer = setTimeout(callback, 1);
    mockTime();
    clearTimeout(timer);
    await realPause(5);
    expect(() => verify(callback)()).to.throw('Wanted');
  });

  scoped('leaves immediates real, unless toFake names them', async () => {
    mockTime();
    await new Promise(setImmediate);
    const clock = mockTime({ toFake: ['setImmediate', 'clearImmediate'] });
    const [callback, promised] = [mockFn(), timerPromises.setImmediate('done')];
    setImmediate(callback);
    clock.runAll();
    verify(callback)();
    expect(await promised).to.equal('done');
    const late = setImmediate(callback);
    clock.restore();
    clearImmediate(late);
    await new Promise(setImmediate);
  });

  scoped('fakes only what toFake names', async () => {
    mockTime({ now: NOON, toFake: ['Date'] });
    await new Promise((resolve) => setTimeout(resolve, 1));
    expect(Date.now()).to.equal(NOON);
  });

  it('puts everything back, and a reference taken meanwhile is real again', async () => {
    const sources = () => [Date, Date.now, setTimeout, timerPromises.setTimeout, process.hrtime, performance.now];
    const before = sources();
    const [kept, clock] = scope(() => {
      const clock = mockTime({ now: NOON });
      return [setTimeout, clock];
    });
    expect(sources()).to.have.ordered.members(before);
    await new Promise((resolve) => kept(resolve, 1));
    expectMisuse(() => clock.tick(1), 'clock.tick() was called after the clock was restored');
  });

  scoped('lets an inner scope have a clock of its own', () => {
    const outer = mockTime({ now: NOON });
    const timer = setTimeout(() => {}, 5);
    scope(() => {
      mockTime().tick(10);
      expect([Date.now(), outer.countTimers()]).to.eql([NOON + 10, 1]);
      clearTimeout(timer);
    });
    expect([Date.now(), outer.countTimers()]).to.eql([NOON, 0]);
    restoreAll();
    expect(Date.now()).not.to.equal(NOON);
  });

  scoped(
    'keeps the clocks of concurrent scopes apart, and freezes neither a third nor the code round them',
    async () => {
      const read = (now?) =>
        scope(async () => {
          if (now) mockTime({ now });
          await realPause(5);
          if (!now) await new Promise((resolve) => setTimeout(resolve, 1));
          return Date.now();
        });
      const running = Promise.all([read(1), read(2), read()]);
      expect(Date.now()).to.be.above(2);
      const [first, second, third] = await running;
      expect([first, second, third > 2]).to.eql([1, 2, true]);
    },
  );

  scoped('leaves eventually() its real time', async () => {
    mockTime();
    const error = await rejectionOf(eventually(() => verify(mockFn())(), { timeout: 10 }));
    expect(error.message).to.include('10 ms');
  });

  scoped('drives the answers that come after a delay', async () => {
    const clock = mockTime({ now: 0 });
    const load = mockFn();
    when(load()).thenResolveAfter(60_000, 'late');
    const answered = load().then(() => Date.now());
    await clock.runAllAsync();
    expect(await answered).to.equal(60_000);
  });

  scoped("takes none of the timers of Node's fetch()", async () => {
    const server = createServer((_, response) => response.end('served')).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const clock = mockTime();
    try {
      const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
      expect([await response.text(), clock.countTimers()]).to.eql(['served', 0]);
    } finally {
      server.close().closeAllConnections();
    }
  });

  scoped('works beside a mock of Date.now', () => {
    mockTime({ now: NOON });
    const handle = mockStatic(Date);
    when(Date.now()).thenReturn(7);
    expect([Date.now(), new Date().getUTCFullYear()]).to.eql([7, 2030]);
    handle.restore();
    expect(Date.now()).to.equal(NOON);
  });

  scoped('refuses bad input, and changes nothing', () => {
    const before = setTimeout;
    for (const now of ['soon', Number.NaN, new Date(Number.NaN), null, {}]) {
      expectMisuse(() => mockTime({ now } as never), 'The option "now"');
    }
    expectMisuse(() => mockTime(5 as never), 'needs an object of options');
    expectMisuse(() => mockTime({ toFake: [] }), 'at least one name');
    expectMisuse(() => mockTime({ toFake: ['Date', 'date'] } as never), 'cannot fake "date"');
    expectMisuse(() => mockTime({ toFake: ['nextTick'] } as never), 'does not fake nextTick');
    expect(setTimeout).to.equal(before);
    const clock = mockTime();
    for (const duration of [undefined, -1, Number.NaN, '1h'])
      expectMisuse(() => clock.tick(duration), 'needs milliseconds');
    expectMisuse(() => clock.setSystemTime('soon'), 'needs milliseconds since 1970');
  });

  scoped("refuses to run beside sinon's fake timers", () => {
    const other = sinon.useFakeTimers({ toFake: ['setTimeout'] });
    try {
      expectMisuse(() => mockTime(), 'found the fake timers');
    } finally {
      other.restore();
    }
  });
});
