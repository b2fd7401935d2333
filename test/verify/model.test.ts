import { expect } from 'chai';
import fc from 'fast-check';
import * as dc from '../../src';
import { check } from '../support/property';
import { Pool } from '../support/subjects';
import { blockHolds, picks, stepFrom } from './model';

const upTo = (max) => fc.integer({ min: 0, max });
const ARGUMENTS = [
  { written: () => 0, accepts: (n) => n === 0 },
  { written: () => 1, accepts: (n) => n === 1 },
  { written: () => dc.any(), accepts: () => true },
  { written: () => dc.gt(0), accepts: (n) => n > 0 },
  { written: () => dc.not(1), accepts: (n) => n !== 1 },
];
const COUNTS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [1, 2],
  [0, Infinity],
  [1, Infinity],
  [2, Infinity],
];
const VERIFIERS = [
  { verifier: dc.verifyInAnyOrder, ordered: false, full: false },
  { verifier: dc.verifyAll, ordered: false, full: true },
  { verifier: dc.verifyInOrder, ordered: true, full: false },
  { verifier: dc.verifyAllInOrder, ordered: true, full: true },
];

const mostly = (usual, other) => fc.oneof({ weight: 3, arbitrary: usual }, other);
const aCall = fc.record({ on: mostly(fc.constant(0), upTo(1)), value: upTo(2) });
const aCount = fc.constantFrom(...COUNTS);
const aLine = (count) =>
  fc.record({ on: mostly(fc.constant(0), upTo(1)), argument: fc.constantFrom(...ARGUMENTS), count });
const someCalls = fc.array(aCall, { maxLength: 6 });

const modeOf = ([min, max]) => (max === Infinity ? dc.atLeast(min) : dc.between(min, max));

function modelOf({ on, argument, count }) {
  const [min, max] = count ?? [1, 1];
  return { matches: (call) => call.on === on && argument.accepts(call.value), min, max, counted: count !== null };
}

function play(calls) {
  const doubles = [dc.mock<any>(), dc.mock<any>()];
  for (const double of doubles) dc.when(double.send(2)).thenReturn(true);
  for (const { on, value } of calls) doubles[on].send(value);
  return doubles;
}

function passes(verification) {
  try {
    verification();
    return true;
  } catch (error) {
    if (!(error instanceof dc.VerificationError)) throw error;
    return false;
  }
}

/** A model that only ever saw one verdict would prove nothing. */
function checkBothVerdicts(runs, arbitraries, verdictsOf) {
  const seen = { true: 0, false: 0 };
  const agree = (...values) =>
    dc.scope(() => {
      dc.configure({ locations: false });
      const [actual, model] = verdictsOf(...values);
      expect(actual).to.equal(model);
      seen[String(model)]++;
    });
  check(runs, (fc.property as any)(...arbitraries, agree));
  expect(Math.min(seen.true, seen.false), JSON.stringify(seen)).to.be.above((seen.true + seen.false) / 50);
}

describe('against a brute-force model', () => {
  it('verify and verifyNoMoreInteractions', () => {
    checkBothVerdicts(500, [someCalls, fc.array(aLine(aCount), { maxLength: 4 })], (calls, lines) => {
      const doubles = play(calls);
      const verified = new Set();
      for (const line of lines) {
        const { matches, min, max } = modelOf(line);
        const matching = calls.flatMap((call, at) => (matches(call) ? at : []));
        const holds = matching.length >= min && matching.length <= max;
        expect(passes(() => dc.verify(doubles[line.on], modeOf(line.count)).send(line.argument.written()))).to.equal(
          holds,
        );
        if (holds) for (const at of matching) verified.add(at);
      }
      return [passes(() => dc.verifyNoMoreInteractions(...doubles)), verified.size === calls.length];
    });
  });

  it('inOrder', () => {
    checkBothVerdicts(
      800,
      [someCalls, fc.array(fc.tuple(aLine(aCount), fc.boolean()), { maxLength: 4 })],
      (calls, steps) => {
        const doubles = play(calls);
        const order = dc.inOrder(...doubles);
        let position = 0;
        for (const [line, wantsCalls] of steps) {
          const isCalls = wantsCalls && line.count[0] > 0;
          const next = stepFrom(position, { ...modelOf(line), isCalls }, calls);
          const mode = isCalls ? dc.calls(line.count[0]) : modeOf(line.count);
          expect(passes(() => order.verify(doubles[line.on], mode).send(line.argument.written()))).to.equal(next >= 0);
          position = Math.max(position, next);
        }
        return [passes(() => order.verifyNoMoreInteractions()), position === calls.length];
      },
    );
  });

  for (const { verifier, ordered, full } of VERIFIERS) {
    it(verifier.name, () => {
      const someLines = fc.array(aLine(fc.option(aCount, { freq: 2 })), { minLength: 1, maxLength: 4 });
      checkBothVerdicts(1500, [someCalls, someLines, fc.boolean()], (calls, lines, ignoresStubs) => {
        const doubles = play(calls);
        const block = () => {
          for (const { on, argument, count } of lines) {
            (count ? dc.verify(doubles[on], modeOf(count)) : doubles[on]).send(argument.written());
          }
        };
        const isCovered = ({ on, value }) => (ignoresStubs ? value !== 2 : lines.some((line) => line.on === on));
        const modelCalls = calls.map((call) => ({ ...call, required: full && isCovered(call) }));
        const also = ignoresStubs ? [dc.ignoreStubs(...doubles)] : [];
        return [passes(() => (verifier as any)(block, ...also)), blockHolds(lines.map(modelOf), modelCalls, ordered)];
      });
    });

    it(`${verifier.name} with new`, () => {
      // An event makes an instance, or calls one with a number or with another instance.
      const anEvent = fc.record({
        isNew: fc.boolean(),
        on: upTo(2),
        value: upTo(1),
        peer: fc.option(upTo(2), { freq: 2 }),
      });
      const aScript = fc.array(anEvent, { minLength: 1, maxLength: 6 }).map(resolved);
      const aChange = fc.record({ swap: upTo(8), drop: upTo(16), shift: upTo(2) });
      checkBothVerdicts(600, [aScript, aChange], (events, change) => {
        const db = { Pool };
        dc.mockConstruction(db, 'Pool');
        const perform = (script) => {
          const pools = [];
          for (const { isNew, on, value, peer } of script) {
            if (isNew) pools.push(new db.Pool(value));
            else pools[on].query(peer === null ? value : pools[peer]);
          }
        };
        perform(events);
        const lines = changed(events, change);
        const calls = events.map((event) => ({ ...event, required: full }));
        const instances = events.filter(({ isNew }) => isNew).map(({ on }) => on);
        const holds = picks(instances, lines.filter(({ isNew }) => isNew).length).some((binding) =>
          blockHolds(
            lines.map((line) => boundLine(line, binding)),
            calls,
            ordered,
          ),
        );
        return [passes(() => verifier(() => perform(lines))), holds];
      });
    });
  }
});

/** Makes every event refer to instances that exist by then. */
function resolved(events) {
  let made = 0;
  return events.map(({ isNew, on, value, peer }) => {
    if (isNew || made === 0) return { isNew: true, on: made++, value, peer: null };
    return { isNew, on: on % made, value, peer: peer === null ? null : peer % made };
  });
}

/** A block that is near what happened, so that both verdicts are common. */
function changed(events, { swap, drop, shift }) {
  const lines = events.map((event) => ({
    ...event,
    on: event.on + shift,
    peer: event.peer === null ? null : event.peer + shift,
  }));
  if (swap + 1 < lines.length) lines.splice(swap, 2, lines[swap + 1], lines[swap]);
  if (lines.length > 1) lines.splice(drop, 1);
  return resolved(lines);
}

function boundLine({ isNew, on, value, peer }, binding) {
  const hasArgument = (call) =>
    peer === null ? call.peer === null && call.value === value : call.peer === binding[peer];
  const matches = (call) => call.isNew === isNew && call.on === binding[on] && hasArgument(call);
  return {
    matches,
    counts: isNew ? (call) => call.isNew && hasArgument(call) : matches,
    min: 1,
    max: 1,
    counted: false,
  };
}
