// A set-up line promises each test a scope. Without one, a double would outlive its test and nothing would be checked.
import { internally } from '../base/activity';
import { misuse } from '../errors/errors';

/** A configuration that has `projects` names its runner in this variable, which the runner's workers inherit. */
export const SET_UP_VARIABLE = 'DOUBLECAST_SET_UP_FOR';

const JEST_MATCHERS = Symbol.for('$$jest-matchers-object');
const globals = globalThis as {
  [JEST_MATCHERS]?: { state?: { currentTestName?: string } };
  __vitest_worker__?: { current?: { type: string } };
};

const REMEDIES = {
  Jest: 'Wrap the configuration of this project in withDoublecast(), and let nothing replace its "setupFilesAfterEnv".',
  Vitest: 'Give this project the plugin: `extends: true`, or doublecast() in its own "plugins".',
};

type Runner = keyof typeof REMEDIES;

let awaited: Runner | undefined;
let haveArrived = false;

/** Says that this runner's set-up has begun, and that its scopes must follow. */
export function awaitScopesFrom(runner: Runner): void {
  awaited = runner;
}

export function scopesHaveArrived(): void {
  haveArrived = true;
}

function runnerInTest(): Runner | undefined {
  // Vitest has Jest's global too.
  if (globals.__vitest_worker__) return globals.__vitest_worker__.current?.type === 'test' ? 'Vitest' : undefined;
  return globals[JEST_MATCHERS]?.state?.currentTestName === undefined ? undefined : 'Jest';
}

/** For code that finds itself in no scope at all. */
export function refuseUnscopedTest(): void {
  const runner = haveArrived ? undefined : runnerInTest();
  if (runner === undefined || runner !== (awaited ?? globalThis.process?.env?.[SET_UP_VARIABLE])) return;
  throw internally(() =>
    misuse(
      `doublecast is set up for ${runner}, but this test runs outside a scope, so its doubles would never be undone.`,
      REMEDIES[runner],
    ),
  );
}
