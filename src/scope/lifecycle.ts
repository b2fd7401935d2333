import { asUser, entryPoint, internally } from '../base/activity';
import { isObject, resolved, whenSettled } from '../base/builtins';
import { type Disposer, disposable } from '../base/disposable';
import { expectFunction } from '../errors/arguments';
import { currentScope, enterScope, runInScope } from './context';
import { combinedFailures, scopeNotAwaited, scopeNotClosed } from './messages';
import { Scope } from './scope';
import { Unfinished } from './unfinished';

/** Checks the scope, unless its test has failed already, and undoes it. Gives what the check found. */
export function closeScope(scope: Scope, failed: boolean, skippedTests = false): Error | undefined {
  return internally(() => {
    const errors: Error[] = [];
    try {
      if (!failed) errors.push(...scope.failures(skippedTests));
    } catch (error) {
      // The check runs the user's matchers.
      errors.push(error as Error);
    }
    errors.push(...scope.undo());
    return failed ? undefined : combinedFailures(errors);
  });
}

function pass<T>(scope: Scope, result: T): T {
  const failure = closeScope(scope, false);
  if (failure) throw failure;
  return result;
}

function fail(scope: Scope, error: unknown): never {
  closeScope(scope, true);
  throw error;
}

/** Runs `work` in `scope`, awaits it if need be, and closes the scope. */
export function runAndClose(scope: Scope, work: () => unknown): unknown {
  let result: unknown;
  try {
    result = runInScope(scope, () => asUser(work));
  } catch (error) {
    fail(scope, error);
  }
  if (!isObject(result) || typeof (result as PromiseLike<unknown>).then !== 'function') return pass(scope, result);
  return whenSettled(
    runInScope(scope, () => resolved(result)),
    (value) => pass(scope, value),
    (error) => fail(scope, error),
  );
}

/** An open scope, for `using`. */
export interface ScopeHandle extends Disposer {
  /**
   * Checks the scope and undoes it.
   *
   * @example
   * beforeEach(() => { opened = scope(); });
   * afterEach(() => opened.close());
   */
  close(): void;
}

function handleOf(opened: Scope, outer: Scope): ScopeHandle {
  enterScope(opened);
  const close = entryPoint((): void => pass(opened, undefined));
  // `using` does not say whether its block threw, and a second error would hide the first. The outer scope will know.
  const dispose = entryPoint((): void => {
    const failure = closeScope(opened, false);
    if (failure && outer.isRoot) throw failure;
    if (failure) outer.checkAtEnd({ failure: () => failure });
  });
  return disposable({ close }, dispose);
}

/**
 * Runs a function, checks what it left unfinished, and undoes every stub and replacement made inside.
 *
 * @example
 * await scope(async () => { mockStatic(Math); await play(); });
 * using _ = scope();
 */
export const scope = entryPoint(function scope(...args: [work?: () => unknown]): unknown {
  const work = args.length > 0 ? expectFunction('scope()', args[0], 'scope(() => { … })') : undefined;
  const outer = currentScope();
  const opened = new Scope(outer);
  const closing = new Unfinished(outer, work ? scopeNotAwaited : scopeNotClosed);
  opened.onClose(() => {
    closing.finished = true;
  });
  return work ? runAndClose(opened, work) : handleOf(opened, outer);
}) as {
  (): ScopeHandle;
  <T>(work: () => T): T extends PromiseLike<infer Value> ? Promise<Value> : T;
};
