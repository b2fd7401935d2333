import { writeCorrectedCoverage } from '../../agent/hosts/node/coverage';
import { apply } from '../../base/builtins';
import { type Test, whenTestClassIsKnown } from './test-class';

/**
 * Without `--test`, or without isolation, the process that ran the tests also reports their coverage, as its root
 * ends. That is before the exit, at which the agent takes its insertions out of the counts.
 */
export function correctCoverageBeforeReport(): void {
  const options = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const mayReport = /test-coverage|config-file/.test(options) && process.env.NODE_TEST_CONTEXT === undefined;
  if (!mayReport) return;
  whenTestClassIsKnown((prototype) => {
    const { postRun } = prototype;
    prototype.postRun = function (this: Test, ...args) {
      if (this.parent === null) writeCorrectedCoverage();
      return apply(postRun, this, args);
    };
  });
}
