// Keeps track of all that was changed in place, for scopes and `restoreAll`.

import { entryPoint, internally } from '../base/activity';
import { resolved, whenSettled } from '../base/builtins';
import { type Disposer, disposable } from '../base/disposable';
import { hiddenField } from '../base/hidden-field';
import type { Double } from '../calls/double';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';

/** Undoes a replacement. `using` does the same. */
export interface Handle extends Disposer {
  restore(): void;
}

/** Makes a change, and gives its undo. */
type Change = () => () => void;

type Entry = { deref(): Restorable | undefined };

const entries = new Set<Entry>();
let sweepAt = 256;

/** Changes that are undone together. What they put in place must refer to this, or `restoreAll` may lose it. */
export class Restorable {
  private undos: (() => void)[] = [];
  private readonly changes: Change[] = [];
  private readonly entry: Entry;

  constructor(
    readonly scope: Scope,
    readonly double?: Double,
  ) {
    // The root scope never ends, and must not keep alive a spy that the test has dropped.
    this.entry = scope.isRoot ? new WeakRef(this) : { deref: () => this };
    entries.add(this.entry);
    scope.onClose(() => this.restore());
    if (entries.size < sweepAt) return;
    for (const entry of entries) if (entry.deref() === undefined) entries.delete(entry);
    sweepAt = Math.max(sweepAt, 2 * entries.size);
  }

  onRestore(undo: () => void): void {
    this.undos.push(undo);
  }

  /** Like `onRestore`, for a change that `whileRevived` can make again. */
  change(make: Change): void {
    this.onRestore(make());
    this.changes.push(make);
  }

  revive(): void {
    for (const make of this.changes) this.onRestore(make());
  }

  restore(): void {
    if (entries.delete(this.entry) && this.double && this.scope.open) remember(this);
    for (const undo of this.undos.splice(0).reverse()) undo();
  }

  /** Runs `change`. If it throws, what it has changed so far is put back. */
  orNothing<T>(change: () => T): T {
    try {
      return change();
    } catch (error) {
      this.restore();
      restored.delete(this);
      throw error;
    }
  }
}

/** What the running tests have restored. With no scope to tell one test from the next, only until the code pauses. */
const restored = new Set<Restorable>();

function remember(restorable: Restorable): void {
  const forget = (): boolean => internally(() => restored.delete(restorable));
  const scope = currentScope();
  restored.add(restorable);
  if (scope.isRoot) whenSettled(resolved(undefined), forget);
  else scope.onClose(forget);
}

/** Runs `work` with the restored doubles in place again, so that a block describes their calls and runs none. */
export function whileRevived<T>(isCurrent: (double: Double) => boolean, work: () => T): T {
  const revived = [...restored].filter(({ double }) => isCurrent(double as Double));
  try {
    for (const restorable of revived) restorable.revive();
    return work();
  } finally {
    for (const restorable of revived.reverse()) restorable.restore();
  }
}

/** Those that the current scope sees, oldest first. */
export function visibleRestorables(): Restorable[] {
  const scope = currentScope();
  return [...entries].flatMap((entry) => entry.deref() ?? []).filter((restorable) => scope.sees(restorable.scope));
}

/** From a handle, or a double made in place, to what undoes it. */
export const restorables = hiddenField<Restorable>();

export function asHandle<T extends object>(members: T, restorable: Restorable): T & Handle {
  const restore = entryPoint((): void => restorable.restore());
  restorables.set(members, restorable);
  return disposable(Object.assign(members, { restore }), restore);
}
