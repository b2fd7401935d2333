import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'chai';
import { ES2022, JEST_COMPILERS, jestConfig, TARGETS, tsconfig, vitestConfig } from './everywhere/configs';
import type { NodeMajor } from './everywhere/nodes';
import { passed, type Row, Workspace } from './everywhere/workspace';

const C8 = 'c8 --reporter json mocha --require doublecast/mocha';

function underNode(node: NodeMajor): Row[] {
  const rows: Row[] = [
    { title: 'c8, CommonJS', form: 'CommonJS', command: `${C8} "*.spec.js"` },
    { title: 'c8, ES modules', form: 'ES modules', command: `${C8} "*.spec.js"` },
    {
      title: 'c8, ts-node',
      form: 'TypeScript',
      command: `${C8} -r ts-node/register/transpile-only "*.spec.ts"`,
      files: tsconfig(TARGETS[0]),
    },
    {
      title: 'c8, tsx',
      form: 'TypeScript',
      command: `${C8} --node-option import=tsx "*.spec.ts"`,
      files: tsconfig(ES2022),
    },
    {
      title: 'c8, node:test, ES modules',
      form: 'ES modules',
      command: 'c8 --reporter json node --import doublecast/node-test --test shop.spec.js',
    },
  ];
  if (node > 20) rows.push({ title: 'c8, type stripping', form: 'TypeScript modules', command: `${C8} "*.spec.ts"` });
  return rows.map((row) => ({ ...row, node, title: `Node ${node}: ${row.title}` }));
}

function underJest(coverageProvider: string): Row[] {
  const command = 'jest --runInBand --coverage';
  const coverage = { coverageProvider, coverageReporters: ['json'], collectCoverageFrom: ['shop.?s', 'mailer.?s'] };
  const rows: Row[] = Object.entries(JEST_COMPILERS).map(([title, files]) => ({
    title,
    form: 'TypeScript',
    command,
    files: files(ES2022, coverage),
  }));
  rows.push({ title: 'no transformer', form: 'CommonJS', command, files: jestConfig({ transform: {}, ...coverage }) });
  return rows.map((row) => ({ ...row, title: `Jest, ${coverageProvider} coverage, ${row.title}` }));
}

function underVitest(provider: string): Row {
  const coverage = { enabled: true, provider, reporter: ['json'], include: ['shop.ts', 'mailer.ts'] };
  return {
    title: `Vitest, ${provider} coverage`,
    form: 'TypeScript',
    command: 'vitest run',
    files: vitestConfig({ coverage }),
  };
}

const ROWS = [
  ...underNode(20),
  ...underNode(26),
  ...underJest('babel'),
  ...underJest('v8'),
  underVitest('v8'),
  underVitest('istanbul'),
];

/** Each file's count for every statement, function and branch, by the line where it starts. */
function counts(report: string): Record<string, string[]> {
  const files = Object.values<any>(JSON.parse(report)).filter(({ path }) => !path.includes('.spec.'));
  const list = (kind: string, places: any, hits: any) =>
    Object.keys(hits).map((id) => `${kind} in line ${(places[id].loc ?? places[id]).start.line}: ${hits[id]}`);
  return Object.fromEntries(
    files.map(({ path, statementMap, fnMap, branchMap, s, f, b }) => [
      basename(path),
      [...list('statement', statementMap, s), ...list('function', fnMap, f), ...list('branch', branchMap, b)].sort(),
    ]),
  );
}

function observe(folder: Workspace, command: string, env: NodeJS.ProcessEnv) {
  rmSync(join(folder.project.directory, 'coverage'), { recursive: true, force: true });
  const { status, output } = folder.run(command, env);
  expect(status, output).to.equal(0);
  expect(passed(output), output).to.equal(2);
  return {
    agent: folder.read('agent.txt'),
    frames: folder.read('stack.txt').match(/shop(\.spec)?\.[jt]s:\d+:\d+/g),
    framesAtLoad: folder.read('load-stack.txt').match(/at .*shop\.[jt]s:\d+:\d+/g),
    coverage: counts(folder.read('coverage/coverage-final.json')),
  };
}

describe('with and without the agent', () => {
  for (const row of ROWS) {
    describe(row.title, () => {
      let plain: ReturnType<typeof observe>;
      let instrumented: typeof plain;

      before(function () {
        const folder = new Workspace(this, row).add('invisible/shop.spec.ts', 'invisible/shop.ts', 'spec/mailer.ts');
        plain = observe(folder, row.command.replace(/--\w+ doublecast\/\S+/, ''), { AGENT: 'off' });
        instrumented = observe(folder, row.command, {});
        expect([plain.agent, instrumented.agent]).to.eql(['false', 'true']);
      });

      it('a stack trace has the same lines and columns', () => {
        expect(plain.frames).to.have.length(4);
        expect(instrumented.frames).to.eql(plain.frames);
      });

      it('so has one from the top level of a module, with the same names', () => {
        expect(plain.framesAtLoad).to.have.length.at.least(2);
        expect(instrumented.framesAtLoad).to.eql(plain.framesAtLoad);
      });

      it('coverage is the same', () => {
        expect(Object.values(plain.coverage).flat().join('\n')).to.match(/: 0$/m).and.match(/: 1$/m);
        // Through any source map, Jest's V8 coverage gives an unindented "}" the count of the line before it.
        if (row.title === 'Jest, v8 coverage, no transformer') {
          const lines = plain.coverage['shop.js'];
          lines[lines.indexOf('statement in line 25: 5')] = 'statement in line 25: 4';
        }
        expect(instrumented.coverage).to.eql(plain.coverage);
      });
    });
  }
});
