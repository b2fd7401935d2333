// Deno's hooks cannot wrap a test, and know no steps. So this also wraps the function of each.
import { type AnyFunction, isObject } from '../../base/builtins';
import { denoTooOld } from '../messages';
import { FileScope } from '../test-scope';
import { TestCount, watchDeclarations, withBody } from './declarations';
import { WatchedScope } from './watched-scope';

type Hooks = Partial<Record<'beforeEach' | 'afterEach' | 'afterAll', (hook: () => void) => void>>;

/** The global `Deno`. */
export interface Deno {
  test: AnyFunction & Hooks;
}

/** A test or a step is declared by a function among the arguments, or by the `fn` of one of them. */
function withTestFunction(args: unknown[], change: (fn: AnyFunction) => AnyFunction): unknown[] {
  const hasFn = (argument: unknown): argument is { fn: AnyFunction } =>
    isObject(argument) && typeof (argument as { fn?: unknown }).fn === 'function';
  if (!args.some(hasFn)) return withBody(args, change);
  return args.map((argument) => (hasFn(argument) ? { ...argument, fn: change(argument.fn) } : argument));
}

/** Runs the function of a test or step, and makes each of its steps a scope inside its own. */
function runWithSteps(scope: WatchedScope, steps: TestCount, fn: AnyFunction, args: unknown[]): unknown {
  const context = args.at(-1) as { step?: AnyFunction } | undefined;
  if (typeof context?.step === 'function') {
    context.step = watchDeclarations(context.step, (declared) => {
      steps.noteDeclared(1);
      return withTestFunction(
        declared,
        (step) => new Proxy(step, { apply: (_, __, given) => runStep(scope, steps, step, given) }),
      );
    });
  }
  return scope.run(fn, undefined, args);
}

async function runStep(outer: WatchedScope, siblings: TestCount, fn: AnyFunction, args: unknown[]): Promise<void> {
  const [scope, steps] = [outer.openInside(), new TestCount(siblings)];
  try {
    await runWithSteps(scope, steps, fn, args);
  } catch (error) {
    scope.testScope.end('failed');
    throw error;
  }
  siblings.notePassed();
  const failure = scope.testScope.end(steps.verdict);
  if (failure) throw failure;
}

/** Runs before each test file, which has an isolate of its own. */
export function setUpDeno(deno: Deno): void {
  const { beforeEach, afterEach, afterAll } = deno.test;
  if (!beforeEach || !afterEach || !afterAll) throw denoTooOld();
  const [file, tests] = [new WatchedScope(new FileScope()), new TestCount()];
  let [test, steps] = [file, tests];

  // Deno runs `after` hooks last to first, so the first of each kind stand round all others.
  beforeEach(() => {
    // After an `afterEach` that throws, Deno leaves out the others.
    if (test !== file) test.testScope.end('failed');
    [test, steps] = [file.openInside(), new TestCount(tests)];
  });
  afterEach(() => {
    const verdict = test.verdict(steps.verdict);
    if (verdict === 'passed') tests.notePassed();
    const failure = test.testScope.endTest(verdict, 'Deno');
    if (failure) throw failure;
  });
  afterAll(() => {
    const failure = file.testScope.end(tests.verdict);
    if (failure) throw failure;
  });

  deno.test = watchDeclarations(deno.test, (args, count) => {
    tests.noteDeclared(count);
    return withTestFunction(
      args,
      (fn) => new Proxy(fn, { apply: (_, __, given) => runWithSteps(test, steps, fn, given) }),
    );
  });
}
