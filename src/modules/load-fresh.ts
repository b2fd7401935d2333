import { asUser, entryPoint, internally } from '../base/activity';
import { isObject, resolved, whenSettled } from '../base/builtins';
import { captureLocation } from '../base/location';
import { expectFunction, expectOptions, type OptionRule } from '../errors/arguments';
import { currentScope } from '../scope/context';
import { callerAndTestFile, requireModuleHost } from './caller';
import { alsoNotFound, nothingLoaded } from './messages';
import { resolveModule } from './registry/host';
import { importedBy } from './registry/import-graph';
import { beginLoad, endLoad, type PendingLoad } from './registry/pending-loads';
import { changesInPlace } from './registry/route';
import { FreshSet } from './registry/set-kinds';
import { noteFreshModule } from './top-level/find-module';

export interface LoadFreshOptions {
  /** More modules or packages to run again: a dependency, or a module that the test file imports. */
  also?: readonly string[];
}

const specifiers: OptionRule = {
  wanted: "an array of specifiers, such as ['./config', 'knex']",
  accepts: (value) => Array.isArray(value) && value.every((entry) => typeof entry === 'string' && entry !== ''),
};

function run(load: PendingLoad, callback: () => unknown): unknown {
  const location = captureLocation();
  function finish(result: unknown): unknown {
    endLoad(load);
    if (!load.hasLoaded) throw internally(() => nothingLoaded(location));
    internally(() => noteFreshModule(result));
    return result;
  }
  function fail(error: unknown): never {
    endLoad(load);
    throw error;
  }

  let result: unknown;
  try {
    result = beginLoad(load, () => asUser(callback));
  } catch (error) {
    fail(error);
  }
  // Only a real promise: a module may export a thenable, such as a query builder, that must not be run.
  return isPromise(result) ? whenSettled(resolved(result), finish, fail) : finish(result);
}

function isPromise(value: unknown): boolean {
  return isObject(value) && Object.prototype.toString.call(value) === '[object Promise]';
}

/**
 * Runs a module again, under the mocks that are in place now, and gives what the callback gives. The modules of the
 * project below it run again too, except those that the test file itself imports. Dependencies are shared.
 *
 * @param load Imports or requires the module. With `require`, `loadFresh` is synchronous.
 * @throws MisuseError without the agent, or if the callback loads nothing.
 * @example
 * replace(process.env, 'PORT', '8080');
 * const { port } = await loadFresh(() => import('./config'));
 */
export const loadFresh: <T>(load: () => T, options?: LoadFreshOptions) => T = entryPoint(function loadFresh<T>(
  load: () => T,
  options?: LoadFreshOptions,
): T {
  expectFunction('loadFresh()', load, "loadFresh(() => import('./orders'))");
  const { also = [] } = expectOptions('loadFresh()', options, { also: specifiers });
  requireModuleHost('loadFresh()');
  const callers = callerAndTestFile();
  const more = also.flatMap((specifier) => {
    const files = resolveModule(specifier, callers[0]);
    if (files.length === 0) throw alsoNotFound(specifier, callers[0]);
    return files;
  });
  const set = new FreshSet(currentScope(), changesInPlace(callers[0]), importedBy(callers));
  for (const file of more) set.runAgain(file);
  return run({ set, callers, hasLoaded: false }, load) as T;
});
