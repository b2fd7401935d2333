// The adapters for Mocha and node:test, from source, under the real runners.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { extendTests } from '../../src/runners/node-test/tests';
import { folderWith, node, source } from '../agent/hosts/folder';
import { FAILING_ENDINGS, HEADER } from '../e2e/verdicts/endings';
import { judge, SHARED_CASES, SHARED_SPECS } from '../e2e/verdicts/judge';
import { mocha, nodeTest, type Runner } from '../e2e/verdicts/runners';
import { expectMisuse } from '../support/checks';

const SPECS = SHARED_SPECS.map((name) => `${name}.spec.ts`);
const MOCHA = [require.resolve('mocha/bin/mocha.js'), '--require', source('entries/mocha.ts'), '--timeout', '60000'];
const NODE_TEST = ['--require', source('entries/node-test.ts')];

function folderFor(runner: Runner, files: Record<string, string> = {}): string {
  const fixture = (name: string) => [name, readFileSync(join(__dirname, '../e2e/verdicts', name), 'utf8')];
  return folderWith({
    ...runner.files,
    ...Object.fromEntries([...SPECS, 'subjects.ts'].map(fixture)),
    'all.spec.ts': SPECS.map((name) => `import './${name}';`).join('\n'),
    'node_modules/doublecast.js': `module.exports = require(${JSON.stringify(source('index.ts'))});`,
    ...files,
  });
}

for (const [runner, command] of [
  [mocha('Mocha', 'CommonJS'), MOCHA],
  [nodeTest(20, 'CommonJS'), NODE_TEST],
] as const) {
  describe(`the adapter for ${runner.title.replace(/ on .*/, '')}`, () => {
    it('gives every case its verdict', () => {
      const folder = folderFor(runner);
      node(folder, [...command, ...runner.reporting.split(' '), 'all.spec.ts']);
      judge(runner, readFileSync(join(folder, 'report.json'), 'utf8'), SHARED_CASES);
    });

    it('checks the end of each suite and of the file', () => {
      const endings = Object.values(FAILING_ENDINGS);
      const folder = folderFor(runner, { 'one.spec.ts': HEADER + endings.map(([code]) => code).join('\n') });
      const { status, stdout, stderr } = node(folder, [...command, 'one.spec.ts']);
      expect(status).to.be.above(0);
      for (const [, message] of endings) expect(stdout + stderr).to.include(message);
    });
  });
}

describe('the adapter for node:test, besides', () => {
  it('prints no report for a file with no test, but checks it', () => {
    const folder = folderFor(nodeTest(20, 'CommonJS'), { 'script.ts': `${HEADER}verify(mock(Repo));` });
    const { status, stdout, stderr } = node(folder, [...NODE_TEST, 'script.ts']);
    expect({ status, stdout }).to.eql({ status: 1, stdout: '' });
    expect(stderr).to.include('names no call');
  });

  it('refuses a test class that it does not know', () => {
    expectMisuse(() => extendTests({} as never, undefined, () => {}), 'doublecast/register');
  });
});
