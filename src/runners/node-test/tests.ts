// The hooks of node:test cannot wrap a test, know no suites, and would start a report in any process that loads them.
// So this extends the class of its tests.
import { internally } from '../../base/activity';
import { apply, resolved, whenSettled } from '../../base/builtins';
import { hiddenField } from '../../base/hidden-field';
import { SET_UP } from '../../replace/agent-messages';
import { checkAtExit, failProcess, hasGlobalTests } from '../exit';
import { nodeTestInDeno, setUpNotTaken, unknownNodeTest } from '../messages';
import { hideOwnFrames } from '../own-frames';
import { anyTestWasScoped, FileScope, TestScope } from '../test-scope';
import { type Verdict, verdictFrom } from '../verdict';
import { type Test, whenTestClassIsKnown } from './test-class';

function verdictOf(test: Test): Verdict {
  if (test.cancelled) return 'timed out';
  return verdictFrom(test.error ? [test.error] : [], test.skipped || test.filtered ? 'skipped' : 'passed');
}

function fail(test: Test, cause: Error): void {
  // Node 22 exits with 0 when a suite fails but none of its tests does.
  if (test.reportedType === 'suite') test.reportedType = 'test';
  // Reporters look for the test's own error in `cause`.
  test.fail(
    Object.assign(new Error(cause.message), { code: 'ERR_TEST_FAILURE', failureType: 'testCodeFailure', cause }),
  );
}

/** Makes each test and suite of this class a scope. `failFile` gets what the check of the file found. */
export function extendTests(prototype: Test, file: TestScope, failFile: (failure: Error) => void): void {
  const { getRunArgs, postRun, runInAsyncScope } = prototype;
  if (![getRunArgs, postRun, prototype.fail].every((method) => typeof method === 'function')) throw unknownNodeTest();
  const testScopes = hiddenField<TestScope>();
  const owners = hiddenField<Test>();

  function scopeOf(test: Test): TestScope {
    if (test.parent === null) return file;
    const known = testScopes.get(test);
    if (known) return known;
    const testScope = new TestScope(scopeOf(test.parent), test.parent.concurrency > 1);
    testScopes.set(test, testScope);
    // Not at once: the code that called `t.test()` goes on, and what it makes next is its own.
    whenSettled(resolved(undefined), () => testScope.start());
    return testScope;
  }

  prototype.getRunArgs = function (this: Test) {
    const args = apply(getRunArgs, this, []);
    owners.set(args.ctx, this);
    return args;
  };

  prototype.runInAsyncScope = function (this: Test, fn, context, ...args) {
    const owner = this.hookType === undefined ? this : (owners.get(context) ?? this.parentTest);
    // The body of a `describe` runs while the file loads, and belongs to it.
    const testScope = owner && this.reportedType !== 'suite' ? internally(() => scopeOf(owner)) : undefined;
    const work = (): unknown => apply(fn, context, args);
    return apply(runInAsyncScope, this, [testScope ? () => testScope.run(work) : work]);
  };

  prototype.postRun = function (this: Test, ...args) {
    internally(() => hideOwnFrames((this.error as Error | null)?.cause));
    const isTest = this.parent !== null && this.reportedType !== 'suite';
    const failure = internally(() =>
      isTest ? scopeOf(this).endTest(verdictOf(this), 'node:test') : scopeOf(this).end(verdictOf(this)),
    );
    if (failure && this.parent === null) failFile(failure);
    else if (failure) fail(this, failure);
    return apply(postRun, this, args);
  };
}

/** Node loads a reporter once a test has been declared. */
function hasReported(): boolean {
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };
  return moduleLoadList.some((name) => /test_runner\/reporter\/(spec|tap|dot|junit|v8-serializer)$/.test(name));
}

export function awaitNodeTests(): void {
  if (process.versions.deno) throw nodeTestInDeno(SET_UP.Deno);
  const file = new FileScope();
  // For a file that declares no test, or leaves by `process.exit`.
  process.once('exit', (code) => {
    const failure = file.end(code === 0 ? 'incomplete' : 'failed');
    if (failure) failProcess(failure);
  });
  let isExtended = false;
  whenTestClassIsKnown((prototype) => {
    isExtended = true;
    extendTests(prototype, file, failProcess);
  });
  checkAtExit(() => {
    if (isExtended) return undefined;
    if (hasReported()) return unknownNodeTest();
    return hasGlobalTests() && !anyTestWasScoped()
      ? setUpNotTaken('doublecast/node-test', SET_UP['node:test'])
      : undefined;
  });
}
