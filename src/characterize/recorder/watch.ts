// Finds out what collaborators do to objects that the code holds too, by looking each time the other side takes over.
import type { Side } from '../run/context';
import { State } from '../values/state';

/** Looking takes time at every step, so it covers the latest steps, those not yet answered, and this much more. */
const RECENT_BATCHES = 8;
const OLDER_CELLS = 2000;

/** The objects that one step brought. */
interface Batch {
  readonly states: State[];
  cells: number;
  isHeld: boolean;
}

export interface Unreported {
  readonly keys: Set<string>;
  content: boolean;
}

export class Watch {
  private readonly states = new Map<object, State>();
  private readonly homes = new Map<State, Batch>();
  private batches: Batch[] = [];
  private current: Batch | undefined;
  private unreported = new Map<State, Unreported>();

  has(object: object): boolean {
    return this.states.has(object);
  }

  add(object: object): void {
    const state = this.states.get(object) ?? new State(object);
    if (this.current === undefined) {
      this.current = { states: [], cells: 0, isHeld: false };
      this.batches.push(this.current);
    }
    this.current.states.push(state);
    this.current.cells += state.cells;
    this.states.set(object, state);
    this.homes.set(state, this.current);
  }

  /** Ends the step's batch. */
  seal(): void {
    if (this.current === undefined) return;
    this.current = undefined;
    this.forgetOld();
  }

  /** Ends it too, and keeps it watched at least until the function that this returns is called. */
  hold(): () => void {
    const batch = this.current;
    if (batch) batch.isHeld = true;
    this.seal();
    return () => {
      if (batch) batch.isHeld = false;
    };
  }

  /** Puts down every change since the last look to `side`. */
  look(side: Side): void {
    for (const state of this.states.values()) {
      const alteration = state.look();
      if (alteration === undefined) continue;
      // Another thread fills the buffer of an open call, whichever side is running.
      const isLent = state.kind.tag === '$bytes' && this.homes.get(state)?.isHeld;
      if (side === 'code' && !isLent) continue;
      const known = this.unreported.get(state) ?? { keys: new Set(), content: false };
      for (const key of [...alteration.keys, ...alteration.deleted]) known.keys.add(key);
      known.content ||= alteration.content;
      this.unreported.set(state, known);
    }
  }

  /** What the world has changed since this was last asked. */
  takeChanges(): Map<State, Unreported> {
    const changes = this.unreported;
    this.unreported = new Map();
    return changes;
  }

  private forgetOld(): void {
    let room = OLDER_CELLS;
    const newestFirst = this.batches.reverse().filter((batch, age) => {
      if (age < RECENT_BATCHES || batch.isHeld) return true;
      if (batch.cells <= room) {
        room -= batch.cells;
        return true;
      }
      for (const state of batch.states) {
        if (this.homes.get(state) !== batch) continue;
        this.homes.delete(state);
        this.states.delete(state.object);
      }
      return false;
    });
    this.batches = newestFirst.reverse();
  }
}
