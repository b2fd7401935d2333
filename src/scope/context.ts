import type * as AsyncHooks from 'node:async_hooks';
import { internally } from '../base/activity';
import { nodeModule, resolved, whenSettled } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { hidePromiseMarks } from './promise-marks';
import { Scope } from './scope';
import { refuseUnscopedTest } from './set-up-check';

/** What travels with running code, across its pauses. */
interface Stored {
  readonly scope: Scope | undefined;
  readonly tag: object | undefined;
}

export const rootScope = new Scope();

// Browsers have none.
const asyncHooks = nodeModule<typeof AsyncHooks>('node:async_hooks');

// Made at first use, since it slows every promise of the process.
let storage: AsyncHooks.AsyncLocalStorage<Stored> | undefined;
let hiddenMarks: { disable(): void } | undefined;
let testsAreFollowed = false;
let onImport: (() => void) | undefined;

// Asking the storage costs as much as the rest of a call, and until a scope's code first pauses the answer is known.
let running: Scope | undefined;

const quarantines = hiddenField<Scope>();

/** The scope that the running code was started in, even if it has ended. */
export function startingScope(): Scope {
  return running ?? storage?.getStore()?.scope ?? rootScope;
}

export function currentScope(): Scope {
  let scope = startingScope();
  if (!scope.open) scope = successorOf(scope);
  for (let next: Scope | undefined = scope; next !== undefined; next = scope.delegate ?? scope.soleRunner) scope = next;
  if (scope === rootScope) refuseUnscopedTest();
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

let switchListener: (() => void) | undefined;

/** Has `listener` called whenever the running code steps into a scope or out of it, with no pause in between. */
export function onScopeSwitch(listener: () => void): void {
  switchListener = listener;
}

function runUntilPause<T>(scope: Scope, work: () => T): T {
  const outer = running;
  running = scope;
  try {
    switchListener?.();
    return work();
  } finally {
    running = outer;
    switchListener?.();
  }
}

function openStorage(): AsyncHooks.AsyncLocalStorage<Stored> {
  if (storage) return storage;
  const hooks = asyncHooks as typeof AsyncHooks;
  return internally(() => {
    storage = new hooks.AsyncLocalStorage<Stored>();
    hiddenMarks = storage.run({ scope: undefined, tag: undefined }, () => hidePromiseMarks(hooks));
    return storage;
  });
}

/** What `runWithTag` attached to the running code. By it, characterize tells the code under test from its collaborators. */
export function currentTag(): object | undefined {
  return storage?.getStore()?.tag;
}

const withTag = (tag: object): Stored => ({ scope: running ?? storage?.getStore()?.scope, tag });

/** Attaches `tag` to `work` and to all that continues from it. It needs Node. */
export function runWithTag<T>(tag: object, work: () => T): T {
  return openStorage().run(withTag(tag), work);
}

/** Like `runWithTag`, for the rest of the running code, where that cannot be wrapped. */
export function enterTag(tag: object): void {
  openStorage().enterWith(withTag(tag));
}

/** Makes `scope` current in `work` and in all that continues from it, whatever else runs meanwhile. */
export function runInScope<T>(scope: Scope, work: () => T): T {
  if (asyncHooks === undefined) {
    if (scope.open) internally(() => enterScope(scope));
    return work();
  }
  return runUntilPause(scope, () => openStorage().run({ scope, tag: currentTag() }, work));
}

/**
 * Each entry point that makes doubles calls this as it loads, so a suite that imports none pays nothing for scopes.
 * At the first double it would be too late: that may come from a test that has timed out, while the next one runs.
 */
export function followTests(): void {
  testsAreFollowed = true;
  onImport?.();
}

/** Has `listener` run whenever such an entry point loads. */
export function whenDoublesAreImported(listener: () => void): void {
  onImport = listener;
  if (testsAreFollowed) listener();
}

/** For a test that may run beside others. Says whether their doubles can be kept apart, if they can have any. */
export function followConcurrentTests(): boolean {
  // One of them may yet load doublecast, when only the storage can tell which.
  if (asyncHooks) testsAreFollowed = true;
  return asyncHooks !== undefined || !testsAreFollowed;
}

/** Like `runInScope`, for a runner's test. Until tests are followed, it is found after a pause as the sole runner. */
export function runTestInScope<T>(scope: Scope, work: () => T): T {
  return testsAreFollowed ? runInScope(scope, work) : runUntilPause(scope, work);
}

/** For a copy of the library that has done its work. Node would keep it, and its whole realm, alive. */
export function stopFollowingScopes(): void {
  storage?.disable();
  hiddenMarks?.disable();
}
