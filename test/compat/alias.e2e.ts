// The lines that docs/from-ts-mockito.md gives for aliasing the package, each as it stands there.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { jestConfig, vitestConfig } from '../e2e/everywhere/configs';
import { passed, type Row, Workspace } from '../e2e/everywhere/workspace';
import { besideDevDependencies, repository } from '../e2e/support/project';

const guide = readFileSync(join(repository, 'docs/from-ts-mockito.md'), 'utf8');
const suite = readFileSync(join(__dirname, 'fixtures/suite.spec.ts'), 'utf8');

const lineFor = (tool: string): string => new RegExp(`^\\| ${tool} \\|.*\`(.+)\` \\|$`, 'm').exec(guide)[1];

/** Puts the line in the place of the key `LINE`. */
const withLine = (files: Record<string, string>, tool: string) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, text.replace('"LINE":0', () => lineFor(tool))]),
  );

const TS_JEST = {
  transform: { '\\.ts$': ['ts-jest', { diagnostics: false, tsconfig: { target: 'ES2020', esModuleInterop: true } }] },
};
const nodeTest = `node --import doublecast/node-test ${lineFor('node:test')} --test suite.spec.js`;

const ROWS: Row[] = [
  { title: 'Jest', form: 'TypeScript', command: 'jest', files: withLine(jestConfig({ ...TS_JEST, LINE: 0 }), 'Jest') },
  {
    title: 'Vitest',
    form: 'TypeScript modules',
    command: 'vitest run',
    files: withLine(vitestConfig({ LINE: 0 }), 'Vitest'),
  },
  {
    title: 'Mocha',
    form: 'TypeScript',
    command: `mocha -t 60000 --require ts-node/register/transpile-only --require doublecast/mocha ${lineFor('Mocha')} suite.spec.ts`,
    files: {
      'tsconfig.json': '{ "compilerOptions": { "target": "ES2020", "module": "CommonJS", "esModuleInterop": true } }',
    },
  },
  { title: 'node:test on Node 20', form: 'ES modules', node: 20, command: nodeTest },
  { title: 'node:test on Node 24', form: 'ES modules', node: 24, command: nodeTest },
];

describe('a suite for ts-mockito, unedited', () => {
  for (const row of ROWS) {
    it(`runs under ${row.title} with the alias`, function () {
      const { status, output } = new Workspace(this, row).write({ 'suite.spec.ts': suite }).run();
      expect([status, passed(output)], output).to.eql([0, 3]);
    });
  }

  it('compiles against the real types, against ours by the alias, and by a changed import', () => {
    const config = (file: string, options: string) =>
      `{ "files": ["${file}"], "compilerOptions": { "strict": true, "noEmit": true, "skipLibCheck": true,
        "target": "ES2020", "types": ["node", "mocha"], "esModuleInterop": true, ${options} } }`;
    const project = besideDevDependencies('ts-mockito-types').write({
      'suite.ts': suite,
      'changed.mts': suite.replace(/'ts-mockito[\w/-]*'/g, "'doublecast/ts-mockito'"),
      'real.json': config('suite.ts', '"module": "CommonJS"'),
      'alias.json': config('suite.ts', `"module": "CommonJS", ${lineFor('TypeScript')}`),
      'changed.json': config('changed.mts', '"module": "NodeNext"'),
    });
    const filesOf = (name: string) =>
      project.succeed(`node ../node_modules/typescript/bin/tsc -p ${name}.json --listFiles`);
    expect(filesOf('real')).to.include('/ts-mockito/lib/');
    for (const name of ['alias', 'changed']) expect(filesOf(name)).not.to.include('/ts-mockito/lib/');
  });
});
