import { nodeModule } from '../base/builtins';
import { Scope } from './scope';

interface AsyncStorage {
  getStore(): Scope | undefined;
  run<T>(scope: Scope, work: () => T): T;
}

export const rootScope = new Scope();

// Made at first use, since it slows every promise of the process. Browsers have none.
let storage: AsyncStorage | undefined;

export function currentScope(): Scope {
  let scope = storage?.getStore() ?? rootScope;
  while (!scope.open) scope = scope.parent as Scope;
  while (scope.delegate !== undefined) scope = scope.delegate;
  return scope;
}

/** Makes `scope` current wherever its parent would be, until it ends. For code that cannot be wrapped. */
export function enterScope(scope: Scope): void {
  const parent = scope.parent as Scope;
  parent.delegate = scope;
  scope.onClose(() => {
    // Scopes may end out of order, so unlink this one from wherever it is in the chain.
    let holder: Scope | undefined = parent;
    while (holder !== undefined && holder.delegate !== scope) holder = holder.parent;
    if (holder) holder.delegate = scope.delegate;
    scope.delegate = undefined;
  });
}

/** Makes `scope` current in `work` and in all that continues from it, whatever else runs meanwhile. */
export function runInScope<T>(scope: Scope, work: () => T): T {
  if (storage === undefined) {
    const hooks = nodeModule<{ AsyncLocalStorage: new () => AsyncStorage }>('node:async_hooks');
    storage = hooks && new hooks.AsyncLocalStorage();
  }
  if (storage) return storage.run(scope, work);
  enterScope(scope);
  return work();
}
