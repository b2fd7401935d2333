// Mocha's hooks can neither wrap a test nor fail it without ending its suite. So this wraps `Runnable.run`.
import { asUser, internally } from '../../base/activity';
import { apply, getPrototypeOf, hasOwn } from '../../base/builtins';
import { FileStage, Stage } from '../stage';
import { Attempt, type NativeRun, runIn, verdictOf } from './attempt';
import { allPassed, type Done, type Runnable, type Suite, testOf } from './protocol';

/** One run of a root suite. */
class Run {
  private readonly open: { suite: Suite; stage: Stage }[] = [];
  private attempt: Attempt | undefined;

  constructor(
    private readonly root: Suite,
    file: Stage,
    private readonly nativeRun: NativeRun,
  ) {
    this.enter(root, file);
  }

  run(runnable: Runnable, done: Done): void {
    const test = testOf(runnable);
    // After a hook that throws, Mocha skips the hooks in which a stage would have ended.
    if (this.attempt?.test !== test) {
      this.attempt?.end();
      this.attempt = test && new Attempt(test, new Stage(this.stageOf(test.parent)).start(), this.nativeRun);
    }
    if (this.attempt) {
      this.attempt.run(runnable, done);
      return;
    }
    const stage = this.stageOf(runnable.parent);
    runIn(stage, this.nativeRun, runnable, (error) => {
      stage.noteHook(verdictOf(runnable, error));
      done(error);
    });
  }

  /** Ends the suites that `suite` is not in, and starts those that it is. */
  private stageOf(suite: Suite): Stage {
    let depth = this.open.findIndex((open) => open.suite === suite);
    if (depth < 0) depth = this.enter(suite, new Stage(this.stageOf(suite.parent as Suite)).start());
    for (const { stage } of this.open.splice(depth + 1).reverse()) stage.end('failed');
    return this.open[depth].stage;
  }

  private enter(suite: Suite, stage: Stage): number {
    suite.afterAll('doublecast', () => {
      const breach = stage.end(allPassed(suite) && !this.root.hasOnly() ? 'passed' : 'incomplete');
      // With `--watch`, the next run loads its files before any hook of it runs.
      if (suite === this.root) openFile();
      if (breach) throw breach;
    });
    return this.open.push({ suite, stage }) - 1;
  }
}

const runs = new WeakMap<Suite, Run>();
const nativeRuns = new WeakMap<object, NativeRun>();

function rootOf(suite: Suite): Suite {
  return suite.parent ? rootOf(suite.parent) : suite;
}

/** Wraps the `run` of all tests and hooks, once. Gives the way to the original. */
function wrapRunnables(hook: Runnable): NativeRun {
  let prototype: Runnable = hook;
  while (!hasOwn(prototype, 'run')) prototype = getPrototypeOf(prototype);
  const known = nativeRuns.get(prototype);
  if (known) return known;
  const original = prototype.run;
  const nativeRun: NativeRun = (runnable, done) => apply(original, runnable, [done]);
  prototype.run = function run(this: Runnable, done: Done): void {
    internally(() => {
      const current = this.parent && runs.get(rootOf(this.parent));
      if (current) current.run(this, done);
      else asUser(() => nativeRun(this, done));
    });
  };
  nativeRuns.set(prototype, nativeRun);
  return nativeRun;
}

let file: FileStage | undefined;

/** A worker of `--parallel` runs many files but loads a shared helper once, so the top level must last. */
function openFile(): FileStage {
  if (!file?.scope.open) file = new FileStage(process.env.MOCHA_WORKER_ID !== undefined);
  return file;
}

/** Mocha calls this after every `--require` and before the first test file. What those set up is never undone. */
export function rootHooks(): { beforeAll(): void } {
  openFile();
  return {
    beforeAll: function doublecast(this: { test: Runnable }): void {
      const { test: hook } = this;
      internally(() => runs.set(hook.parent, new Run(hook.parent, openFile(), wrapRunnables(hook))));
    },
  };
}
