// Scopes for Vitest 3.2 and 4.0, whose hooks cannot wrap anything. So each test and hook is wrapped by itself.
import { type AnyFunction, apply } from '../../base/builtins';
import type { TestScope } from '../test-scope';
import { close, openSuite, openTest, type Task, type TestContext, testScopes } from './tasks';

type Hooks = Record<'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach', AnyFunction[]>;

/** The module "vitest/suite". */
export interface SuiteModule {
  getCurrentSuite(): { on(name: string, hook: AnyFunction): void };
  getHooks(suite: Task): Hooks | undefined;
  getFn(test: Task): AnyFunction | undefined;
  setFn(test: Task, fn: AnyFunction): void;
}

/** Runs the function, and the clean-up that it may give, in the scope of a task. A proxy keeps Vitest's marks on it. */
function inScopeOf(fn: AnyFunction, taskOf: (context: TestContext) => Task): AnyFunction {
  return new Proxy(fn, {
    async apply(_, self, args) {
      const testScope = testScopes.get(taskOf(args[0])) as TestScope;
      const result = await testScope.run(() => apply(fn, self, args));
      return typeof result === 'function' ? () => testScope.run(result) : result;
    },
  });
}

async function inTurn(hooks: AnyFunction[], order: string, args: unknown[]): Promise<void> {
  const run = (hook: AnyFunction) => apply(hook, undefined, args);
  if (order === 'parallel') await Promise.all(hooks.map(run));
  else for (const hook of order === 'stack' ? hooks.toReversed() : hooks) await run(hook);
}

/** `order` is Vitest's `sequence.hooks`. */
export function wrapByPlainHooks(suites: SuiteModule, file: TestScope, order: string): void {
  function wrapSuite(suite: Task): void {
    const hooks = suites.getHooks(suite);
    if (hooks === undefined) return;
    const ofSuite = (hook: AnyFunction) => inScopeOf(hook, () => suite);
    const ofTest = (hook: AnyFunction) => (hook === startTest ? hook : inScopeOf(hook, ({ task }) => task));
    const afterAll = hooks.afterAll.map(ofSuite);
    hooks.beforeEach = hooks.beforeEach.map(ofTest);
    hooks.afterEach = hooks.afterEach.map(ofTest);
    // In place, since Vitest is going through the file's list already.
    hooks.beforeAll.forEach((hook, index) => {
      hooks.beforeAll[index] = ofSuite(hook);
    });
    // One hook for all, since Vitest would leave out a last one after a hook that throws.
    hooks.afterAll = [
      async (...args) => {
        const testScope = testScopes.get(suite) as TestScope;
        await inTurn(afterAll, order, args).catch((error) => {
          testScope.end('failed');
          throw error;
        });
        close(testScope, suite);
      },
    ];
    for (const task of suite.tasks ?? []) wrapTask(task, suite);
  }

  function wrapTask(task: Task, parent: Task): void {
    const fn = suites.getFn(task);
    if (fn)
      suites.setFn(
        task,
        inScopeOf(fn, () => task),
      );
    if (task.type !== 'suite') return;
    wrapSuite(task);
    suites.getHooks(task)?.beforeAll.unshift(() => void openSuite(task, testScopes.get(parent) as TestScope).start());
  }

  function startTest(context: TestContext): void {
    const testScope = openTest(context, file).start();
    // These listeners run last to first, after the hooks and the fixtures.
    context.onTestFinished(() => close(testScope, context.task));
  }

  const collector = suites.getCurrentSuite();
  collector.on('beforeEach', startTest);
  collector.on('beforeAll', (suite: Task) => {
    testScopes.set(suite, file);
    wrapSuite(suite);
  });
}
