import { internally } from '../../base/activity';
import { type AnyFunction, apply, isObject, resolved, whenSettled } from '../../base/builtins';
import { hideOwnFrames } from '../own-frames';
import { TestScope } from '../test-scope';
import type { Verdict } from '../verdict';

type Done = AnyFunction & { fail: AnyFunction };

/** A test's or suite's scope under a runner that does not say how it went. The functions that run in it show that. */
export class WatchedScope {
  private unfinished = 0;
  private hasFailed = false;

  constructor(readonly testScope: TestScope) {}

  openInside(): WatchedScope {
    return new WatchedScope(new TestScope(this.testScope).start());
  }

  /** Ask when the runner has moved on: a function that has not finished by then has timed out. */
  verdict(otherwise: Verdict = 'passed'): Verdict {
    if (this.unfinished > 0) return 'timed out';
    return this.hasFailed ? 'failed' : otherwise;
  }

  /** Runs a test or hook. With `takesDone` it ends by calling its first argument, and else by returning or settling. */
  run(fn: AnyFunction, self: unknown, args: unknown[], takesDone = false): unknown {
    let isFinished = false;
    const finish = (failed: boolean): void => {
      if (!isFinished) this.unfinished--;
      isFinished = true;
      this.hasFailed ||= failed;
    };
    const pass = (value: unknown): unknown => {
      finish(false);
      return value;
    };
    const fail = (error: unknown): never => {
      finish(true);
      internally(() => hideOwnFrames(error));
      throw error;
    };
    this.unfinished++;
    try {
      const given = takesDone ? [internally(() => watchDone(args[0] as Done, finish))] : args;
      const result = this.testScope.run(() => apply(fn, self, given));
      if (takesDone) return result;
      const isThenable = isObject(result) && typeof (result as PromiseLike<unknown>).then === 'function';
      return isThenable ? whenSettled(resolved(result), pass, fail) : pass(result);
    } catch (error) {
      return fail(error);
    }
  }
}

function watchDone(done: Done, finish: (failed: boolean) => void): Done {
  const watched = (error?: unknown): void => {
    finish(error !== undefined);
    done(error);
  };
  const fail = (error?: unknown): void => {
    finish(true);
    done.fail(error);
  };
  return Object.assign(watched, { fail });
}
