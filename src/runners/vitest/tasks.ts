// The parts of Vitest that the adapter uses. Its own types are not a dependency. Bun's runner has the same shapes.
import { internally } from '../../base/activity';
import { hiddenField } from '../../base/hidden-field';
import type { Scope } from '../../scope/scope';
import type { Expect } from '../expect';
import { TestScope } from '../test-scope';
import { type Verdict, verdictFrom } from '../verdict';

export interface Task {
  type: string;
  concurrent?: boolean;
  suite?: Task;
  file?: Task;
  tasks?: Task[];
  result?: { state: string; errors?: unknown[] };
}

export interface TestContext {
  task: Task;
  expect: Expect;
  /** Whether the test has asked for an `expect` of its own. */
  _local: boolean;
  onTestFinished(listener: () => void): void;
}

/** The scope of each suite, and of the latest attempt at each test. */
export const testScopes = hiddenField<TestScope>();
const contexts = hiddenField<TestContext>();

export function openSuite(suite: Task, parent: TestScope): TestScope {
  const opened = new TestScope(parent, suite.concurrent);
  testScopes.set(suite, opened);
  return opened;
}

export function openTest(context: TestContext, file: TestScope): TestScope {
  const { task } = context;
  const opened = new TestScope(testScopes.get(task.suite) ?? file, task.concurrent);
  testScopes.set(task, opened);
  contexts.set(opened.scope, context);
  return opened;
}

function allPassed({ tasks, result }: Task): boolean {
  return tasks ? tasks.every(allPassed) : result?.state === 'pass';
}

function verdictOf(task: Task): Verdict {
  const { tasks, result } = task;
  if (tasks) return verdictFrom(result?.errors ?? [], allPassed(task) ? 'passed' : 'incomplete');
  if (result?.state === 'pass') return 'passed';
  if (result?.state === 'skip') return 'skipped';
  return verdictFrom(result?.errors ?? [], 'failed');
}

/** Ends the scope of a test or suite, and throws what its check found. */
export function close(testScope: TestScope, task: Task): void {
  const failure = testScope.end(internally(() => verdictOf(task)));
  if (failure) throw failure;
}

/** A test that uses the `expect` of its context is judged by that one's count. */
export function expectOf(scope: Scope | undefined): Expect | undefined {
  const context = contexts.get(scope);
  if (context) return context._local ? context.expect : undefined;
  return scope && expectOf(scope.parent);
}
