import { asUser, entryPoint, internally } from '../base/activity';
import { isObject, resolved, whenSettled } from '../base/builtins';
import { type Disposer, disposable } from '../base/disposable';
import { expectFunction } from '../report/arguments';
import { combinedBreaches } from '../report/scope';
import { currentScope, enterScope, runInScope } from './context';
import { Scope } from './scope';

/** Checks the scope, unless its test has failed already, and undoes it. Gives what the check found. */
export function closeScope(scope: Scope, failed: boolean): Error | undefined {
  return internally(() => {
    try {
      return failed ? undefined : combinedBreaches(scope.breaches());
    } finally {
      scope.undo();
    }
  });
}

function pass<T>(scope: Scope, result: T): T {
  const breach = closeScope(scope, false);
  if (breach) throw breach;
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

/** An open scope. `close()` is what `using` calls. */
export interface ScopeHandle extends Disposer {
  close(): void;
}

/**
 * Runs a function, checks what it left unfinished, and undoes every stub and replacement made inside.
 *
 * @example
 * await scope(async () => { mockStatic(Math); await play(); });
 * using _ = scope();
 */
export const scope = entryPoint(function scope(...args: [work?: () => unknown]): unknown {
  const opened = new Scope(currentScope());
  if (args.length > 0) return runAndClose(opened, expectFunction('scope()', args[0], 'scope(() => { … })'));
  enterScope(opened);
  const close = entryPoint((): void => pass(opened, undefined));
  return disposable({ close }, close);
}) as {
  (): ScopeHandle;
  <T>(work: () => T): T extends PromiseLike<infer Value> ? Promise<Value> : T;
};
