import { expect } from 'chai';
import { jestConfig } from '../../e2e/everywhere/configs';
import { passed, Workspace } from '../../e2e/everywhere/workspace';

const FILES = {
  ...jestConfig({ testMatch: ['**/guides-in-jest.cjs'], transform: {} }),
  'fixtures/store.js': "exports.limit = 100; exports.load = () => ['real', 'too'];",
  'fixtures/report.js': `const store = require('./store');
    const TITLE = 'Report';
    function format(rows) { return rows.slice(0, store.limit).join(', '); }
    exports.print = () => TITLE + ': ' + format(store.load());`,
  'fixtures/page.js': "const report = require('./report'); exports.print = () => '<' + report.print() + '>';",
  'fixtures/branded.js': "const theme = require('./theme'); exports.print = () => theme.limit;",
};

const RUNS: [libraries: string, command: string, fewestTests: number][] = [
  ['jest-mock-extended and sinon-chai', 'jest --testTimeout 60000', 30],
  ['proxyquire and rewire', 'node --import doublecast/node-test --test fixtures/guides-in-node.cjs', 11],
];

describe('each row of a guide gives the verdicts of the original', () => {
  for (const [libraries, command, fewestTests] of RUNS) {
    it(libraries, function () {
      const workspace = new Workspace(this, { form: 'CommonJS', toolchain: 'guides', files: FILES });
      workspace.project.copy('test/compat/guides/rows.cjs', 'guides/rows.cjs').copy('test/compat/fixtures', 'fixtures');
      const { status, output } = workspace.run(command);
      expect(status, output).to.equal(0);
      expect(passed(output)).to.be.at.least(fewestTests);
    });
  }
});
