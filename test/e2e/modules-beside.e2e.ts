// loadFresh and mockModule beside what each runner brings: its own module mocks, aliases, set-up files and coverage.
import { expect } from 'chai';
import type { Context } from 'mocha';
import { ES2022, jestConfig, tsconfig, vitestConfig } from './everywhere/configs';
import { type Files, passed, type Row } from './everywhere/workspace';
import { fixtures, moduleWorkspace } from './modules/workspace';

const MOCHA = 'mocha --require doublecast/mocha';
const NODE_TEST = 'node --import doublecast/node-test --test';
const JEST_ESM = { NODE_OPTIONS: '--experimental-vm-modules' };
const HEADER = `import assert from 'node:assert/strict';
import { loadFresh, mockModule, when } from 'doublecast';
`;

const modules = Object.fromEntries(Object.entries(fixtures()).filter(([name]) => !name.includes('.spec.')));

function run(test: Context, row: Omit<Row, 'title'>, specs: Files) {
  const withHeaders = Object.entries(specs).map(([name, text]) => [name, HEADER + text]);
  return moduleWorkspace(test, { ...row, title: '' }, { ...modules, ...Object.fromEntries(withHeaders) }).run();
}

function expectToPass(test: Context, row: Omit<Row, 'title'>, specs: Files, count: number): string {
  const { status, output } = run(test, row, specs);
  expect(status, output).to.equal(0);
  expect(passed(output), output).to.equal(count);
  return output;
}

const BY_ALIAS = `import { check } from './monitor';
mockModule('@app/alerts');
it('mocks by an alias', async () => {
  when(mockModule('./alerts').alert()).thenReturn('mocked');
  assert.equal(check(), 'mocked');
});`;

const MOCKS_MAIL = `import { check } from './monitor';
const mail = mockModule('mail-client');
it('has the mock', () => {
  when(mail.send('ann')).thenReturn('mocked');
  assert.equal(check(), 'mocked');
});`;

const HAS_REAL_MAIL = `import { check } from './monitor';
it('has the real module', () => assert.equal(check(), 'really sent to ann'));`;

const TAKING_TURNS = {
  'a.spec.ts': HAS_REAL_MAIL,
  'b.spec.ts': MOCKS_MAIL,
  'c.spec.ts': MOCKS_MAIL.replace('has', 'also has'),
  'd.spec.ts': HAS_REAL_MAIL.replace('has', 'still has'),
};

describe('mocked and fresh modules', () => {
  for (const toolchain of ['main', 'other-majors']) {
    it(`work beside jest.mock, resetModules and isolateModules, with the toolchain ${toolchain}`, function () {
      const spec = `jest.mock('./leaf', () => ({ token: 'of jest' }));
        jest.mock('./kept');
        const mail = mockModule('mail-client');
        it('gives a copy the mocks of Jest', () => {
          const { tokens } = loadFresh(() => import('./app'));
          assert.equal(tokens.ofLeaf, 'of jest');
          assert.equal(tokens.ofKept, jest.requireMock('./kept').token);
        });
        it('keeps its mock through a reset and in isolation', () => {
          when(mail.send('ann')).thenReturn('mocked');
          const before = import('./alerts');
          let isolated;
          jest.isolateModules(() => { isolated = import('./alerts'); });
          assert.equal(import('./alerts'), before);
          jest.resetModules();
          const copies = [before, isolated, import('./alerts')];
          assert.equal(new Set(copies).size, 3);
          for (const { alert } of copies) assert.equal(alert(), 'mocked');
          assert.equal(jest.requireActual('mail-client').send('ann'), 'really sent to ann');
        });`;
      const files = jestConfig({ moduleNameMapper: { '^@app/(.*)$': '<rootDir>/$1' } });
      const row = { form: 'CommonJS', command: 'jest --runInBand', files, toolchain } as const;
      expectToPass(this, row, { 'own.spec.ts': spec, 'alias.spec.ts': BY_ALIAS }, 3);
    });
  }

  it('work beside jest.unstable_mockModule, where Jest links a graph at once', function () {
    const spec = `import { jest } from '@jest/globals';
      jest.unstable_mockModule('./leaf', () => ({ token: 'of jest' }));
      it('gives a copy the mocks of Jest', async () => {
        assert.equal((await loadFresh(() => import('./app'))).tokens.ofLeaf, 'of jest');
      });`;
    const row = {
      form: 'ES modules',
      command: 'jest --runInBand',
      files: jestConfig({ transform: {} }),
      env: JEST_ESM,
      node: 24,
    } as const;
    expectToPass(this, row, { 'own.spec.ts': spec, 'mail.spec.ts': MOCKS_MAIL }, 2);
  });

  it('work beside vi.mock and vi.resetModules', function () {
    const spec = `import { vi } from 'vitest';
      import { alert } from './alerts';
      vi.mock('./leaf', () => ({ token: 'of vitest' }));
      const mail = mockModule('mail-client');
      it('gives a copy the mocks of Vitest', async () => {
        assert.equal((await loadFresh(() => import('./app'))).tokens.ofLeaf, 'of vitest');
      });
      it('meets a vi.doMock of a module that was copied before', async () => {
        await loadFresh(() => import('./app'));
        vi.doMock('./kept', () => ({ token: 'late' }));
        assert.equal((await loadFresh(() => import('./app'))).tokens.ofKept, 'late');
      });
      it('keeps its mock through a reset', async () => {
        when(mail.send('ann')).thenReturn('mocked');
        vi.resetModules();
        const again = await import('./alerts');
        assert.notEqual(again.alert, alert);
        assert.deepEqual([alert(), again.alert()], ['mocked', 'mocked']);
      });`;
    const files = vitestConfig({}, { resolve: { alias: { '@app': '' } } });
    expectToPass(
      this,
      { form: 'TypeScript', command: 'vitest run', files },
      { 'own.spec.ts': spec, 'alias.spec.ts': BY_ALIAS },
      4,
    );
  });

  it("resolve tsconfig's paths under tsx", function () {
    const files = tsconfig(ES2022, { paths: { '@app/*': ['./*'] } });
    expectToPass(
      this,
      { form: 'TypeScript', command: `${MOCHA} --require tsx "*.spec.ts"`, files },
      { 'alias.spec.ts': BY_ALIAS },
      1,
    );
  });

  const sharingOneProcess: Record<string, Omit<Row, 'title' | 'form'>> = {
    'Vitest without isolation': { command: 'vitest run', files: vitestConfig({ isolate: false }) },
    "Vitest's vm pool": { command: 'vitest run', files: vitestConfig({ pool: 'vmThreads' }) },
    'node:test without isolation': { command: `${NODE_TEST} --test-isolation=none *.spec.js`, node: 24 },
    Jasmine: { command: 'jasmine --require=doublecast/jasmine "*.spec.js"', toolchain: 'newest', node: 24 },
  };
  for (const [title, row] of Object.entries(sharingOneProcess)) {
    it(`stay with their test file under ${title}`, function () {
      expectToPass(this, { ...row, form: 'ES modules' }, TAKING_TURNS, 4);
    });
  }

  for (const form of ['CommonJS', 'ES modules'] as const) {
    it(`hold for every test file when a set-up file makes them, in ${form}`, function () {
      const spec = `import { check } from './monitor';
        it('has the mock', () => {
          when(mockModule('mail-client').send('ann')).thenReturn('mocked');
          assert.equal(check(), 'mocked');
        });`;
      const row = { form, command: `${MOCHA} --require ./set-up.js "*.spec.js"` };
      expectToPass(this, row, { 'set-up.ts': "mockModule('mail-client');", 'a.spec.ts': spec, 'b.spec.ts': spec }, 2);
    });
  }

  it("refuse a helper's top-level mock that an ES test file would get too late", function () {
    const specs = { 'helper.ts': "mockModule('mail-client');", 'a.spec.ts': `import './helper';\n${HAS_REAL_MAIL}` };
    const { status, output } = run(this, { form: 'ES modules', command: `${MOCHA} "*.spec.js"`, node: 24 }, specs);
    expect(status).not.to.equal(0);
    expect(output).to.match(/mockModule\('mail-client'\) at the top level of .*helper\.js comes too late/);
  });

  for (const node of [20, 24] as const) {
    it(`mix the two kinds of module and JSON, on Node ${node}`, function () {
      const files = {
        'settings.json': '{ "port": 1 }',
        'old.cjs':
          "exports.token = {}; exports.send = require('mail-client').send; exports.hasParent = !!module.parent;",
        'mixed.js': `import { createRequire } from 'node:module';
          import settings from './settings.json' with { type: 'json' };
          export { token, send, hasParent } from './old.cjs';
          export const { port } = settings;
          export const required = createRequire(import.meta.url)('./old.cjs').token;
          export const address = import.meta.resolve('./old.cjs');`,
      };
      const spec = `import { createRequire } from 'node:module';
        it('copies CommonJS below an ES module', async () => {
          const { send } = mockModule('mail-client');
          mockModule('./settings.json', { exports: { port: 80 } });
          const [one, two] = [await loadFresh(() => import('./mixed')), await loadFresh(() => import('./mixed'))];
          assert.notEqual(one.token, two.token);
          assert.equal(two.required, two.token);
          assert.deepEqual([one.send, one.port, one.hasParent], [send, 80, true]);
          assert.match(one.address, /^file:.*old\\.cjs$/);
        });
        it('refuses to require an ES module afresh', () => {
          assert.throws(() => loadFresh(() => createRequire(import.meta.url)('./leaf')), /is an ES module, and require/);
        });`;
      expectToPass(
        this,
        { form: 'ES modules', command: `${MOCHA} "*.spec.js"`, files, node },
        { 'a.spec.ts': spec },
        2,
      );
    });
  }

  it('are refused under Vitest 3, whose loader is out of reach', function () {
    const row = { form: 'ES modules', command: 'vitest run', files: vitestConfig(), toolchain: 'oldest' } as const;
    const { status, output } = run(this, row, { 'a.spec.ts': MOCKS_MAIL });
    expect(status).not.to.equal(0);
    expect(output).to.contain('cannot reach the module loader of this runner');
  });

  it('need the agent', function () {
    const spec = `it('refuses', () => {
      assert.throws(() => loadFresh(() => import('./leaf')), /loadFresh\\(\\) needs the doublecast agent/);
      assert.throws(() => mockModule('./leaf'), /needs the doublecast agent/);
    });`;
    expectToPass(this, { form: 'CommonJS', command: 'mocha "*.spec.js"' }, { 'a.spec.ts': spec }, 1);
  });

  describe('count as one file for coverage', () => {
    const source = `export function name() {
      if (process.env.APP_MODE === 'first') {
        return 'one';
      }
      return 'two';
    }
    `;
    const spec = ['first', 'second']
      .map(
        (mode) => `it('${mode}', async () => {
          process.env.APP_MODE = '${mode}';
          (await loadFresh(() => import('./modes'))).name();
        });`,
      )
      .join('\n');
    const rows: Record<string, Omit<Row, 'title'>> = {
      'c8, ES modules': { form: 'ES modules', command: `c8 ${MOCHA} "*.spec.js"` },
      'c8, CommonJS': { form: 'CommonJS', command: `c8 ${MOCHA} "*.spec.js"` },
      'node:test': { form: 'ES modules', command: `${NODE_TEST} --experimental-test-coverage a.spec.js`, node: 24 },
      Jest: { form: 'CommonJS', command: 'jest --runInBand --coverage', files: jestConfig({}) },
      Vitest: {
        form: 'ES modules',
        command: 'vitest run --coverage',
        files: vitestConfig({ coverage: { reporter: [['text', { skipFull: false }]] } }),
      },
    };
    for (const [title, row] of Object.entries(rows)) {
      it(`under ${title}`, function () {
        const { output } = moduleWorkspace(
          this,
          { ...row, title },
          { 'modes.ts': source, 'a.spec.ts': HEADER + spec },
        ).run();
        const lines = output.match(/modes\.js.*/g) ?? [];
        expect(lines, output).to.have.length(1);
        // V8 counts the branches of each copy apart, so only the first figure, of lines or statements, is exact.
        expect(lines[0]).to.match(/^modes\.js +\| +100\b/);
      });
    }
  });
});
