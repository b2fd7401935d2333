// The hooks of node:test cannot wrap a test, know no suites, and would start a report in any process that loads them.
// So this waits for the first test object, which is an async resource, and extends its class.
import { AsyncResource, createHook } from 'node:async_hooks';
import { internally } from '../base/activity';
import { type AnyFunction, apply, getPrototypeOf, resolved, whenSettled } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { unknownNodeTest } from './messages';
import { hideOwnFrames } from './own-frames';
import { FileStage, Stage } from './stage';
import { type Verdict, verdictFrom } from './verdict';

/** A test, a suite, a hook or the root. */
export interface Test {
  parent: Test | null;
  reportedType?: string;
  hookType?: string;
  /** For a hook: the suite that it was declared in. */
  parentTest?: Test | null;
  error: unknown;
  skipped: boolean;
  filtered?: boolean;
  cancelled: boolean;
  fail(error: Error): void;
  getRunArgs(): { ctx: object };
  postRun(...args: unknown[]): void;
  runInAsyncScope(fn: AnyFunction, self?: unknown, ...args: unknown[]): unknown;
}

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

/** Makes each test and suite of this class a stage. `failFile` gets what the check of the file found. */
export function extendTests(prototype: Test, file: Stage, failFile: (breach: Error) => void): void {
  const { getRunArgs, postRun, runInAsyncScope } = prototype;
  if (![getRunArgs, postRun, prototype.fail].every((method) => typeof method === 'function')) throw unknownNodeTest();
  const stages = hiddenField<Stage>();
  const owners = hiddenField<Test>();

  function stageOf(test: Test): Stage {
    if (test.parent === null) return file;
    const known = stages.get(test);
    if (known) return known;
    const stage = new Stage(stageOf(test.parent));
    stages.set(test, stage);
    // Not at once: the code that called `t.test()` goes on, and what it makes next is its own.
    whenSettled(resolved(undefined), () => stage.start());
    return stage;
  }

  prototype.getRunArgs = function (this: Test) {
    const args = apply(getRunArgs, this, []);
    owners.set(args.ctx, this);
    return args;
  };

  prototype.runInAsyncScope = function (this: Test, fn, context, ...args) {
    const owner = this.hookType === undefined ? this : (owners.get(context) ?? this.parentTest);
    // The body of a `describe` runs while the file loads, and belongs to it.
    const stage = owner && this.reportedType !== 'suite' ? internally(() => stageOf(owner)) : undefined;
    const work = (): unknown => apply(fn, context, args);
    return apply(runInAsyncScope, this, [stage ? () => stage.run(work) : work]);
  };

  prototype.postRun = function (this: Test, ...args) {
    internally(() => hideOwnFrames((this.error as Error | null)?.cause));
    const breach = internally(() => stageOf(this).end(verdictOf(this)));
    if (breach && this.parent === null) failFile(breach);
    else if (breach) fail(this, breach);
    return apply(postRun, this, args);
  };
}

function failProcess(breach: Error): void {
  process.stderr.write(`${breach.stack}\n`);
  process.exitCode = 1;
}

export function awaitNodeTests(): void {
  const file = new FileStage();
  // For a file that declares no test, or leaves by `process.exit`.
  process.once('exit', (code) => {
    const breach = file.end(code === 0 ? 'incomplete' : 'failed');
    if (breach) failProcess(breach);
  });
  const hook = createHook({
    init(_id, type, _trigger, resource: object) {
      if (type !== 'Test' || !(resource instanceof AsyncResource)) return;
      hook.disable();
      let prototype = getPrototypeOf(resource);
      while (getPrototypeOf(prototype) !== AsyncResource.prototype) prototype = getPrototypeOf(prototype);
      extendTests(prototype, file, failProcess);
    },
  }).enable();
}
