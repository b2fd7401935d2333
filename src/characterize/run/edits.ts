// `user.tags.push('new')` changes a collaborator with no call or assignment. Snapshots find such edits.
import { is, isObject, type Key } from '../../base/builtins';
import { entryOf } from '../../base/lists';
import { isPlainObject } from '../../base/reflection';
import { kindOf, partsOf } from '../values/kinds';
import { isEmitterField } from '../values/shape';
import { Snapshot } from '../values/snapshot';
import type { Collaborator, Collaborators } from './collaborators';
import type { Side } from './context';

/** Snapshots are compared at every step, so only about this many of the values read last are watched. */
const WATCHED_SIZE = 2000;

export interface WatchedProperty {
  readonly collaborator: Collaborator;
  readonly key: Key;
  value: unknown;
  /** The code gave the collaborator this field, so no accessor reports its writes. */
  readonly isAdded: boolean;
  snapshots: Snapshot[];
  size: number;
}

function isData(value: object): boolean {
  return isPlainObject(value) || /^\$(array|map|set|date)$/.test(kindOf(value).tag ?? '');
}

export class Edits {
  private readonly byCollaborator = new Map<Collaborator, Map<Key, WatchedProperty>>();
  /** Oldest first. */
  private readonly watched = new Set<WatchedProperty>();
  private readonly edited = new Set<WatchedProperty>();
  private size = 0;

  constructor(private readonly collaborators: Collaborators) {}

  /** The code has read `value` from this property, or assigned it. */
  hold(collaborator: Collaborator, key: Key, value: unknown): void {
    const known = this.find(collaborator, key);
    if (known && is(known.value, value)) this.watch(known);
    else {
      if (known) this.forget(known);
      if (this.isWatchable(value) && !isEmitterField(key)) this.keep(collaborator, key, value, false);
    }
  }

  /** The code has given a new field to a collaborator that is changed in place. */
  add(collaborator: Collaborator, key: Key): WatchedProperty {
    const property = this.keep(collaborator, key, Reflect.get(collaborator.value, key), true);
    this.edited.add(property);
    return property;
  }

  find(collaborator: Collaborator, key: Key): WatchedProperty | undefined {
    return this.byCollaborator.get(collaborator)?.get(key);
  }

  /** Attributes every change since the last check to `side`, which has just run. */
  findChanges(side: Side): void {
    for (const property of this.watched) {
      const value = property.isAdded ? Reflect.get(property.collaborator.value, property.key) : property.value;
      if (is(value, property.value) && !property.snapshots.some((snapshot) => snapshot.findChanges())) continue;
      property.value = value;
      this.takeSnapshots(property);
      if (side === 'code') this.edited.add(property);
    }
  }

  /** Takes `expected`, or else the oldest edit that has no step yet. */
  take(expected?: WatchedProperty): WatchedProperty | undefined {
    const [oldest] = this.edited;
    const property = expected ?? oldest;
    this.edited.delete(property);
    return property;
  }

  private keep(collaborator: Collaborator, key: Key, value: unknown, isAdded: boolean): WatchedProperty {
    const property: WatchedProperty = { collaborator, key, value, isAdded, snapshots: [], size: 0 };
    entryOf(this.byCollaborator, collaborator, () => new Map()).set(key, property);
    this.watch(property);
    return property;
  }

  private watch(property: WatchedProperty): void {
    if (!this.watched.delete(property)) this.takeSnapshots(property);
    this.watched.add(property);
    for (const old of this.watched) {
      if (this.size <= WATCHED_SIZE || old === property) break;
      if (old.snapshots.some((snapshot) => snapshot.findChanges())) this.edited.add(old);
      this.unwatch(old);
    }
  }

  private forget(property: WatchedProperty): void {
    this.unwatch(property);
    this.edited.delete(property);
    this.byCollaborator.get(property.collaborator)?.delete(property.key);
  }

  private unwatch(property: WatchedProperty): void {
    this.watched.delete(property);
    this.size -= property.size;
    Object.assign(property, { snapshots: [], size: 0 });
  }

  private isWatchable(value: unknown): value is object {
    return isObject(value) && !this.collaborators.find(value) && isData(value);
  }

  private takeSnapshots(property: WatchedProperty): void {
    const snapshots: Snapshot[] = [];
    let size = 1;
    // The set grows as it is read, which walks any depth without recursion.
    const found = new Set([property.value]);
    for (const value of found) {
      const snapshot = this.isWatchable(value) ? new Snapshot(value) : undefined;
      if (snapshot === undefined || size + snapshot.size > WATCHED_SIZE) continue;
      snapshots.push(snapshot);
      size += snapshot.size;
      for (const part of partsOf(snapshot.object, snapshot.kind)) found.add(part);
    }
    this.size += size - property.size;
    Object.assign(property, { snapshots, size });
  }
}
