// seal() under every runner and version of Node, and on real clients. Only the servers and folders made here are used.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { useFolders, useOtherProcess } from '../seal/support';
import { ES2022, JEST_COMPILERS, jestConfig, tsconfig, vitestConfig } from './everywhere/configs';
import { nodeFolder } from './everywhere/nodes';
import { passed, type Row, Workspace } from './everywhere/workspace';
import { Project, repository } from './support/project';
import { judge } from './verdicts/judge';
import { jest, mocha, nodeTest, VITEST_5, vitest } from './verdicts/runners';

const PACKAGES = {
  'node_modules/late-client/package.json': '{}',
  'node_modules/eager-driver/package.json': '{}',
  'node_modules/late-client/index.js': `exports.sendLater = (url) => new Promise((resolve, reject) => {
      setTimeout(() => require('http').get(url, resolve).on('error', reject), 1);
    });
    exports.later = (file) => async () => { await null; require('fs').unlinkSync(file); };`,
  'node_modules/eager-driver/index.js': "require('fs').writeFileSync(process.env.OUTSIDE + '/kept', 'changed');",
};

describe('seal', () => {
  const folders = useFolders();
  const other = useOtherProcess();
  const environment = () => ({
    TMPDIR: folders.temporary,
    OUTSIDE: folders.outside,
    PORT: `${other.http}`,
    CI: undefined,
    NODE_V8_COVERAGE: undefined,
  });

  /** The project lies outside the temporary folder that its tests see, as a user's does. */
  function workspaceFor(test: Mocha.Context, row: Row): Workspace {
    delete process.env.TMPDIR;
    return new Workspace(test, { ...row, command: undefined });
  }

  for (const runner of [
    mocha('Mocha', 'CommonJS'),
    jest('Jest 30', '--runInBand'),
    jest('Jest 29', '--runInBand', {}, 'other-majors'),
    vitest('Vitest 4'),
    vitest('Vitest 4 in a vm', { pool: 'vmThreads' }),
    vitest('Vitest 5', {}, VITEST_5),
    nodeTest(20, 'CommonJS'),
    nodeTest(26, 'ES modules'),
  ]) {
    it(`gives each case its verdict under ${runner.title}`, async function () {
      const workspace = workspaceFor(this, runner).add('../seal/sealed.spec.ts');
      workspace.project.write(PACKAGES);
      fs.writeFileSync(folders.at('kept'), 'kept');
      const { output } = workspace.run(`${runner.command} ${runner.reporting} sealed.spec.js`, environment());
      expect(fs.existsSync(join(workspace.project.directory, 'report.json')), output).to.equal(true);
      judge(runner, workspace.read('report.json'), 14);
      expect(fs.readFileSync(folders.at('kept'), 'utf8')).to.equal('kept');
      expect(fs.readdirSync(folders.outside)).to.include.members(['allowed', 'unsealed', 'concurrent']);
      expect(await other.arrivals()).to.equal(0);
    });
  }

  describe('from a set-up file', () => {
    const spec = (load: string, more = '') => `
      import { expectRefusal } from './helper';
      it('is sealed', expectRefusal);
      it('compiles, and keeps snapshots', async () => { const { late } = ${load}; ${more} });`;
    const HELPER = `import { writeFileSync } from 'node:fs';
      import { scope } from 'doublecast';
      export function expectRefusal() {
        try { scope(() => writeFileSync(process.env.OUTSIDE + '/file', 'changed')); } catch (error) { if (/seal refused/.test(String(error))) return; }
        throw new Error('not sealed');
      }`;
    const SNAPSHOTS = 'expect(late).toMatchSnapshot(); expect(late).toMatchInlineSnapshot();';
    const VITEST_SPEC = spec(
      "await import('./late')",
      `${SNAPSHOTS} await expect(late).toMatchFileSnapshot('late.txt');`,
    );
    const ROWS: (Row & { spec: string; writes: string[] })[] = [
      {
        title: 'Mocha, tsx and c8',
        form: 'TypeScript',
        command:
          'c8 -r lcov mocha -r tsx/cjs -r doublecast/mocha -r ./set-up.ts -R xunit -O output=out/x.xml *.spec.ts',
        spec: spec("require('./late')"),
        writes: ['coverage/lcov.info', 'out/x.xml'],
      },
      {
        title: 'Mocha in parallel, and ts-node',
        form: 'TypeScript',
        files: tsconfig(ES2022),
        command: 'mocha -p -j 2 -r ts-node/register/transpile-only -r doublecast/mocha -r ./set-up.ts *.spec.ts',
        spec: spec("require('./late')"),
        writes: [],
      },
      {
        title: 'Jest and Babel',
        form: 'TypeScript',
        files: JEST_COMPILERS['babel-jest'](ES2022, { setupFilesAfterEnv: ['./set-up.ts'] }),
        command: 'jest --runInBand --coverage',
        spec: spec("require('./late')", SNAPSHOTS),
        writes: ['coverage/lcov.info', '__snapshots__/one.spec.ts.snap', '__snapshots__/two.spec.ts.snap'],
      },
      ...[
        { title: 'Vitest 4', command: 'vitest run --coverage' },
        { title: 'Vitest 5', command: 'vitest run', ...VITEST_5 },
      ].map((row) => ({
        ...row,
        form: 'TypeScript modules' as const,
        files: vitestConfig({ setupFiles: ['./set-up.ts'] }),
        spec: VITEST_SPEC,
        writes: ['late.txt', '__snapshots__/two.spec.ts.snap'],
      })),
      {
        title: 'node:test',
        form: 'TypeScript modules',
        node: 24,
        command:
          'node --import doublecast/node-test --import ./set-up.ts --test --test-update-snapshots --experimental-test-coverage *.spec.ts',
        spec: `import { it } from 'node:test';${spec("await import('./late.ts')", "t.assert.snapshot(late); t.assert.fileSnapshot(late, 'out/late.txt');").replace('async ()', 'async (t)')}`,
        writes: ['one.spec.ts.snapshot', 'out/late.txt'],
      },
    ];
    for (const row of ROWS) {
      it(`leaves the work of ${row.title} alone`, function () {
        const workspace = workspaceFor(this, row).write({
          'set-up.ts': "import { seal } from 'doublecast';\nseal();",
          'helper.ts': HELPER,
          'late.ts': "export const late: string = 'late';",
          'one.spec.ts': row.spec,
          'two.spec.ts': row.spec,
        });
        const { status, output } = workspace.run(row.command, environment());
        expect(status, output).to.equal(0);
        if (row.writes.includes('out/x.xml')) expect(workspace.read('out/x.xml')).to.include('tests="4"');
        else expect(passed(output), output).to.equal(4);
        for (const file of row.writes) expect(workspace.read(file), file).not.to.equal('');
      });
    }
  });

  it('needs neither agent nor adapter under Jest, but a scope, and leaves the next file unsealed', function () {
    const workspace = workspaceFor(this, { title: '', command: '', form: 'CommonJS', files: jestConfig({}) });
    const source = `const { scope, seal } = require('doublecast');
      const write = () => require('fs').writeFileSync(process.env.OUTSIDE + '/new', '');
      it('starts unsealed', write);
      it('seals a scope', () => expect(() => scope(() => { seal(); write(); })).toThrow('seal refused'));
      it('does not seal without one', () => expect(() => seal()).toThrow('no scope to end with'));`;
    workspace.project.write({ 'one.test.js': source, 'two.test.js': source });
    const { output } = workspace.run('jest --runInBand', { ...environment(), AGENT: 'off' });
    expect(passed(output), output).to.equal(6);
  });

  it('changes and loads nothing until it is called', function () {
    const workspace = workspaceFor(this, { title: '', command: '', form: 'CommonJS' });
    workspace.project.write({
      'cost.js': `const { unlink } = process.binding('fs');
        const state = () => [process.binding('fs').unlink !== unlink, process.moduleLoadList.includes('NativeModule http2')];
        const { seal } = require('doublecast');
        const before = state();
        seal();
        console.log(JSON.stringify([before, state()]));`,
    });
    expect(JSON.parse(workspace.run('node cost.js').stdout)).to.eql([
      [false, false],
      [true, true],
    ]);
  });

  it('refuses axios, pg and ioredis, and names the line and the package of each', async function () {
    const row = { title: '', command: '', form: 'CommonJS' as const, toolchain: 'clients' };
    const workspace = workspaceFor(this, row);
    workspace.project.copy('test/e2e/seal/clients');
    const { stdout, output } = workspace.run('node try-clients.cjs', environment());
    const refused = `The seal refused a connection to 127.0.0.1:${other.http}.`;
    expect(
      stdout
        .replace(/:\d+$/gm, '')
        .replace(/127.0.0.1:\d+\./g, `127.0.0.1:${other.http}.`)
        .trim()
        .split('\n'),
      output,
    ).to.eql(
      Object.entries({ axios: 9, pg: 10, ioredis: 12 }).flatMap(([name, line]) => [
        refused,
        `Where: try-clients.cjs:${line}`,
        `Through: ${name}`,
        `Mock it: mockModule('${name}')`,
      ]),
    );
    expect(await other.arrivals()).to.equal(0);
  });

  for (const major of [22, 24, 26] as const) {
    it(`guards every form of every effect on Node ${major}`, function () {
      delete process.env.TMPDIR;
      const node = nodeFolder(major) ?? this.skip();
      const command = 'node_modules/mocha/bin/mocha.js --no-config -r ./test/support/compile-typescript.cjs -t 60000';
      const output = new Project('guards').succeed(
        `cd "${repository}" && "${node}/node" ${command} "test/seal/*.{test,e2e}.ts"`,
      );
      expect(passed(output)).to.be.above(100);
    });
  }
});
