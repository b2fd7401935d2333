// The parts of Mocha's objects that the adapter uses. Mocha's own types are not a dependency.

export type Done = (error?: unknown) => void;

export interface Runnable {
  type: 'test' | 'hook';
  parent: Suite;
  ctx: { currentTest?: Runnable };
  state?: string;
  pending?: boolean;
  run(done: Done): void;
  emit(event: 'error', error: Error): void;
}

export interface Suite {
  parent?: Suite;
  tests: Runnable[];
  suites: Suite[];
  hasOnly(): boolean;
  getHooks(name: 'beforeEach' | 'afterEach'): Runnable[];
  afterAll(title: string, hook: () => void): void;
}

/** The `afterEach` hooks of the tests of a suite, in the order in which they run. */
export function afterEachHooks(suite: Suite | undefined): Runnable[] {
  return suite ? [...suite.getHooks('afterEach'), ...afterEachHooks(suite.parent)] : [];
}

/** The test that a runnable is, or is the `beforeEach` or `afterEach` of. */
export function testOf(runnable: Runnable): Runnable | undefined {
  if (runnable.type === 'test') return runnable;
  const hooks = [...runnable.parent.getHooks('beforeEach'), ...runnable.parent.getHooks('afterEach')];
  return hooks.includes(runnable) ? runnable.ctx.currentTest : undefined;
}

export function allPassed({ tests, suites }: Suite): boolean {
  return tests.every(({ state }) => state === 'passed') && suites.every(allPassed);
}
