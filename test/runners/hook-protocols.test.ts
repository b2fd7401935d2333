// The adapters that work through a runner's hooks, driven as those runners drive them. test/e2e has the real ones.
import { expect } from 'chai';
import { configure, mock, mockStatic, never, verify, when } from '../../src';
import { setUpBun } from '../../src/runners/declared/bun';
import { setUpDeno } from '../../src/runners/declared/deno';
import { setUpJasmine } from '../../src/runners/declared/jasmine';
import { FileScope } from '../../src/runners/test-scope';
import { wrapByPlainHooks } from '../../src/runners/vitest/plain-hooks';
import { rootScope } from '../../src/scope/context';
import { expectMisuse, rejectionOf } from '../support/checks';

const clock = { now: () => -1 };

function mockAndLeaveUnfinished() {
  mockStatic(clock);
  verify(mock());
}

function unusedStub() {
  configure({ strictness: 'strict-stubs' });
  when(mock<any>().find(1)).thenReturn('ann');
}

/** Functions that keep what is declared through them, by name. */
function declaring(...names: string[]) {
  const declared: Record<string, any[]> = Object.fromEntries(names.map((name) => [name, []]));
  const functions = names.map((name) => [name, (...args) => void declared[name].push(args.at(-1))]);
  return { declared, runner: Object.fromEntries(functions) };
}

const SUITE_WORDS = ['describe', 'fdescribe', 'xdescribe', 'it', 'fit', 'xit', 'test', 'xtest'];
const HOOKS = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach', 'aroundAll', 'aroundEach'];

describe('the adapter for', () => {
  afterEach(() => void rootScope.delegate?.undo());

  it('Jasmine checks and undoes a spec and a suite, and counts a verification', () => {
    const { declared, runner } = declaring(...SUITE_WORDS, ...HOOKS);
    let expectations = 0;
    runner.expect = () => ({ nothing: () => expectations++ });
    runner.jasmine = { addCustomEqualityTester() {}, getEnv: () => ({ configuration: () => ({}) }) };
    setUpJasmine(runner, false);
    runner.describe('suite', () => {
      runner.beforeAll(unusedStub);
      runner.it('spec', (done) => done(void [verify(mock<any>(), never()).save(), mockAndLeaveUnfinished()]));
    });
    declared.describe[0]();
    for (const fn of [...declared.beforeAll, ...declared.beforeEach, ...declared.it]) fn(() => {});

    expect(declared.afterEach[0]).to.throw('names no call');
    expect([clock.now(), expectations]).to.eql([-1, 1]);
    expect(declared.afterAll[1]).to.throw('was never used');
  });

  it('Deno checks and undoes a step and a test', async () => {
    const { declared, runner } = declaring('test', ...HOOKS);
    const deno = { test: Object.assign(runner.test, runner) };
    setUpDeno(deno);
    deno.test('test', async ({ step }) => {
      expect((await rejectionOf(step({ fn: mockAndLeaveUnfinished }))).message).to.include('names no call');
      mockAndLeaveUnfinished();
    });
    declared.beforeEach[0]();
    await declared.test[0]({ step: ({ fn }) => fn({}) });

    expect(declared.afterEach[0]).to.throw('names no call');
    expect(clock.now()).to.equal(-1);
  });

  it('Bun checks and undoes a test and a suite', async () => {
    const { declared, runner } = declaring(...SUITE_WORDS, ...HOOKS);
    setUpBun(runner, () => 'a.test.ts');
    runner.describe('suite', () => runner.it('test', () => {}));
    declared.describe[0]();
    const task = { suite: {}, result: { state: 'pass' } };
    let ofTest: Error;
    async function runSuite() {
      unusedStub();
      ofTest = await rejectionOf(declared.aroundEach[0](async () => mockAndLeaveUnfinished(), { task }));
    }
    const [aroundFile, aroundSuite] = declared.aroundAll;
    const ofSuite = await rejectionOf(aroundFile(() => aroundSuite(runSuite, {}, task.suite), {}, {}));

    expect(ofTest.message).to.include('names no call');
    expect(ofSuite.message).to.include('was never used');
    expect(clock.now()).to.equal(-1);
  });

  it('Vitest 3.2 checks and undoes a test and a suite', async () => {
    const hooksWith = (beforeAll = []) => ({ beforeAll, afterAll: [], beforeEach: [], afterEach: [] });
    const task: any = { type: 'test', fn: mockAndLeaveUnfinished, result: { state: 'pass' } };
    const suite = { type: 'suite', tasks: [task], hooks: hooksWith([unusedStub]) };
    const file = { tasks: [suite], hooks: hooksWith() };
    task.suite = suite;
    const suites: any = {
      getCurrentSuite: () => ({ on: (name, hook) => file.hooks[name].push(hook) }),
      getHooks: ({ hooks }) => hooks,
      getFn: ({ fn }) => fn,
      setFn: (test, fn) => Object.assign(test, { fn }),
    };
    wrapByPlainHooks(suites, new FileScope(), 'stack');
    const finishers = [];
    file.hooks.beforeAll[0](file);
    for (const hook of suite.hooks.beforeAll) await hook(suite);
    file.hooks.beforeEach[0]({ task, onTestFinished: (finish) => finishers.push(finish) });
    await task.fn();

    expect(finishers[0]).to.throw('names no call');
    expect(clock.now()).to.equal(-1);
    expect((await rejectionOf(suite.hooks.afterAll[0](suite))).message).to.include('was never used');
  });

  it('each refuses a runner without its hooks', () => {
    expectMisuse(() => setUpJasmine({}, false), 'jasmine --require=doublecast/jasmine');
    expectMisuse(() => setUpBun({} as never, () => ''), 'Update Bun');
    expectMisuse(() => setUpDeno({ test() {} }), 'Update Deno');
  });
});
