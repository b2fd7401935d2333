// Tells whoever follows it which test's code is about to run, while tests run concurrently.
import { internally } from '../base/activity';
import { nodeModule } from '../base/builtins';
import { onScopeSwitch, rootScope, startingScope } from '../scope/context';
import { hidePromiseMarks } from '../scope/promise-marks';
import { openScopes, type Scope } from '../scope/scope';
import type { Undo } from './replacement';
import { isReplaceUsed } from './runtime/top-level';

interface Follower {
  showFor(scope: Scope): void;
}

const followers = new Set<Follower>();
let stopListening: Undo | undefined;
let shownFor = rootScope;
/** The callbacks that are running, outermost first, each with the scope that was shown before it. */
let callbacks: { id: number; outer: Scope }[] = [];
/**
 * The test that ran alone before the others began. From Node 24 on, the engine announces only the continuations of
 * promises that were made while someone listened. So what comes unannounced is this test's.
 */
let first = rootScope;

export function follow(follower: Follower): void {
  followers.add(follower);
  showForRunningCode();
}

export function unfollow(follower: Follower): void {
  followers.delete(follower);
}

export function showForRunningCode(): void {
  show(startingScope());
}

/** Like `currentScope`, but it neither throws nor makes a scope, which the engine's hooks must not do. */
function workingScope(start: Scope): Scope {
  if (!start.open) return workingScope(start.parent as Scope);
  const inner = start.delegate ?? start.soleRunner;
  return inner?.open ? workingScope(inner) : start;
}

function show(start: Scope): void {
  if (openScopes.overlapping > 0) stopListening ??= listen();
  else {
    stopListening?.();
    stopListening = undefined;
    if (!first.open || !start.contains(first)) first = start;
  }
  shownFor = start;
  const scope = workingScope(callbacks.length === 0 && first.open && start.contains(first) ? first : start);
  for (const follower of followers) follower.showFor(scope);
}

function listen(): Undo {
  const asyncHooks = nodeModule<typeof import('node:async_hooks')>('node:async_hooks');
  if (asyncHooks === undefined) return () => {};
  const hook = asyncHooks.createHook({
    // Without it, promises get no id and are not announced.
    init: () => {},
    before: (id) =>
      internally(() => {
        callbacks.push({ id, outer: shownFor });
        showForRunningCode();
      }),
    after: (id) =>
      internally(() => {
        const ended = callbacks.at(-1)?.id === id ? callbacks.pop() : undefined;
        // The outermost callback that is announced may have been called from one that was not.
        show(ended?.outer ?? rootScope);
      }),
  });
  hook.enable();
  const hiding = hidePromiseMarks(asyncHooks);
  return () => {
    hook.disable();
    hiding?.disable();
    callbacks = [];
  };
}

// Listening has to begin with the second test, before any value is replaced. It slows promises, so only users pay for it.
onScopeSwitch(() => {
  if (isReplaceUsed() || followers.size > 0) internally(showForRunningCode);
});
