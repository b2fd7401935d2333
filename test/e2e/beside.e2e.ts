import { expect } from 'chai';
import type { Context } from 'mocha';
import { ES2022, JEST_COMPILERS, jestConfig, tsconfig, vitestConfig } from './everywhere/configs';
import { type Files, passed, type Row, Workspace } from './everywhere/workspace';

const MOCHA = 'mocha --require doublecast/mocha';
const JEST = 'jest --runInBand';

type Setting = Omit<Row, 'title'>;

function run(test: Context, setting: Setting, sources: Files, tests = 1): string {
  const { status, output } = new Workspace(test, setting).write(sources).run();
  expect(status, output).to.equal(0);
  expect(passed(output), output).to.equal(tests);
  return output;
}

const GARDEN = {
  'weather.ts': `export function rain(): number {
    throw new Error('no gauge');
  }`,
  'garden.ts': `import { rain } from './weather';
export function sun(): number {
  throw new Error('no sensor');
}
export function growth(): number {
  return rain() + sun();
}`,
};

const gardenSpec = (header: string, body = '') => `import { strictEqual } from 'node:assert';
import { mockStatic, when } from 'doublecast';
import { growth, sun } from './garden';
import { rain } from './weather';
${header}
it('grows', () => {
  mockStatic(sun);
  when(sun()).thenReturn(2);
  ${body}
  strictEqual(growth(), 3);
});`;

const PLAIN_GARDEN = { ...GARDEN, 'garden.spec.ts': gardenSpec('', 'mockStatic(rain); when(rain()).thenReturn(1);') };

describe("the runner's own module mocks", () => {
  for (const [name, files] of Object.entries(JEST_COMPILERS)) {
    it(`jest.mock is still hoisted under ${name}`, function () {
      const spec = gardenSpec("jest.mock('./weather', () => ({ rain: jest.fn(() => Number('1')) }));");
      run(this, { form: 'TypeScript', command: JEST, files: files(ES2022) }, { ...GARDEN, 'garden.spec.ts': spec });
    });
  }

  it('vi.mock and vi.hoisted are still hoisted', function () {
    const spec = gardenSpec(`import { vi } from 'vitest';
      const gauge = vi.hoisted(() => new Map([['rain', 1]]));
      vi.mock('./weather', () => ({ rain: vi.fn(() => new Map(gauge).get('rain')) }));`);
    run(
      this,
      { form: 'TypeScript', command: 'vitest run', files: vitestConfig() },
      { ...GARDEN, 'garden.spec.ts': spec },
    );
  });
});

describe('other set-ups', () => {
  it('Jest: a transformer that starts asynchronously, with global set-up and an environment of the project', function () {
    const config = {
      transform: { '\\.js$': '<rootDir>/slow.mjs' },
      globalSetup: './start.js',
      testEnvironment: './env.js',
    };
    const files = {
      ...jestConfig(config),
      'slow.mjs': 'await 0; export default { createTransformer: async () => ({ process: (code) => ({ code }) }) };',
      'start.js': 'module.exports = () => { new Date(); };',
      'env.js':
        "const { TestEnvironment } = require('jest-environment-node'); module.exports = class extends TestEnvironment { static made = new Date(); };",
    };
    run(this, { form: 'CommonJS', command: JEST, files }, PLAIN_GARDEN);
  });

  it('Jest: a project file that transformIgnorePatterns covers', function () {
    const files = jestConfig({ transformIgnorePatterns: ['/node_modules/', '<rootDir>/garden.js'] });
    run(this, { form: 'CommonJS', command: JEST, files }, PLAIN_GARDEN);
  });

  it("Jest: Node's type stripping", function () {
    const setting = {
      command: JEST,
      files: jestConfig({ transform: {}, extensionsToTreatAsEsm: ['.ts'] }),
      node: 24,
    } as const;
    run(
      this,
      { ...setting, form: 'TypeScript modules', env: { NODE_OPTIONS: '--experimental-vm-modules' } },
      PLAIN_GARDEN,
    );
  });

  for (const pool of ['vmThreads', 'vmForks']) {
    it(`Vitest: the ${pool} pool`, function () {
      run(this, { form: 'TypeScript', command: 'vitest run', files: vitestConfig({ pool }) }, PLAIN_GARDEN);
    });
  }

  it('Vitest: a vm pool refuses to run with an include that it cannot honour', function () {
    const setting = { form: 'TypeScript', command: 'vitest run', files: vitestConfig({ pool: 'vmThreads' }) } as const;
    const { status, output } = new Workspace(this, setting, { include: ['pg'] }).write(PLAIN_GARDEN).run();
    expect(status).not.to.equal(0);
    expect(output).to.contain("Set the pool to 'forks' or 'threads'");
  });

  it('Vitest: project files that are loaded by require', function () {
    const spec = gardenSpec('').replace(
      /import \{ growth[\s\S]*weather';/,
      "const { growth, sun } = require('./old/garden.js');",
    );
    const files = {
      ...vitestConfig(),
      'old/garden.js': 'function sun() {} module.exports = { sun, growth: () => 1 + sun() };',
    };
    run(this, { form: 'TypeScript', command: 'vitest run', files }, { 'garden.spec.ts': spec });
  });

  for (const node of [20, 24] as const) {
    it(`Node ${node}: project files that Vitest leaves to Node`, function () {
      const spec = gardenSpec('').replace(
        /import \{ growth[\s\S]*weather';/,
        "import { growth, sun } from './dist/garden.mjs';",
      );
      const files = {
        'vitest.config.mjs': `import { doublecast } from 'doublecast/vitest';
          export default { plugins: [doublecast()], test: { globals: true, server: { deps: { external: [/garden.mjs/] } } } };`,
        'dist/garden.mjs': 'export function sun() {} export const growth = () => 1 + sun();',
      };
      run(this, { form: 'TypeScript', command: 'vitest run', files, node }, { 'garden.spec.ts': spec });
    });

    it(`Node ${node}: ts-node's loader for ES modules`, function () {
      const command =
        'node --require doublecast/register --loader ts-node/esm ../node_modules/mocha/bin/mocha.js "*.spec.ts"';
      const files = tsconfig(ES2022, { module: 'ESNext' });
      run(
        this,
        { form: 'TypeScript modules', command, files, node, env: { TS_NODE_TRANSPILE_ONLY: '1' } },
        PLAIN_GARDEN,
      );
    });
  }

  it('Node 24: stripped types in CommonJS, and transformed types', function () {
    const files = {
      'a.spec.cts': `const { mockStatic, when } = require('doublecast');
        enum Size { Big = 2 }
        function size(): number { throw new Error('real'); }
        it('mocks', () => { mockStatic(size); when(size()).thenReturn(Size.Big); require('node:assert').equal(size(), 2); });`,
    };
    const command = `${MOCHA} --node-option experimental-transform-types a.spec.cts`;
    run(this, { form: 'CommonJS', command, files, node: 24 }, {});
  });

  it("the entry points fit the runners' own configuration types", function () {
    const files = {
      ...tsconfig(ES2022, { module: 'NodeNext', types: ['node'], noEmit: true }),
      'configs.mts': `import { withDoublecast } from 'doublecast/jest';
        import { doublecast } from 'doublecast/vitest';
        import type { Config } from 'jest';
        import { defineConfig } from 'vitest/config';
        export const jest: Config = withDoublecast({ preset: 'ts-jest', coverageProvider: 'v8', transform: { a: ['b', {}] } });
        export default defineConfig({ plugins: [doublecast()] });`,
    };
    run(this, { form: 'TypeScript', command: 'tsc', files }, {}, 0);
  });
});

describe('while a test mocks built-ins', () => {
  const spec = `const { strictEqual } = require('node:assert');
    const { mockStatic, restoreAll, verifyNoInteractions, when } = require('doublecast');
    it('loads and instruments new files, and records nothing', async () => {
      const builtIns = ['fs', 'fs/promises', 'zlib', 'url'].map((name) => require('node:' + name));
      for (const builtIn of builtIns) mockStatic(builtIn);
      const loaded = [require('./late.cjs'), await import('./late.mjs'), (await import('./imported.cjs')).default];
      for (const { real, use } of loaded) {
        mockStatic(real);
        when(real()).thenReturn('mocked');
        strictEqual(use(), 'mocked');
      }
      verifyNoInteractions(...builtIns);
      restoreAll();
    });`;
  const late = 'function real() {}\nconst use = () => real();\n';
  for (const node of [20, 22, 24] as const) {
    it(`Node ${node} still loads files`, function () {
      const files = {
        'a.spec.js': spec,
        'late.cjs': `${late}module.exports = { real, use };`,
        'imported.cjs': `${late}module.exports = { real, use };`,
        'late.mjs': `${late}export { real, use };`,
      };
      run(this, { form: 'CommonJS', command: `${MOCHA} a.spec.js`, files, node }, {});
    });
  }
});

describe('a file that the parser rejects', () => {
  const files = { 'odd.js': 'exports.small = %IsSmi(1);', 'a.spec.js': "require('./odd.js'); it('runs', () => {});" };
  const node = 'node --allow-natives-syntax ../node_modules';
  const settings: Record<string, Setting> = {
    Mocha: { form: 'CommonJS', command: `${node}/mocha/bin/mocha.js -r doublecast/mocha a.spec.js`, files },
    Jest: {
      form: 'CommonJS',
      command: `${node}/jest/bin/jest.js -i`,
      files: { ...files, ...jestConfig({ transform: {} }) },
    },
    Vitest: {
      form: 'CommonJS',
      command: 'vitest run',
      files: { ...files, ...vitestConfig({ execArgv: ['--allow-natives-syntax'] }) },
    },
  };
  for (const [runner, setting] of Object.entries(settings)) {
    it(`runs under ${runner}, with one warning that names it`, function () {
      expect(run(this, setting, {}).match(/doublecast cannot parse .*odd\.js/g)).to.have.length(1);
    });
  }
});

describe('the installed command', () => {
  it('checks a project, prints a file, and exits accordingly', function () {
    const manifest = JSON.stringify({ devDependencies: { mocha: '*' } });
    const folder = new Workspace(this, {
      form: 'CommonJS',
      node: 24,
      files: { 'package.json': manifest, 'a.js': 'new Date();' },
    });
    expect(folder.run('doublecast doctor')).to.include({ status: 1 });
    folder.project.write({ '.mocharc.json': '{ "require": "doublecast/mocha" }' });
    const healthy = folder.run('doublecast doctor');
    expect(healthy.status, healthy.output).to.equal(0);
    expect(healthy.output).to.match(/^Provider +module\.registerHooks$/m);
    expect(folder.run('doublecast instrument a.js').stdout).to.contain('__dc.construct(');
    expect(folder.run('doublecast instrument').status).to.equal(2);
  });
});
