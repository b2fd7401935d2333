import { nodeModule } from '../../base/builtins';
import { libraries } from '../../base/libraries';
import { state as agentState } from '../../replace/runtime/state';
import { stopFollowingScopes, whenDoublesAreImported } from '../../scope/context';
import { type Expect, extendExpect } from '../expect';
import { ranOutsideScope } from '../messages';
import { FileScope } from '../test-scope';
import { listenToCircus } from './circus';
import { followRun } from './run';

interface JestGlobals {
  expect: Expect;
  afterAll(hook: () => void): void;
}

const UNDO_LAST_FILE = Symbol.for('doublecast.undoLastFile');
const KEEP_PROPERTIES = Symbol.for('$$jest-protect-from-deletion');

/**
 * Runs before each test file, in that file's realm. Node's modules are shared by all realms of a worker, and Jest says
 * nothing when a file fails to load. So one of those modules holds the clean-up of a file until the next one comes.
 */
export function setUpJestFile(realm: object, { expect, afterAll }: JestGlobals): void {
  const shared = nodeModule<{ [UNDO_LAST_FILE]?: () => void }>('node:async_hooks') ?? {};
  shared[UNDO_LAST_FILE]?.();
  // Jest 30 refuses to load a module between tests, and thinks it is there once any concurrent test has ended.
  whenDoublesAreImported(() => {
    for (const load of Object.values(libraries)) load();
  });
  const file = new FileScope();
  const release = (): void => {
    file.end('failed');
    stopFollowingScopes();
    shared[UNDO_LAST_FILE] = undefined;
  };
  shared[UNDO_LAST_FILE] = release;
  // Jest 30 empties the globals of a finished file, and a late clean-up needs this one.
  Object.defineProperty(agentState, KEEP_PROPERTIES, { value: [], configurable: true });

  const follow = followRun(file);
  let testsEnded = 0;
  listenToCircus(realm, (event, state) => {
    if (['test_done', 'test_skip', 'test_todo'].includes(event.name)) testsEnded++;
    follow(event, state);
    if (event.name === 'run_finish') release();
  });
  // The events are private, and a later Jest may send them elsewhere. This hook is public, and runs if a test has.
  afterAll(() => {
    if (testsEnded === 0) throw ranOutsideScope('Jest');
  });
  extendExpect(expect);
}
