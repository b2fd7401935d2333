// Runs the code in the rows of a guide, on the other library and on doublecast. It is JavaScript, as Jest loads it too.
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');

const AsyncFunction = (async () => {}).constructor;
const codeIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code);

/** Each piece of code in the first column of the tables for `library`, with its counterpart in the second. */
function pairsIn(markdown, library) {
  const tables = markdown.split('\n\n').filter((block) => block.startsWith(`| ${library} | doublecast |`));
  const rows = tables.flatMap((table) => table.trim().split('\n').slice(2));
  return rows.flatMap((row) => {
    const [, left, right] = row.split('|');
    const [theirs, ours] = [codeIn(left), codeIn(right.trim() === 'The same' ? left : right)];
    assert.ok(theirs.length > 0 && theirs.length === ours.length, `The two sides of this row do not pair up: ${row}`);
    return theirs.map((code, index) => [code, ours[index]]);
  });
}

/** What the code of any guide may name. */
function subjects() {
  class User {
    id = 1;
  }
  class Repo {
    f() {
      return 'real';
    }
    g() {}
    get size() {
      return 0;
    }
  }
  const Api = class {
    static open = () => 'real';
    close() {}
  };
  const failure = (code) => Object.assign(new Error('failed'), { code });
  const object = { port: 1, f: () => 'real', g: () => 'real' };
  const values = { a: 'a', b: 'b', user: { id: 1 }, error: failure(1), fn: (n) => n * 2, isEven: (n) => n % 2 === 0 };
  return { ...values, User, Repo, Api, failure, object, real: new Repo(), assert, equal: assert.deepEqual };
}

function ourNames(doublecast, { Repo }) {
  const { mock, mockFn, when, whenCalled, verify, times } = doublecast;
  const m = mock(Repo);
  function argument(wanted, ...actual) {
    m.f(...actual);
    verify(m).f(wanted);
  }
  const calledTimes = (count) => verify(m, times(count)).f(1);
  const callsOf = (double) => double.mock.calls.length;
  const stubbing = () => whenCalled(m.f);
  const giving = (value, ...args) => when(() => m.f(...args)).thenReturn(value);
  return { ...doublecast, m, i: m, stub: mockFn(), argument, calledTimes, callsOf, stubbing, giving };
}

async function verdictOf(code, names) {
  try {
    await new AsyncFunction(...Object.keys(names), `{ ${code} }`)(...Object.values(names));
    return 'passes';
  } catch (error) {
    // Anything else is a mistake in the row or its trial, and no verdict.
    if (/^(Misuse|Reference|Syntax|Type)Error$/.test(error.name)) throw error;
    return 'fails';
  }
}

/**
 * Declares a test for each pair. A trial is a program, then an input that passes, one that fails, and any others.
 * In the program, ROW stands for the code of the row and IN for the input. `theirs` gives the other library's names.
 */
function testGuide({ it, doublecast, markdown, library, trials, theirs }) {
  const pairs = pairsIn(markdown, library);
  const equality = markdown.includes("`configure({ equality: 'strict' })`") ? 'strict' : 'default';

  it(`has a trial for each row for ${library}`, () => {
    assert.deepEqual(pairs.map(([code]) => code).sort(), Object.keys(trials).sort());
  });

  for (const pair of pairs) {
    it(pair.join('  ->  '), async () => {
      const [program, ...inputs] = trials[pair[0]];
      const verdicts = [{}, {}];
      for (const [side, namesFor] of [theirs, (common) => ourNames(doublecast, common)].entries()) {
        for (const input of inputs) {
          const code = program.replace(/ROW|IN/g, (word) => (word === 'ROW' ? pair[side] : input));
          verdicts[side][input] = await doublecast.scope(async () => {
            doublecast.configure({ equality });
            const common = subjects();
            const { cleanUp, ...names } = namesFor(common);
            return verdictOf(code, { ...common, ...names }).finally(cleanUp);
          });
        }
      }
      assert.deepEqual([verdicts[0][inputs[0]], verdicts[0][inputs[1]]], ['passes', 'fails']);
      assert.deepEqual(verdicts[1], verdicts[0]);
    });
  }
}

/** The arguments that every matcher is tried on, beside its own. */
const ARGUMENTS = ['undefined', 'null', '1', "'a'", 'user', '{ id: 1 }', '{}', '[1]', 'new User()', 'fn'];

/** Trials for the code that each side's `argument(wanted, ...actual)` takes. */
function argumentTrials(inputsByCode) {
  const trial = ([code, inputs]) => [code, ['argument(ROW, IN)', ...new Set([...inputs, ...ARGUMENTS])]];
  return Object.fromEntries(Object.entries(inputsByCode).map(trial));
}

/** Trials for the answers that each side's `stubbing()` takes. `i` is the object that the code under test would get. */
const ANSWER_TRIALS = {
  resolving: ['stubbing().ROW; equal(await i.f(1).then((value) => [value]), [IN])', 'a', 'undefined'],
  resolvingNothing: ['stubbing().ROW; equal(await i.f(1).then((value) => [value]), [IN])', 'undefined', 'null'],
  rejecting: ['stubbing().ROW; await assert.rejects(i.f(1), { code: IN })', '1', '2'],
  throwing: ['stubbing().ROW; assert.throws(() => i.f(1), { code: IN })', '1', '2'],
  calling: ['stubbing().ROW; equal(i.f(1), IN)', '2', '1'],
};

/** A trial for a check, after calls of `f` with each list of arguments in the input. */
const afterCalls = (...inputs) => ['for (const args of IN) i.f(...args); ROW', ...inputs];

/** A page of the installed package. */
const installedGuide = (name) =>
  readFileSync(join(require.resolve('doublecast/package.json'), '../docs', name), 'utf8');

module.exports = { ANSWER_TRIALS, afterCalls, argumentTrials, installedGuide, testGuide };
