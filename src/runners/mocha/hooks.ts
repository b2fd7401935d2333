// Mocha's hooks can neither wrap a test nor fail it without ending its suite. So this wraps `Runnable.run`.
import { asUser, internally } from '../../base/activity';
import { apply, getPrototypeOf, hasOwn } from '../../base/builtins';
import { SET_UP } from '../../replace/agent-messages';
import { checkAtExit, hasGlobalTests } from '../exit';
import { ranOutsideScope, setUpNotTaken } from '../messages';
import { anyTestWasScoped, FileScope, TestScope } from '../test-scope';
import { Attempt, type NativeRun, runIn, verdictOf } from './attempt';
import { allPassed, type Done, type Runnable, type Suite, testOf } from './protocol';

/** One run of a root suite. */
class Run {
  private readonly open: { suite: Suite; testScope: TestScope }[] = [];
  private readonly seen = new WeakSet<Runnable>();
  private attempt: Attempt | undefined;

  constructor(
    private readonly root: Suite,
    file: TestScope,
    private readonly nativeRun: NativeRun,
  ) {
    this.enter(root, file);
  }

  run(runnable: Runnable, done: Done): void {
    const test = testOf(runnable);
    this.seen.add(runnable);
    // After a hook that throws, Mocha skips the hooks in which a scope would have ended.
    if (this.attempt?.test !== test) {
      this.attempt?.end();
      this.attempt = test && new Attempt(test, new TestScope(this.scopeOf(test.parent)).start(), this.nativeRun);
    }
    if (this.attempt) {
      this.attempt.run(runnable, done);
      return;
    }
    const testScope = this.scopeOf(runnable.parent);
    runIn(testScope, this.nativeRun, runnable, (error) => {
      testScope.noteHook(verdictOf(runnable, error));
      done(error);
    });
  }

  /** Ends the suites that `suite` is not in, and starts those that it is. */
  private scopeOf(suite: Suite): TestScope {
    let depth = this.open.findIndex((open) => open.suite === suite);
    if (depth < 0) depth = this.enter(suite, new TestScope(this.scopeOf(suite.parent as Suite)).start());
    for (const { testScope } of this.open.splice(depth + 1).reverse()) testScope.end('failed');
    return this.open[depth].testScope;
  }

  /** `Runnable.run` is private, and a later Mocha may run its tests in another way. */
  private hasUnseenPass({ tests, suites }: Suite): boolean {
    const isUnseenPass = (test: Runnable): boolean => test.state === 'passed' && !this.seen.has(test);
    return tests.some(isUnseenPass) || suites.some((suite) => this.hasUnseenPass(suite));
  }

  private enter(suite: Suite, testScope: TestScope): number {
    suite.afterAll('doublecast', () => {
      const failure = testScope.end(allPassed(suite) && !this.root.hasOnly() ? 'passed' : 'incomplete');
      // With `--watch`, the next run loads its files before any hook of it runs.
      if (suite === this.root) openFile();
      if (failure) throw failure;
      if (suite === this.root && this.hasUnseenPass(suite)) throw ranOutsideScope('Mocha');
    });
    return this.open.push({ suite, testScope }) - 1;
  }
}

const runs = new WeakMap<Suite, Run>();
const nativeRuns = new WeakMap<object, NativeRun>();

function rootOf(suite: Suite): Suite {
  return suite.parent ? rootOf(suite.parent) : suite;
}

/** Wraps the `run` of all tests and hooks, once. Gives the way to the original. */
function wrapRunnables(hook: Runnable): NativeRun {
  if (typeof hook.run !== 'function') throw ranOutsideScope('Mocha');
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

let file: FileScope | undefined;

/** A worker of `--parallel` runs many files but loads a shared helper once, so the top level must last. */
function openFile(): FileScope {
  if (!file?.scope.open) file = new FileScope(process.env.MOCHA_WORKER_ID !== undefined);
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

/** Mocha takes root hooks from `--require` alone: not from `--file`, an import, or Node's own `--require`. */
export function expectHooksToBeTaken(): void {
  checkAtExit(() =>
    file === undefined && hasGlobalTests() && !anyTestWasScoped()
      ? setUpNotTaken('doublecast/mocha', SET_UP.Mocha)
      : undefined,
  );
}
