import { internally } from '../../base/activity';
import { hideOwnFrames } from '../own-frames';
import type { TestScope } from '../test-scope';
import { type Verdict, verdictFrom } from '../verdict';
import { afterEachHooks, type Done, type Runnable } from './protocol';

export type NativeRun = (runnable: Runnable, done: Done) => void;

/** Runs a test or hook in a scope. Mocha's reporter runs in `done`, and must not meet the test's mocks. */
export function runIn(testScope: TestScope, run: NativeRun, runnable: Runnable, done: Done): void {
  const finish: Done = (error) =>
    internally(() => {
      hideOwnFrames(error);
      done(error);
    });
  testScope.run(() => run(runnable, finish));
}

export function verdictOf(runnable: Runnable, error: unknown): Verdict {
  return verdictFrom(error ? [error] : [], runnable.pending ? 'skipped' : 'passed');
}

/** One attempt at a test, from its first `beforeEach` to its last `afterEach`. */
export class Attempt {
  private verdict: Verdict = 'passed';
  private readonly afterHooks: Runnable[];
  /** The `afterEach` hooks that ran ahead of their turn, with what they threw. */
  private readonly ranEarly = new Map<Runnable, unknown>();

  constructor(
    readonly test: Runnable,
    private readonly testScope: TestScope,
    private readonly nativeRun: NativeRun,
  ) {
    this.afterHooks = afterEachHooks(test.parent);
  }

  run(runnable: Runnable, done: Done): void {
    if (this.ranEarly.has(runnable)) {
      done(this.ranEarly.get(runnable));
      return;
    }
    this.perform(runnable, (error) => {
      if (runnable === this.test) {
        this.judge(error, done);
        return;
      }
      // The test has been reported. A hook that threw would end its suite, so fail the test a second time instead.
      const failure = runnable === this.afterHooks.at(-1) ? this.end() : undefined;
      if (failure) this.test.emit('error', failure);
      done(error);
    });
  }

  end(): Error | undefined {
    return this.testScope.end(this.verdict);
  }

  private perform(runnable: Runnable, done: Done): void {
    runIn(this.testScope, this.nativeRun, runnable, (error) => {
      if (this.verdict === 'passed') this.verdict = verdictOf(runnable, error);
      done(error);
    });
  }

  /**
   * Mocha reports a test before its `afterEach` hooks, yet they may use a stub or close a scope.
   * So a test that would fail the check now has them run first.
   */
  private judge(error: unknown, done: Done): void {
    if (this.afterHooks.length > 0 && !(this.verdict === 'passed' && this.testScope.wouldFail())) done(error);
    else this.runEarly(this.afterHooks, () => done(this.end() ?? error));
  }

  private runEarly([hook, ...later]: Runnable[], done: () => void): void {
    if (hook === undefined) {
      done();
      return;
    }
    hook.ctx.currentTest = this.test;
    this.perform(hook, (error) => {
      this.ranEarly.set(hook, error);
      // Mocha leaves out the other hooks of the suite whose hook threw.
      this.runEarly(error ? later.filter(({ parent }) => parent !== hook.parent) : later, done);
    });
  }
}
