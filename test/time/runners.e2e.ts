import { expectVerdicts, workspaceFor } from '../e2e/verdicts/judge';
import { RUNNERS } from '../e2e/verdicts/runners';

const ONE_OF_EACH = ['Mocha', 'Jest 30 in workers', 'Vitest 4', 'node:test on Node 24'];

describe('mockTime under each runner', () => {
  for (const runner of RUNNERS.filter(({ title }) => process.env.EVERY_RUNNER || ONE_OF_EACH.includes(title))) {
    it(runner.title, function () {
      expectVerdicts(workspaceFor(this, runner), runner, ['time'], 10);
    });
  }
});
