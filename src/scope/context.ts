import { internally } from '../base/activity';
import { nodeModule, resolved, whenSettled } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { Scope } from './scope';

interface AsyncStorage {
  getStore(): Scope | undefined;
  run<T>(scope: Scope, work: () => T): T;
  disable(): void;
}

export const rootScope = new Scope();

// Made at first use, since it slows every promise of the process. Browsers have none.
let storage: AsyncStorage | undefined;

// Asking the storage costs as much as the rest of a call, and until a scope's code first pauses the answer is known.
let running: Scope | undefined;

const quarantines = hiddenField<Scope>();

export function currentScope(): Scope {
  let scope = running ?? storage?.getStore() ?? rootScope;
  if (!scope.open) scope = successorOf(scope);
  for (let next: Scope | undefined = scope; next !== undefined; next = scope.delegate ?? scope.soleRunner) scope = next;
  return scope;
}

/** The scope that a new one must lie in, to see all that `scope` has set up. */
export function innermost(scope: Scope): Scope {
  return scope.delegate === undefined ? scope : innermost(scope.delegate);
}

/**
 * What a finished test left running, such as a connection pool, works for the tests that follow. The code of an
 * abandoned test does not: it gets a scope that no test sees, and that is undone as soon as that code pauses.
 */
function successorOf(ended: Scope): Scope {
  let abandoned: Scope | undefined;
  let outer = ended;
  for (; !outer.open; outer = outer.parent as Scope) if (outer.abandoned) abandoned ??= outer;
  if (abandoned === undefined) return outer;
  const known = quarantines.get(abandoned);
  if (known?.open) return known;
  const quarantine = internally(() => new Scope(innermost(outer)));
  quarantine.abandon();
  quarantines.set(abandoned, quarantine);
  whenSettled(resolved(undefined), () => internally(() => quarantine.undo()));
  return quarantine;
}

/** Makes `scope` current wherever its parent would be, until it ends. For code that cannot be wrapped. */
export function enterScope(scope: Scope): void {
  const parent = scope.parent as Scope;
  if (parent.delegate === scope) return;
  parent.delegate = scope;
  scope.onClose(() => {
    if (parent.delegate === scope) parent.delegate = undefined;
  });
}

/** Makes `scope` current in `work` and in all that continues from it, whatever else runs meanwhile. */
export function runInScope<T>(scope: Scope, work: () => T): T {
  if (storage === undefined) {
    const hooks = nodeModule<{ AsyncLocalStorage: new () => AsyncStorage }>('node:async_hooks');
    storage = hooks && new hooks.AsyncLocalStorage();
  }
  if (storage) {
    const outer = running;
    running = scope;
    try {
      return storage.run(scope, work);
    } finally {
      running = outer;
    }
  }
  if (scope.open) internally(() => enterScope(scope));
  return work();
}

/** For a copy of the library that has done its work. Node would keep it, and its whole realm, alive. */
export function stopFollowingScopes(): void {
  storage?.disable();
}
