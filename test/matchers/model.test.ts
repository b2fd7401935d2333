import { expect } from 'chai';
import { expect as jestExpect } from 'expect';
import fc from 'fast-check';
import { any, anyArgs, anyNumber, argsThat, eachArg, optional, scope } from '../../src';
import { accepts } from '../support/checks';
import { check } from '../support/property';

const ABSENT = Symbol('absent');
const SINGLES = [
  { written: () => 1, holds: (value) => value === 1 },
  { written: () => undefined, holds: (value) => value === undefined || value === ABSENT },
  { written: () => any(), holds: (value) => value !== ABSENT },
  { written: () => anyNumber(), holds: (value) => typeof value === 'number' },
  { written: () => optional(2), holds: (value) => value === 2 || value === undefined || value === ABSENT },
];
const RUNS = [
  { written: () => anyArgs(), holds: () => true },
  { written: () => eachArg(anyNumber()), holds: (run) => run.every((value) => typeof value === 'number') },
  { written: () => argsThat((run) => run.length === 2), holds: (run) => run.length === 2 },
];

/** Tries every split. Once an argument is absent, none is left for what follows. */
function naiveMatch(parts, args) {
  if (parts.length === 0) return args.length === 0;
  const [part, ...rest] = parts;
  if (!RUNS.includes(part)) return part.holds(args.length > 0 ? args[0] : ABSENT) && naiveMatch(rest, args.slice(1));
  return [...args.keys(), args.length].some(
    (end) => part.holds(args.slice(0, end)) && naiveMatch(rest, args.slice(end)),
  );
}

const matchesSomeReading = (parts, args) =>
  naiveMatch(parts, args) ||
  (args.length > 0 && args.at(-1) === undefined && matchesSomeReading(parts, args.slice(0, -1)));

describe('arguments against a naive matcher', () => {
  it('agree for any mix of fixed matchers and one run', () => {
    const singles = fc.array(fc.constantFrom(...SINGLES), { maxLength: 2 });
    const someArgs = fc.array(fc.constantFrom<unknown>(1, 2, 'a', undefined), { maxLength: 5 });
    const seen = new Set();
    const agree = (head, run, tail, args) => {
      const parts = [...head, ...run, ...tail];
      const written = parts.flatMap((part) => (RUNS.includes(part) ? [...part.written()] : [part.written()]));
      const verdict = matchesSomeReading(parts, args);
      seen.add(verdict);
      expect(scope(() => accepts(written, args))).to.equal(verdict);
    };
    check(3000, fc.property(singles, fc.array(fc.constantFrom(...RUNS), { maxLength: 1 }), singles, someArgs, agree));
    expect(seen.size).to.equal(2);
  });
});

describe("equality against Jest's toEqual", () => {
  const values = fc.letrec((again) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom<unknown>(0, -0, 1, Number.NaN, 1n, '', 'a', true, null, undefined),
      fc.nat(1).map((time) => new Date(time)),
      fc.constantFrom('a', 'b').map((source) => new RegExp(source)),
      fc.constantFrom('a', 'b').map((message) => new Error(message)),
      fc.uint8Array({ maxLength: 1, max: 1 }),
      fc.array(again('value'), { maxLength: 2 }),
      fc.sparseArray(again('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('a', 'b'), again('value')),
      fc.array(again('value'), { maxLength: 2 }).map((items) => new Set(items)),
      fc.array(fc.tuple(again('value'), again('value')), { maxLength: 2 }).map((entries) => new Map(entries)),
    ),
  })).value;

  function jestSays(expected, actual) {
    try {
      jestExpect(actual).toEqual(expected);
      return true;
    } catch {
      return false;
    }
  }

  it('agrees on data, where none of the stated differences applies', () => {
    const seen = new Set();
    const agree = ([one, other]) => {
      const verdict = jestSays({ value: one }, { value: other });
      seen.add(verdict);
      expect(scope(() => accepts([{ value: one }], [{ value: other }]))).to.equal(verdict);
    };
    check(2000, fc.property(fc.oneof(fc.tuple(values, values), fc.clone(values, 2)), agree));
    expect(seen.size).to.equal(2);
  });
});
