// Scopes for Vitest 4.1 and later, whose hooks can wrap a test or a suite.
import type { TestScope } from '../test-scope';
import { close, openSuite, openTest, type Task, type TestContext, testScopes } from './tasks';

type Run = () => Promise<void>;
type Around<Subject> = (run: Run, subject: Subject) => Promise<void>;

export interface TestRunner {
  getCurrentSuite(): { on(name: string, hook: Around<never>): void };
  getSuiteHooks(suite: Task): { aroundAll: Around<Task>[] };
}

async function around(testScope: TestScope, run: Run, task: Task): Promise<void> {
  await testScope.start().run(run);
  close(testScope, task);
}

export function wrapByAroundHooks(runner: TestRunner, file: TestScope): void {
  function aroundSuite(testScope: TestScope, run: Run, suite: Task): Promise<void> {
    for (const inner of suite.tasks ?? []) {
      if (inner.type !== 'suite') continue;
      const hook = (runInner: Run) => aroundSuite(openSuite(inner, testScope), runInner, inner);
      runner.getSuiteHooks(inner)?.aroundAll.unshift(hook);
    }
    return around(testScope, run, suite);
  }

  // Not through `aroundEach` itself, which would take the parameter `context` for a list of fixtures.
  const collector = runner.getCurrentSuite();
  collector.on('aroundAll', (run, suite: Task) => {
    testScopes.set(suite, file);
    return aroundSuite(file, run, suite);
  });
  collector.on('aroundEach', (run, context: TestContext) => around(openTest(context, file), run, context.task));
}
