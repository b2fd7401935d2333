// One suite of leaks and false passes, under every runner.
import { stripVTControlCharacters } from 'node:util';
import { expect } from 'chai';
import { FAILING_ENDINGS, HEADER, STUB_OF_A_SKIPPED_TEST } from './verdicts/endings';
import { expectVerdicts, SHARED_CASES, SHARED_SPECS, workspaceFor } from './verdicts/judge';
import { RUNNERS, type Runner } from './verdicts/runners';

function runSource(test: Mocha.Context, runner: Runner, source: string, env = {}) {
  const workspace = workspaceFor(test, runner).write({ 'one.spec.ts': HEADER + source });
  return workspace.run(`${runner.command} one.spec.js`, env);
}

for (const runner of RUNNERS) {
  describe(`under ${runner.title}`, () => {
    it('every case has the verdict that its title says', function () {
      const verdicts = expectVerdicts(workspaceFor(this, runner), runner, SHARED_SPECS, SHARED_CASES);
      expect(verdicts.get('a problem and a failure => its own error')).not.to.include('names no call');
    });

    for (const [title, [source, message]] of Object.entries(FAILING_ENDINGS)) {
      it(`${title} fails the run`, function () {
        const { status, output } = runSource(this, runner, source);
        expect(status, output).to.be.above(0);
        expect(output).to.include(message);
      });
    }

    it('a stub that a skipped test might have used fails nothing', function () {
      const { status, output } = runSource(this, runner, STUB_OF_A_SKIPPED_TEST);
      expect(status, output).to.equal(0);
    });

    it('a failure shows the calls, the difference and the line, with and without colour', function () {
      const source = `it('fails', () => {
        const repo = mock({ name: 'repo' });
        repo.save({ id: 1n, repo });
        verify(repo).save({ id: 2n, repo });
      });`;
      for (const env of [{}, { NO_COLOR: undefined, FORCE_COLOR: '1' }]) {
        const output = stripVTControlCharacters(runSource(this, runner, source, env).output);
        expect(output).to.match(/Wanted repo\.save\(.*\) once, but no call matches/);
        expect(output).to.match(/1\. repo\.save\(.*\) {2}\(one\.spec\.js:\d+:\d+\)/);
        expect(output).to.match(/- +"id": 2n,\s+\+ +"id": 1n,/);
        // Vitest 3 also prints the frames of packages, so those that started the test follow the test's own.
        const judged = runner.title.startsWith('Vitest 3') ? output.slice(0, output.indexOf('❯ one.spec.js:')) : output;
        expect(judged).not.to.include('doublecast/dist');
      }
    });

    if (runner.title.startsWith('node:test')) {
      it('a subtest is a scope inside its parent', function () {
        expectVerdicts(workspaceFor(this, runner), runner, ['subtests'], 7);
      });
    }
  });
}
