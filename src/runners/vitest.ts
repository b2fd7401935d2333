import { internally } from '../base/activity';
import { hiddenField } from '../base/hidden-field';
import type { Scope } from '../scope/scope';
import { type Expect, extendExpect } from './expect';
import { vitestTooOld } from './messages';
import { FileStage, Stage } from './stage';
import { type Verdict, verdictFrom } from './verdict';

// The parts of Vitest that the adapter uses. Its own types are not a dependency.
interface Task {
  type: string;
  suite?: Task;
  tasks?: Task[];
  result?: { state: string; errors?: unknown[] };
}

interface TestContext {
  task: Task;
  expect: Expect;
  /** Whether the test has asked for an `expect` of its own. */
  _local: boolean;
}

type Around<Subject> = (run: () => Promise<void>, subject: Subject) => Promise<void>;

export interface Vitest {
  expect: Expect;
  TestRunner?: {
    getCurrentSuite(): { on(name: string, hook: Around<never>): void };
    getSuiteHooks(suite: Task): { aroundAll: Around<Task>[] };
  };
}

const stages = hiddenField<Stage>();
const contexts = hiddenField<TestContext>();

function allPassed({ tasks, result }: Task): boolean {
  return tasks ? tasks.every(allPassed) : result?.state === 'pass';
}

function verdictOfSuite(suite: Task): Verdict {
  return verdictFrom(suite.result?.errors ?? [], allPassed(suite) ? 'passed' : 'incomplete');
}

function verdictOfTest({ result }: Task): Verdict {
  if (result?.state === 'pass') return 'passed';
  if (result?.state === 'skip') return 'skipped';
  return verdictFrom(result?.errors ?? [], 'failed');
}

async function around(stage: Stage, run: () => Promise<void>, verdict: () => Verdict): Promise<void> {
  await stage.start().run(run);
  const breach = stage.end(internally(verdict));
  if (breach) throw breach;
}

/** A test that uses the `expect` of its context is judged by that one's count. */
function expectOf(scope: Scope | undefined): Expect | undefined {
  const context = contexts.get(scope);
  if (context) return context._local ? context.expect : undefined;
  return scope && expectOf(scope.parent);
}

let file: FileStage | undefined;
let extended: Expect | undefined;

/** Runs before each test file. Without isolation, one copy of this module serves many. */
export function setUpVitestFile({ expect, TestRunner: runner }: Vitest): void {
  if (runner === undefined) throw vitestTooOld();
  // No hook runs for a file that fails to load, or whose tests are all skipped.
  file?.end('failed');
  const thisFile = new FileStage();
  file = thisFile;

  function aroundSuite(stage: Stage, run: () => Promise<void>, suite: Task): Promise<void> {
    stages.set(suite, stage);
    for (const inner of suite.tasks ?? []) {
      if (inner.type !== 'suite') continue;
      runner?.getSuiteHooks(inner)?.aroundAll.unshift((runInner) => aroundSuite(new Stage(stage), runInner, inner));
    }
    return around(stage, run, () => verdictOfSuite(suite));
  }

  function aroundTest(run: () => Promise<void>, context: TestContext): Promise<void> {
    const stage = new Stage(stages.get(context.task.suite) ?? thisFile);
    contexts.set(stage.scope, context);
    return around(stage, run, () => verdictOfTest(context.task));
  }

  // Not through `aroundEach` itself, which would take the parameter `context` for a list of fixtures.
  const collector = runner.getCurrentSuite();
  collector.on('aroundAll', (run, suite) => aroundSuite(thisFile, run, suite));
  collector.on('aroundEach', aroundTest);
  if (extended !== expect) extendExpect(expect, (scope) => expectOf(scope) ?? expect);
  extended = expect;
}
