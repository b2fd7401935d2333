// Finds the changes that collaborators make to objects that the code holds too, by snapshots at each change of side.
import type { Side } from '../run/context';
import { Snapshot } from '../values/snapshot';

/** Snapshots are compared at every step, so they cover the latest steps, open calls, and this many older values. */
const RECENT_BATCHES = 8;
const OLDER_SIZE = 2000;

/** The objects that one step brought. */
interface Batch {
  readonly snapshots: Snapshot[];
  size: number;
  isHeld: boolean;
}

export interface Unreported {
  readonly keys: Set<string>;
  content: boolean;
}

export class ChangeWatcher {
  private readonly snapshots = new Map<object, Snapshot>();
  private readonly batchOf = new Map<Snapshot, Batch>();
  private batches: Batch[] = [];
  private current: Batch | undefined;
  private unreported = new Map<Snapshot, Unreported>();

  has(object: object): boolean {
    return this.snapshots.has(object);
  }

  add(object: object): void {
    const snapshot = this.snapshots.get(object) ?? new Snapshot(object);
    if (this.current === undefined) {
      this.current = { snapshots: [], size: 0, isHeld: false };
      this.batches.push(this.current);
    }
    this.current.snapshots.push(snapshot);
    this.current.size += snapshot.size;
    this.snapshots.set(object, snapshot);
    this.batchOf.set(snapshot, this.current);
  }

  /** Ends the step's batch. */
  endBatch(): void {
    if (this.current === undefined) return;
    this.current = undefined;
    this.forgetOld();
  }

  /** Ends the batch, and keeps it watched at least until the returned function is called. */
  hold(): () => void {
    const batch = this.current;
    if (batch) batch.isHeld = true;
    this.endBatch();
    return () => {
      if (batch) batch.isHeld = false;
    };
  }

  /** Attributes every change since the last check to `side`, which has just run. */
  findChanges(side: Side): void {
    for (const snapshot of this.snapshots.values()) {
      const alteration = snapshot.findChanges();
      if (alteration === undefined) continue;
      // Another thread fills the buffer of an open call, whichever side is running.
      const isInOpenCall = snapshot.kind.tag === '$bytes' && this.batchOf.get(snapshot)?.isHeld;
      if (side === 'code' && !isInOpenCall) continue;
      const known = this.unreported.get(snapshot) ?? { keys: new Set(), content: false };
      for (const key of [...alteration.keys, ...alteration.deleted]) known.keys.add(key);
      known.content ||= alteration.content;
      this.unreported.set(snapshot, known);
    }
  }

  /** What collaborators have changed since the last call of this method. */
  takeChanges(): Map<Snapshot, Unreported> {
    const changes = this.unreported;
    this.unreported = new Map();
    return changes;
  }

  private forgetOld(): void {
    let room = OLDER_SIZE;
    const newestFirst = this.batches.reverse().filter((batch, age) => {
      if (age < RECENT_BATCHES || batch.isHeld) return true;
      if (batch.size <= room) {
        room -= batch.size;
        return true;
      }
      for (const snapshot of batch.snapshots) {
        if (this.batchOf.get(snapshot) !== batch) continue;
        this.batchOf.delete(snapshot);
        this.snapshots.delete(snapshot.object);
      }
      return false;
    });
    this.batches = newestFirst.reverse();
  }
}
