import { entryPoint, internally } from '../base/activity';
import { resolved, whenSettled } from '../base/builtins';
import { type Disposer, disposable } from '../base/disposable';
import { hiddenField } from '../base/hidden-field';
import type { StandIn } from '../base/stand-in';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';

/** Undoes a replacement. `using` does the same. */
export interface Handle extends Disposer {
  /**
   * Puts back what was replaced. A second call does nothing.
   *
   * @example
   * const handle = mockStatic(Clock);
   * handle.restore();
   */
  restore(): void;
}

export type Undo = () => void;

/** Whoever a layer belongs to. Only code that runs in sight of `scope` meets the layer. */
export interface Owner {
  readonly scope: Scope;
  /** Calls `make`, which changes something, and keeps the undo that it gives. */
  change(make: () => Undo): void;
}

/** For changes that only the end of `scope` undoes, not `restoreAll`. Those of the root scope stay for good. */
export function untilScopeEnds(scope: Scope): Owner {
  return { scope, change: (make) => scope.onClose(make()) };
}

type Entry = { deref(): Replacement | undefined };

/** All that are in place, for `restoreAll`. */
const entries = new Set<Entry>();
let sweepAt = 256;

/** The changes that one call such as `mockStatic` made. They are undone together, at the latest with their scope. */
export class Replacement implements Owner {
  active = true;
  private readonly undos: Undo[] = [];
  private readonly changes: (() => Undo)[] = [];
  private readonly entry: Entry;

  constructor(
    readonly scope: Scope = currentScope(),
    readonly double?: StandIn,
  ) {
    // The root scope never ends, and must not keep alive a spy that the test has dropped.
    this.entry = scope.isRoot ? new WeakRef(this) : { deref: () => this };
    entries.add(this.entry);
    scope.onClose(() => this.restore());
    if (entries.size < sweepAt) return;
    for (const entry of entries) if (entry.deref() === undefined) entries.delete(entry);
    sweepAt = Math.max(sweepAt, 2 * entries.size);
  }

  onRestore(undo: Undo): void {
    this.undos.push(undo);
  }

  change(make: () => Undo): void {
    this.onRestore(make());
    this.changes.push(make);
  }

  /** Makes the changes again, after a restore. */
  revive(): void {
    this.active = true;
    for (const make of this.changes) this.onRestore(make());
  }

  restore(): void {
    if (entries.delete(this.entry) && this.double && this.scope.open) remember(this);
    this.active = false;
    for (const undo of this.undos.splice(0).reverse()) undo();
  }

  /** Runs `install`. If it throws, what it has changed so far is put back. */
  orNothing<T>(install: () => T): T {
    try {
      return install();
    } catch (error) {
      this.restore();
      restored.delete(this);
      throw error;
    }
  }
}

/** The doubles that running tests have restored. With no scope to tell one test from the next, until the code pauses. */
const restored = new Set<Replacement>();

function remember(replacement: Replacement): void {
  const forget = (): boolean => internally(() => restored.delete(replacement));
  const scope = currentScope();
  restored.add(replacement);
  if (scope.isRoot) whenSettled(resolved(undefined), forget);
  else scope.onClose(forget);
}

/** Runs `work` with the restored doubles in place again, so that a block describes their calls and runs none. */
export function whileRevived<T>(isWanted: (double: StandIn) => boolean, work: () => T): T {
  const revived = [...restored].filter(({ double }) => isWanted(double as StandIn));
  try {
    for (const replacement of revived) replacement.revive();
    return work();
  } finally {
    for (const replacement of revived.reverse()) replacement.restore();
  }
}

/** Those that the current scope sees, oldest first. */
export function visibleReplacements(): Replacement[] {
  const scope = currentScope();
  return [...entries].flatMap((entry) => entry.deref() ?? []).filter((replacement) => scope.sees(replacement.scope));
}

/** From a handle to what it undoes. */
export const replacements = hiddenField<Replacement>();

export function asHandle<T extends object>(members: T, replacement: Replacement): T & Handle {
  const restore = entryPoint((): void => replacement.restore());
  replacements.set(members, replacement);
  return disposable(Object.assign(members, { restore }), restore);
}
