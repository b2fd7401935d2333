// The adapters for Jest and Vitest, driven as those runners drive them. test/e2e has the real ones.
import { expect } from 'chai';
import { configure, mock, mockStatic, never, verify, when } from '../../src';
import { setUpVitestFile } from '../../src/entries/vitest-scopes';
import { setUpJestFile } from '../../src/runners/jest/set-up';
import { rootScope } from '../../src/scope/context';
import { Repo } from '../e2e/verdicts/subjects';
import { expectMisuse, rejectionOf } from '../support/checks';

const clock = { now: () => -1 };
const unfinished = () => void verify(mock(Repo));

function unusedStub() {
  configure({ strictness: 'strict-stubs' });
  when(mock(Repo).find(1)).thenReturn('ann');
}

function fakeExpect() {
  const state = { assertionCalls: 0 };
  const setState = (changes) => Object.assign(state, changes);
  return { getState: () => state, setState, addEqualityTesters() {}, addSnapshotSerializer() {} };
}

const jestGlobals = () => ({ expect: fakeExpect(), afterAll() {} });
const closeFile = () => void rootScope.delegate?.undo();

for (const version of [29, 30]) {
  describe(`the adapter for Jest ${version}`, () => {
    afterEach(closeFile);

    /** Runs a file with one `describe`. Gives the errors of each test, and last those of the file. */
    function run(hooks: Record<string, () => void>, ...bodies: ((() => void) | 'skip')[]): string[] {
      const root: any = { type: 'describeBlock', hooks: [] };
      const block: any = { ...root, parent: root, hooks: Object.entries(hooks).map(([type, fn]) => ({ type, fn })) };
      block.children = bodies.map((fn) => ({ type: 'test', parent: block, fn: fn === 'skip' ? null : fn, errors: [] }));
      root.children = [block];
      const state: any = { rootDescribeBlock: root, unhandledErrors: [] };
      const handlers = [];
      const realm = version === 30 ? { [Symbol.for('EVENT_HANDLERS')]: handlers } : {};
      setUpJestFile({ ...realm, [Symbol('JEST_STATE_SYMBOL')]: state }, jestGlobals());

      const emit = (name: string, more = {}) => handlers[0]?.({ name, ...more }, state);
      const runHooks = (of, wanted: string) => of.hooks.map(({ type, fn }) => type === wanted && fn());
      state.hasStarted = true;
      emit('run_start');
      emit('run_describe_start', { describeBlock: block });
      runHooks(block, 'beforeAll');
      for (const test of block.children) {
        state.currentlyRunningTest = test;
        if (test.fn) [runHooks(block, 'beforeEach'), test.fn()];
        test.status = test.fn ? 'done' : 'skip';
        emit(`test_${test.status}`, { test });
      }
      runHooks(block, 'afterAll');
      emit('run_describe_finish', { describeBlock: block });
      runHooks(root, 'afterAll');
      emit('run_finish');
      return [...block.children.map(({ errors }) => errors), state.unhandledErrors].map(String);
    }

    it('checks and undoes each test with its beforeEach', () => {
      const errors = run({ beforeEach: () => mockStatic(clock) }, unfinished, () => verify(clock, never()).now());
      expect(errors.map((error) => error.includes('names no call'))).to.eql([true, false, false]);
      expect(clock.now()).to.equal(-1);
    });

    it('checks a suite, unless a test of it was skipped', () => {
      expect(run({ beforeAll: unusedStub }, () => {})[1]).to.include('was never used');
      expect(run({ beforeAll: unusedStub }, () => {}, 'skip')).to.eql(['', '', '']);
    });

    it('undoes a file that never ran when the next one comes', () => {
      setUpJestFile({ [Symbol.for('EVENT_HANDLERS')]: [] }, jestGlobals());
      mockStatic(clock);
      run({}, () => expect(clock.now()).to.equal(-1));
    });

    it('refuses another test runner than jest-circus', () => {
      expectMisuse(() => setUpJestFile({}, jestGlobals()), 'jest-circus');
    });
  });
}

describe('the adapter for Vitest', () => {
  afterEach(closeFile);
  const globalExpect = fakeExpect();

  /** Runs a file with one `describe` and one test. */
  function run(beforeAll: () => void, body: () => void, state = 'pass', context = {}) {
    const suite: any = { type: 'suite' };
    const task = { type: 'test', suite, result: { state } };
    suite.tasks = [task];
    const [hooks, aroundAll]: any[] = [{}, []];
    const collector = { on: (name, hook) => Object.assign(hooks, { [name]: hook }) };
    const TestRunner: any = { getCurrentSuite: () => collector, getSuiteHooks: () => ({ aroundAll }) };
    setUpVitestFile({ expect: globalExpect, beforeEach() {}, TestRunner });
    const runSuite = async () => [beforeAll(), await hooks.aroundEach(async () => body(), { task, ...context })];
    return hooks.aroundAll(() => aroundAll[0](runSuite), { tasks: [suite] });
  }
  const nothing = () => {};

  it('checks a test that passed, and no other', async () => {
    await run(nothing, unfinished, 'fail');
    await run(nothing, unfinished, 'skip');
    expect((await rejectionOf(run(nothing, unfinished))).message).to.include('names no call');
  });

  it('checks a suite, unless a test of it was skipped', async () => {
    await run(unusedStub, nothing, 'skip');
    expect((await rejectionOf(run(unusedStub, nothing))).message).to.include('was never used');
  });

  it('counts a verification for the expect that the test uses', async () => {
    const [local, verifying] = [fakeExpect(), () => verify(mock(Repo), never()).save('')];
    globalExpect.setState({ assertionCalls: 0 });
    await run(nothing, verifying, 'pass', { _local: true, expect: local });
    await run(nothing, verifying);
    expect([local, globalExpect].map((counter) => counter.getState().assertionCalls)).to.eql([1, 1]);
  });

  it('refuses a Vitest that offers no way to wrap a test', () => {
    expectMisuse(() => setUpVitestFile({ expect: globalExpect, beforeEach() {} }), 'Vitest 3.2 or later');
  });
});
