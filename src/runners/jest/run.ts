import { internally } from '../../base/activity';
import { type AnyFunction, apply } from '../../base/builtins';
import { hideOwnFrames } from '../own-frames';
import { TestScope } from '../test-scope';
import { type Verdict, verdictFrom } from '../verdict';
import { type Block, type Event, type Handler, type State, type Test, walk } from './circus';

/** A proxy, since Jest looks at the length and the kind of the function. */
function inScope(fn: AnyFunction, testScope: () => TestScope): AnyFunction {
  return new Proxy(fn, { apply: (_, self, args) => internally(testScope).run(() => apply(fn, self, args)) });
}

/** Follows the run of one test file. */
export function followRun(file: TestScope): Handler {
  const testScopes = new Map<Block | Test, TestScope>();
  let suiteOfLastHook = file;
  let errorsSeen = 0;

  /** Made on demand: Jest 29 starts concurrent tests before their `describe`. */
  function scopeOf(node: Block | Test): TestScope {
    if (node.parent === undefined) return file;
    const testScope =
      testScopes.get(node) ?? new TestScope(scopeOf(node.parent), node.type === 'test' && node.concurrent);
    testScopes.set(node, testScope);
    return node.type === 'test' && !node.concurrent ? testScope.start() : testScope;
  }

  function end(node: Block | Test, verdict: Verdict, errors: unknown[]): void {
    const failure = node.type === 'test' ? scopeOf(node).endTest(verdict, 'Jest') : scopeOf(node).end(verdict);
    testScopes.delete(node);
    if (failure) errors.push(failure);
  }

  function endTest(test: Test): void {
    // A test that is meant to fail keeps no error.
    const verdict = verdictFrom(test.errors.flat(), test.failing ? 'failed' : 'passed');
    // A test that never began has the error of a `beforeAll`.
    if (!testScopes.has(test)) suiteOfLastHook.noteHook(verdict);
    for (const error of test.errors) hideOwnFrames([error].flat()[0]);
    end(test, verdict, test.errors);
  }

  /** The errors of `afterAll` hooks gather in one list for the file. */
  function endSuite(block: Block, { unhandledErrors }: State): void {
    end(block, verdictFrom(unhandledErrors.slice(errorsSeen).flat()), unhandledErrors);
    errorsSeen = unhandledErrors.length;
  }

  function wrapFunctions(node: Block | Test, state: State): void {
    if (node.type === 'test') {
      node.fn &&= inScope(node.fn, () => scopeOf(node));
      return;
    }
    for (const hook of node.hooks) {
      hook.fn = inScope(hook.fn, () => {
        if (hook.type.endsWith('Each')) return scopeOf(state.currentlyRunningTest ?? node);
        suiteOfLastHook = scopeOf(node);
        return suiteOfLastHook;
      });
    }
  }

  function handle(event: Event, state: State): void {
    const root = state.rootDescribeBlock;
    switch (event.name) {
      case 'run_start':
        walk(root, (node) => wrapFunctions(node, state));
        break;
      case 'run_describe_start':
        scopeOf(event.describeBlock).start();
        break;
      case 'test_skip':
      case 'test_todo':
        // Jest 29 tells nothing else of a `describe` whose tests are all skipped, so no scope must be made for it.
        (testScopes.get(nearestStarted(event.test.parent)) ?? file).noteIncomplete();
        break;
      case 'test_done':
        endTest(event.test);
        break;
      case 'run_describe_finish':
        if (event.describeBlock !== root) endSuite(event.describeBlock, state);
        break;
      case 'run_finish':
        endSuite(root, state);
    }
  }

  function nearestStarted(block: Block): Block {
    return testScopes.has(block) || block.parent === undefined ? block : nearestStarted(block.parent);
  }

  return (event, state) => internally(() => handle(event, state));
}
