import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import * as dc from '../../src';
import { intercept, named } from '../../src/entries/intercept';
import { load, withAgent } from '../agent/support/load';
import { expectMisuse } from '../support/checks';
import { REPLACEABLE } from './unusual-targets';

/** A scope that stays open between the steps that it is given, as a concurrent test does between its awaits. */
function openTest() {
  let wake: (step) => void;
  const done = dc.scope(async () => {
    for (;;) {
      const step: any = await new Promise((resolve) => (wake = resolve));
      if (step === undefined) return;
      step();
    }
  });
  return {
    run: async (step) => {
      wake(step);
      await Promise.race([setImmediate(), done]);
    },
    end: () => {
      wake(undefined);
      return done;
    },
  };
}

function world() {
  const legacy = load(`
    function send() { return 'real'; }
    class Pool { run() { return 'real'; } }
    const config = { port: 'real', get state() { return 'real'; }, other() {} };
    module.exports = { send, Pool, config, sendNow: () => send(), poolNow: () => new Pool().run() };
  `);
  const objects = Object.values(REPLACEABLE).map((make) => make());
  const answering = (replace, target) => (answer) => replace(target, { answer: () => answer });
  const stubbing = (replace, target, read) => (answer) => {
    const handle = replace(target);
    dc.when(read).thenReturn(answer);
    return handle;
  };
  const { config } = legacy;
  const places = [
    ...objects.map((object) => ({
      target: object,
      read: () => object.run(),
      ways: [
        answering(dc.mockStatic, object),
        stubbing(dc.spy, object, () => object.run()),
        ...(Object.hasOwn(object, 'run') ? [(answer) => intercept(object, named('run'), () => answer)] : []),
      ],
    })),
    { target: legacy.send, read: legacy.sendNow, ways: [answering(dc.mockStatic, legacy.send)] },
    {
      target: legacy.Pool,
      read: legacy.poolNow,
      ways: [answering(dc.mockConstruction, legacy.Pool), answering(dc.spyConstruction, legacy.Pool)],
    },
    {
      target: config,
      read: () => config.port,
      ways: [stubbing(dc.spy, config, () => config.port), (port) => dc.spyStatic(config, { props: { port } })],
    },
  ];
  const shapeOf = Object.getOwnPropertyDescriptors;
  return { places, shapes: () => [...places.map(({ target }) => shapeOf(target)), shapeOf(legacy.Pool.prototype)] };
}

describe('concurrent tests that replace the same things', () => {
  withAgent(__filename);

  it('each get their own, may end in any order, and leave every target whole', async () => {
    const aStep = fc.tuple(
      fc.constantFrom('replace', 'replace', 'replace', 'restore', 'end'),
      fc.nat(2),
      fc.nat(99),
      fc.nat(5),
    );
    let mostAtOnce = 0;
    const property = fc.asyncProperty(
      fc.array(aStep, { minLength: 6, maxLength: 16 }),
      fc.nat(99),
      async (steps, first) => {
        const { places, shapes } = world();
        const before = shapes();
        const tests = [0, 1, 2].map(() => ({ ...openTest(), handles: new Map() }));
        for (const [action, id, offset, way] of steps) {
          // Two places at a time, so that tests meet.
          const place = places[(first + (offset % 2)) % places.length];
          const { handles, run, end } = tests[id];
          if (action === 'end') {
            await end();
            tests[id] = { ...openTest(), handles: new Map() };
          } else if (handles.has(place)) {
            await run(() => dc.restore(handles.get(place)));
            handles.delete(place);
          } else await run(() => handles.set(place, place.ways[way % place.ways.length](`test ${id}`)));
          mostAtOnce = Math.max(mostAtOnce, tests.filter((test) => test.handles.has(place)).length);
          for (const [index, test] of tests.entries()) {
            const wanted = places.map((one) => (test.handles.has(one) ? `test ${index}` : 'real'));
            await test.run(() => expect(places.map(({ read }) => read())).to.eql(wanted));
          }
        }
        for (const test of tests) await test.end();
        expect([shapes(), places.map(({ read }) => read())]).to.eql([before, places.map(() => 'real')]);
      },
    );
    await fc.assert(property, { seed: Number(process.env.SEED ?? 20261221), numRuns: 60 });
    expect(mostAtOnce).to.equal(3);
  });

  it('each verify their own calls, and may not mock twice', async () => {
    const clock = { now: (_zone?) => 0 };
    const test = (zone) =>
      dc.scope(async () => {
        dc.mockStatic(clock);
        await setImmediate();
        clock.now(zone);
        await setImmediate();
        dc.verifyAll(() => clock.now(zone));
        dc.verifyCalled(clock.now, dc.times(1));
        expect((clock.now as any).mock.calls).to.eql([[zone]]);
        expectMisuse(() => dc.mockStatic(clock), 'already mocked');
      });
    await Promise.all([test('UTC'), test('CET')]);
  });
});
