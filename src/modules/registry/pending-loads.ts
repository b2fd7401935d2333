// Which `loadFresh` the running code works for. A compiled `import()` calls `require` a tick later, so this has to
// follow promises.
import type { AsyncLocalStorage } from 'node:async_hooks';
import { nodeModule } from '../../base/builtins';
import type { FreshSet } from './set-kinds';

export interface PendingLoad {
  readonly set: FreshSet;
  /** The files whose imports are the callback's own: the one that called `loadFresh`, and the test file. */
  readonly callers: readonly string[];
  /** Whether the callback has asked for a module. */
  hasLoaded: boolean;
}

const pending = new Set<PendingLoad>();
let storage: AsyncLocalStorage<PendingLoad> | undefined;

export function beginLoad<T>(load: PendingLoad, work: () => T): T {
  storage ??= new (nodeModule('node:async_hooks') as typeof import('node:async_hooks')).AsyncLocalStorage();
  pending.add(load);
  return storage.run(load, work);
}

/** From now on, a timer or server that the modules started loads as any other code does. */
export function endLoad(load: PendingLoad): void {
  pending.delete(load);
  // While it is enabled, Node keeps the storage, and with it the realm of a finished Jest file.
  if (pending.size === 0) storage?.disable();
}

export function currentLoad(): PendingLoad | undefined {
  const load = pending.size > 0 ? storage?.getStore() : undefined;
  return load && pending.has(load) ? load : undefined;
}
