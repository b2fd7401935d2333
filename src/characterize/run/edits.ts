// `user.tags.push('new')` changes a collaborator with no call and no assignment. This finds such changes by looking.
import { is, isObject, type Key } from '../../base/builtins';
import { entryOf } from '../../base/lists';
import { isPlainObject } from '../../base/reflection';
import { kindOf, partsOf } from '../values/kinds';
import { isEmitterField } from '../values/shape';
import { State } from '../values/state';
import type { Cast, Party } from './cast';
import type { Side } from './context';

/** Looking takes time at every step, so it covers this much of what was read last. */
const CELLS = 2000;

export interface Held {
  readonly party: Party;
  readonly key: Key;
  value: unknown;
  /** The code gave the collaborator this field, so no accessor reports its writes. */
  readonly isAdded: boolean;
  states: State[];
  cells: number;
}

function isData(value: object): boolean {
  return isPlainObject(value) || /^\$(array|map|set|date)$/.test(kindOf(value).tag ?? '');
}

export class Edits {
  private readonly byParty = new Map<Party, Map<Key, Held>>();
  /** Oldest first. */
  private readonly watched = new Set<Held>();
  private readonly edited = new Set<Held>();
  private cells = 0;

  constructor(private readonly cast: Cast) {}

  /** The code has read `value` from this property, or assigned it. */
  hold(party: Party, key: Key, value: unknown): void {
    const known = this.find(party, key);
    if (known && is(known.value, value)) this.watch(known);
    else {
      if (known) this.forget(known);
      if (this.isWatchable(value) && !isEmitterField(key)) this.keep(party, key, value, false);
    }
  }

  /** The code has given a new field to a collaborator that is changed in place. */
  add(party: Party, key: Key): Held {
    const held = this.keep(party, key, Reflect.get(party.value, key), true);
    this.edited.add(held);
    return held;
  }

  find(party: Party, key: Key): Held | undefined {
    return this.byParty.get(party)?.get(key);
  }

  /** Puts down every change since the last look to `side`. */
  look(side: Side): void {
    for (const held of this.watched) {
      const value = held.isAdded ? Reflect.get(held.party.value, held.key) : held.value;
      if (is(value, held.value) && !held.states.some((state) => state.look())) continue;
      held.value = value;
      this.survey(held);
      if (side === 'code') this.edited.add(held);
    }
  }

  /** Takes `expected`, or else the oldest edit that has no step yet. */
  take(expected?: Held): Held | undefined {
    const [oldest] = this.edited;
    const held = expected ?? oldest;
    this.edited.delete(held);
    return held;
  }

  private keep(party: Party, key: Key, value: unknown, isAdded: boolean): Held {
    const held: Held = { party, key, value, isAdded, states: [], cells: 0 };
    entryOf(this.byParty, party, () => new Map()).set(key, held);
    this.watch(held);
    return held;
  }

  private watch(held: Held): void {
    if (!this.watched.delete(held)) this.survey(held);
    this.watched.add(held);
    for (const old of this.watched) {
      if (this.cells <= CELLS || old === held) break;
      if (old.states.some((state) => state.look())) this.edited.add(old);
      this.unwatch(old);
    }
  }

  private forget(held: Held): void {
    this.unwatch(held);
    this.edited.delete(held);
    this.byParty.get(held.party)?.delete(held.key);
  }

  private unwatch(held: Held): void {
    this.watched.delete(held);
    this.cells -= held.cells;
    Object.assign(held, { states: [], cells: 0 });
  }

  private isWatchable(value: unknown): value is object {
    return isObject(value) && !this.cast.find(value) && isData(value);
  }

  private survey(held: Held): void {
    const states: State[] = [];
    let cells = 1;
    // The set grows as it is read, which walks any depth without recursion.
    const found = new Set([held.value]);
    for (const value of found) {
      const state = this.isWatchable(value) ? new State(value) : undefined;
      if (state === undefined || cells + state.cells > CELLS) continue;
      states.push(state);
      cells += state.cells;
      for (const part of partsOf(state.object, state.kind)) found.add(part);
    }
    this.cells += cells - held.cells;
    Object.assign(held, { states, cells });
  }
}
