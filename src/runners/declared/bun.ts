// Bun's hooks can wrap a test or a suite. Those for a suite must be declared in it, so this watches `describe`.
import { internally } from '../../base/activity';
import { type AnyFunction, apply, isObject, resolved, whenSettled } from '../../base/builtins';
import { bunTooOld, ranOutsideScope } from '../messages';
import { FileScope, TestScope } from '../test-scope';
import type { Verdict } from '../verdict';
import { type Task, testScopes } from '../vitest/tasks';
import { TestCount, watchDeclarations, withBody } from './declarations';

type Run = () => Promise<void>;
type Declaring = 'describe' | 'xdescribe' | 'it' | 'xit' | 'test' | 'xtest';

/** The module "bun:test". */
export interface BunTest extends Record<Declaring, AnyFunction> {
  afterAll(hook: () => void): void;
  aroundAll?(hook: (run: Run, fixtures: object, suite: Task) => Promise<void>): void;
  aroundEach?(hook: (run: Run, context: { task: Task }) => Promise<void>): void;
}

interface Suite {
  count: TestCount;

  /** Absent until it runs. */
  testScope?: TestScope;
}

/** Bun keeps no error for a time-out. */
function verdictOf({ result }: Task): Verdict {
  if (result?.state === 'fail') return result.errors ? 'failed' : 'timed out';
  return result?.state === 'pass' ? 'passed' : 'skipped';
}

/** `currentFile` gives the test file that is loading. */
export function setUpBun(bun: BunTest, currentFile: () => string): void {
  const { afterAll, aroundAll, aroundEach } = bun;
  if (aroundAll === undefined || aroundEach === undefined) throw bunTooOld();
  // Bun loads a helper once for all files, so what a top level sets up must last, as under Mocha.
  const topLevel = new FileScope();
  const all: Suite = { count: new TestCount(), testScope: topLevel };
  const counts = new WeakMap<TestScope, TestCount>();
  let file: { path: string; suite: Suite } | undefined;
  let declaring: Suite | undefined;

  const declareSuite = (outer: Suite): Suite => {
    const suite: Suite = { count: new TestCount(outer.count) };
    // biome-ignore lint/correctness/noEmptyPattern: Bun reads the fixtures that a hook wants from this pattern
    aroundAll(async (run, {}, task) => {
      const testScope = new TestScope(outer.testScope, task.concurrent).start();
      suite.testScope = testScope;
      testScopes.set(task, testScope);
      internally(() => counts.set(testScope, suite.count));
      await testScope.run(run);
      const failure = testScope.end(suite.count.verdict);
      if (failure) throw failure;
    });
    return suite;
  };

  function declaringSuite(): Suite {
    if (declaring) return declaring;
    if (file?.path !== currentFile()) file = { path: currentFile(), suite: declareSuite(all) };
    return file.suite;
  }

  function runBody(outer: Suite, body: () => unknown): unknown {
    const before = declaring;
    const leave = (): void => {
      declaring = before;
    };
    declaring = declareSuite(outer);
    let result: unknown;
    try {
      result = body();
      return result;
    } finally {
      if (isObject(result)) whenSettled(resolved(result), leave, leave);
      else leave();
    }
  }

  for (const name of ['describe', 'xdescribe'] as const) {
    bun[name] = watchDeclarations(bun[name], (args) => {
      const outer = declaringSuite();
      const trap = (body: AnyFunction, self: unknown, rows: unknown[]) => runBody(outer, () => apply(body, self, rows));
      return withBody(args, (body) => new Proxy(body, { apply: trap }));
    });
  }
  for (const name of ['it', 'xit', 'test', 'xtest'] as const) {
    bun[name] = watchDeclarations(bun[name], (args, count) => {
      declaringSuite().count.noteDeclared(count);
      return args;
    });
  }

  aroundEach(async (run, { task }) => {
    const suite = testScopes.get(task.suite ?? task.file);
    if (suite === undefined) throw ranOutsideScope('Bun');
    const testScope = new TestScope(suite, task.concurrent).start();
    await testScope.run(run);
    const verdict = verdictOf(task);
    if (verdict === 'passed') internally(() => counts.get(suite)?.notePassed());
    const failure = testScope.end(verdict);
    if (failure) throw failure;
  });
  afterAll(() => {
    const failure = topLevel.end(all.count.verdict);
    if (failure) throw failure;
  });
}
