import { type Expect, extendExpect } from '../expect';
import { ranOutsideScope, vitestTooOld } from '../messages';
import { FileScope } from '../test-scope';
import { type TestRunner, wrapByAroundHooks } from './around-hooks';
import { type SuiteModule, wrapByPlainHooks } from './plain-hooks';
import { expectOf, type TestContext, testScopes } from './tasks';

export interface Vitest {
  expect: Expect;
  beforeEach(hook: (context: TestContext) => void): void;
  TestRunner?: TestRunner;
}

/** What a Vitest before 4.1 has in place of `TestRunner`. */
interface OlderVitest {
  suites: SuiteModule;
  hookOrder: string;
}

let file: FileScope | undefined;
let extended: Expect | undefined;

/** Runs before each test file. Without isolation, one copy of this module serves many. */
export function setUpVitestFile({ expect, beforeEach, TestRunner: runner }: Vitest, older?: OlderVitest): void {
  if (runner === undefined && older === undefined) throw vitestTooOld();
  // No hook runs for a file that fails to load, or whose tests are all skipped.
  file?.end('failed');
  file = new FileScope();
  if (runner) wrapByAroundHooks(runner, file);
  else if (older) wrapByPlainHooks(older.suites, file, older.hookOrder);

  // The hooks above are private, and a later Vitest may ignore them. This one is public.
  beforeEach(({ task }) => {
    const isScoped = testScopes.get(task) && testScopes.get(task.suite ?? task.file);
    if (!isScoped) throw ranOutsideScope('Vitest');
  });
  if (extended !== expect) extendExpect(expect, (scope) => expectOf(scope) ?? expect);
  extended = expect;
}
