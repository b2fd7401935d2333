// Where a set-up line is present, each test has its scope, or else the run fails and says so.
import { expect } from 'chai';
import { jestConfig, vitestConfig } from './everywhere/configs';
import { type Files, passed, type Row, Workspace } from './everywhere/workspace';
import { NEWEST } from './verdicts/runners';

const CLOCK = `export function now() { return 'real'; }
export function stamp() { return now(); }`;

const SPEC = `import { strictEqual } from 'node:assert';
import { mockStatic, when } from 'doublecast';
import { now, stamp } from './clock';
const cache = { get: () => 'real' };
it('has the agent', () => { mockStatic(cache); mockStatic(now); when(now()).thenReturn('mocked'); strictEqual(stamp(), 'mocked'); });
it('has a scope', () => { strictEqual(cache.get(), 'real'); });`;

const PLAIN_SPEC = "it('passes', () => {});";
const MOCKING_SPEC = "import { mock } from 'doublecast';\nit('mocks', () => { mock(); });";

type Where = Partial<Row> & { command: string };

function folder(test: Mocha.Context, where: Where, spec = SPEC): Workspace {
  return new Workspace(test, { form: 'ES modules', ...where }).write({ 'a.spec.ts': spec, 'clock.ts': CLOCK });
}

function expectToWork(workspace: Workspace): void {
  const { status, output } = workspace.run();
  expect([status, passed(output)], output).to.eql([0, 2]);
}

function expectToFail(workspace: Workspace, message: string): void {
  const { status, output } = workspace.run();
  expect(status, output).to.be.above(0);
  expect(output).to.include(message);
}

describe('Vitest', () => {
  const under = (config: object, files: Files = {}, where: object = NEWEST): Where => ({
    command: 'vitest run',
    files: { ...vitestConfig(config), ...files },
    ...where,
  });

  it('gives the agent and scopes to a project that shares the server', function () {
    expectToWork(folder(this, under({ projects: [{ extends: true, test: { name: 'unit' } }] })));
  });

  it('gives them without its module runner', function () {
    expectToWork(folder(this, under({ experimental: { viteModuleRunner: false } })));
  });

  for (const [version, config, where] of [
    [5, { fsModuleCache: true }, NEWEST],
    [4, { experimental: { fsModuleCache: true } }, {}],
  ] as const) {
    it(`${version} does not serve from its cache what other settings have made`, function () {
      const workspace = folder(this, under(config, {}, where));
      const settle = (doublecast: object) =>
        workspace.project.write({ 'package.json': JSON.stringify({ type: 'module', doublecast }) });
      settle({ exclude: ['clock.js'] });
      expectToFail(workspace, '1 failed');
      settle({});
      expectToWork(workspace);
    });
  }

  it('fails a test of a project that lacks the plugin, if it makes a double', function () {
    const where = under({ projects: [{ extends: false, test: { name: 'unit', globals: true } }] });
    expectToFail(folder(this, where, MOCKING_SPEC), 'Give this project the plugin');
    expect(folder(this, where, PLAIN_SPEC).run().status).to.equal(0);
  });

  it('fails where the private hooks are ignored', function () {
    const ignore = "import { TestRunner } from 'vitest'; TestRunner.getSuiteHooks = () => undefined;";
    const where = under({ setupFiles: ['./ignore.js'] }, { 'ignore.js': ignore });
    expectToFail(folder(this, where, `describe('a', () => { ${PLAIN_SPEC} });`), 'a test ran outside its scope');
  });
});

describe('Jest', () => {
  const under = (files: Files, command = 'jest'): Where => ({ form: 'CommonJS', command, files });

  it('fails where the command line has replaced the set-up of the scopes', function () {
    const where = under({ ...jestConfig({}), 'mine.js': '' }, 'jest --setupFilesAfterEnv ./mine.js');
    expectToFail(folder(this, where, MOCKING_SPEC), 'this test runs outside a scope');
  });

  it('fails in a project whose own configuration lacks the line', function () {
    const files = { ...jestConfig({ projects: ['<rootDir>/unit.json'] }), 'unit.json': '{}' };
    expectToFail(folder(this, under(files), MOCKING_SPEC), 'Wrap the configuration of this project');
  });

  it('fails where the private events no longer come', function () {
    const deafen = "globalThis[Symbol.for('EVENT_HANDLERS')].splice(1, 1);";
    const files = { ...jestConfig({ setupFilesAfterEnv: ['./deafen.js'] }), 'deafen.js': deafen };
    expectToFail(folder(this, under(files), PLAIN_SPEC), 'a test ran outside its scope');
  });

  it('passes a file that has nothing but tests to do', function () {
    const { status, output } = folder(this, under(jestConfig({})), "it.todo('later');").run();
    expect(status, output).to.equal(0);
  });

  it('works with automock', function () {
    const spec = `import { mock, when } from 'doublecast';
      it('mocks the project', () => { expect(jest.isMockFunction(require('./clock').now)).toBe(true); });
      it('leaves doublecast real', () => { const a = mock(); when(a.b({ c: 1 })).thenReturn(2); expect(a.b({ c: 1 })).toBe(2); });`;
    expectToWork(folder(this, under(jestConfig({ automock: true, transform: {} })), spec));
  });
});

describe('Mocha', () => {
  // Not under Jest 30, whose own AsyncLocalStorage makes them unequal.
  for (const header of ['', "import { mock } from 'doublecast'; before(() => void mock());"]) {
    it(`finds equal promises equal on Node 20, ${header ? 'beside' : 'without'} doubles`, function () {
      const spec = `import { deepStrictEqual } from 'node:assert';
        ${header}
        it('compares', async () => { await 0; deepStrictEqual(Promise.resolve(1), Promise.resolve(1)); });
        it('finds no marks', () => deepStrictEqual({ ...Promise.resolve(1) }, {}));`;
      expectToWork(folder(this, { command: 'mocha --require doublecast/mocha a.spec.js', node: 20 }, spec));
    });
  }

  it('gives a scope to a test that is the first to load doublecast', function () {
    const spec = `import { strictEqual } from 'node:assert';
      const cache = { get: () => 'real' };
      it('mocks', async () => { (await import('doublecast')).mockStatic(cache); strictEqual(cache.get(), undefined); });
      it('finds it undone', () => strictEqual(cache.get(), 'real'));`;
    expectToWork(folder(this, { command: 'mocha --require doublecast/mocha a.spec.js' }, spec));
  });

  for (const [way, command] of Object.entries({
    "by Node's --require": 'mocha --node-option require=doublecast/mocha a.spec.js',
    'for another runner': 'mocha --require doublecast/node-test a.spec.js',
  })) {
    it(`fails where the set-up is loaded ${way}`, function () {
      expectToFail(folder(this, { command }, PLAIN_SPEC), 'the tests ran outside its scopes');
    });
  }

  it('fails where its tests get round the private method', function () {
    const files = {
      'round.cjs': "const { Runnable, Test } = require('mocha'); Test.prototype.run = Runnable.prototype.run;",
    };
    const command = 'mocha --require ./round.cjs --require doublecast/mocha a.spec.js';
    expectToFail(folder(this, { command, files }, PLAIN_SPEC), 'a test ran outside its scope');
  });
});

describe('node:test', () => {
  it('fails where its tests are no longer async resources', function () {
    const deafen = `const hooks = require('node:async_hooks'), { createHook } = hooks;
      hooks.createHook = (on) => createHook({ ...on, init: (id, type, ...rest) => on.init(id, type + '2', ...rest) });`;
    const files = { 'deafen.cjs': deafen };
    const command = 'node --require ./deafen.cjs --import doublecast/node-test --test a.spec.js';
    expectToFail(folder(this, { command, files, node: 24 }, PLAIN_SPEC), 'does not know the test runner');
  });

  const LIBRARY = `export function used() { return [new Date(0), new Date(1), new Map([[String(1), new Date(2)]])]; }
export function unused() {
  const one = 1;
  return one + one;
}`;

  for (const [node, entry, flags] of [
    [20, 'node-test', ''],
    [24, 'register', ''],
    [24, 'node-test', '--test --test-isolation=none'],
    [26, 'node-test', '--test --test-isolation=none'],
    [26, 'node-test', '--test'],
  ] as const) {
    it(`reports the same coverage with doublecast/${entry}: Node ${node} ${flags}`, function () {
      const spec = "import { it } from 'node:test';\nimport { used } from './clock';\nit('uses', () => { used(); });";
      const workspace = new Workspace(this, { form: 'ES modules', node }).write({
        'a.spec.ts': spec,
        'clock.ts': LIBRARY,
      });
      const row = (setUp: string) =>
        /clock\.js.*/.exec(workspace.run(`node ${setUp} --experimental-test-coverage ${flags} a.spec.js`).output)?.[0];
      expect(row(`--import doublecast/${entry}`))
        .to.equal(row(''))
        .and.to.include('50.00');
    });
  }
});
