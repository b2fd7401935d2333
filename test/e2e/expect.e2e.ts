// What only Jest and Vitest have: their `expect`, their timers, and workers that run one file after another.
import { expect } from 'chai';
import { passed } from './everywhere/workspace';
import { expectVerdicts, workspaceFor } from './verdicts/judge';
import { jest, VITEST_5, vitest } from './verdicts/runners';

const JEST_WORDS = `const { describe, expect, it, jest: tools } = require('@jest/globals');
  const retried = (title, test) => { tools.retryTimes(1, { retryImmediately: true }); describe('at once', () => it(title, test)); };
  module.exports = { describe, expect, it, retried, tools };`;

const VITEST_WORDS = `import { it } from 'vitest';
  export { describe, expect, it, vi as tools } from 'vitest';
  export const retried = (title, test) => it(title, { retry: 1 }, test);`;

const SNAPSHOT = `{
  "api": [Mock api],
  "find": [MockFunction Repo.find] {
    "calls": [
      [
        1,
      ],
    ],
    "results": [
      {
        "type": "return",
        "value": undefined,
      },
    ],
  },
  "repo": [Mock Repo],
}`;

const ONE_WORKER = { pool: 'threads', isolate: false };

for (const runner of [
  jest('Jest 30', '--runInBand'),
  jest('Jest 29', '--runInBand', {}, 'other-majors'),
  vitest('Vitest 4', ONE_WORKER),
  vitest('Vitest 5', ONE_WORKER, VITEST_5),
]) {
  const isJest = runner.title.startsWith('Jest');

  describe(`with ${runner.title}`, () => {
    it('doubles work with expect, snapshots, fake timers and retries', function () {
      const workspace = workspaceFor(this, runner);
      workspace.project.write({ 'runner.js': isJest ? JEST_WORDS : VITEST_WORDS });
      expectVerdicts(workspace, runner, ['interop'], 15);
      expect(workspace.read('__snapshots__/interop.spec.js.snap')).to.include(SNAPSHOT);
    });

    it("a file's mock of a Node module ends with the file, however that ends", function () {
      const mocking = `import { mockStatic } from 'doublecast';
        import { it } from './runner';
        const os = process.getBuiltinModule('node:os');
        if (os.platform() === undefined) throw new Error('a mock leaked');
        mockStatic(os);`;
      const endings = ["it('passes', () => {});", "it.skip('skips', () => {});", "throw new Error('deliberate');"];
      // Twice each, so that in any order some file follows one of each kind.
      const files = [...endings, ...endings].map((ending, index) => [`file${index}.spec.ts`, mocking + ending]);
      const { output } = workspaceFor(this, runner).write(Object.fromEntries(files)).run(runner.command);
      expect(output).not.to.match(/^\s*(Error: )?a mock leaked/m);
      expect(output).not.to.include('Warning');
      expect(output).to.match(/Tests:? .*2 passed/);
    });

    if (!isJest) {
      it('a verification counts for the expect of its own concurrent test', function () {
        const source = `import { mock, verifyNoInteractions } from 'doublecast';
          import { test } from 'vitest';
          const it = test.extend({ repo: ({}, use) => use(mock()) });
          it.concurrent('verifies', async ({ expect, repo }) => { expect.hasAssertions(); await null; verifyNoInteractions(repo); });
          it.concurrent('does not', async ({ expect }) => { expect.hasAssertions(); await new Promise((go) => setTimeout(go, 20)); });`;
        const { output } = workspaceFor(this, runner).write({ 'one.spec.ts': source }).run(runner.command);
        expect(output).to.match(/FAIL .* does not/);
        expect(passed(output), output).to.equal(1);
      });
    }
  });
}
