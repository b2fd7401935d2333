// Data crosses the membrane as it is, unless it holds a value that must be exchanged, such as a callback.
// Then the other side gets a copy, and changes to either are repeated on the other.
import { getPrototypeOf, isObject, type Key, ownKeys } from '../../base/builtins';
import type { Side } from '../run/context';
import { customPrototypes, entriesOf, type Kind, kindOf, partsOf, put, setEntries } from '../values/kinds';
import { Snapshot } from '../values/snapshot';

/** What `value` is to the side that receives it. Nothing, for data, which is looked into. */
export type Exchange = (value: object, to: Side) => object | undefined;

type Pair = Record<Side, Snapshot>;

const PAIRS_KEPT_EQUAL = 500;
const otherThan = (side: Side): Side => (side === 'code' ? 'collaborators' : 'code');

function hasParts({ tag }: Kind): boolean {
  return tag === undefined || tag === '$array' || tag === '$map' || tag === '$set' || tag === '$error';
}

/** Under Jest, Node's own errors fail `instanceof Error`. A replay's do not, so the recording's must not either. */
function isForeignError(object: object, kind: Kind): boolean {
  if (kind.tag !== '$error' || kind.type === 'DOMException') return false;
  return !(object instanceof Error) && customPrototypes(object, kind).length === 0;
}

function emptyCopy(object: object, kind: Kind): object {
  if (isForeignError(object, kind))
    return Object.setPrototypeOf(new Error(), Reflect.get(globalThis, kind.type).prototype);
  if (kind.type === 'DOMException') return new DOMException((object as Error).message, (object as Error).name);
  const type = { $array: Array, $map: Map, $set: Set, $error: Error }[kind.tag as string] ?? Object;
  return Object.setPrototypeOf(new (type as ObjectConstructor)(), getPrototypeOf(object));
}

export class MirroredCopies {
  private readonly pairOf = new Map<object, Pair>();
  private readonly pairs: Pair[] = [];

  constructor(private readonly exchange: Exchange) {}

  carry(value: unknown, to: Side): unknown {
    if (!isObject(value)) return value;
    const carried = new Map<unknown, object>();
    const sources = [...this.needingCopies(value, to, carried)];
    for (const source of sources) carried.set(source, emptyCopy(source, kindOf(source)));
    const across = (part: unknown): unknown => carried.get(part) ?? part;
    for (const source of sources) {
      const mirror = carried.get(source) as object;
      copy(source, mirror, ownKeys(source), across);
      const pair = { [otherThan(to)]: new Snapshot(source), [to]: new Snapshot(mirror) } as Pair;
      this.pairOf.set(source, pair).set(mirror, pair);
      this.pairs.push(pair);
    }
    return across(value);
  }

  /** Repeats what `side` has changed in its copies on those of the other side. */
  copyChangesOf(side: Side): void {
    for (const pair of this.pairs.slice(-PAIRS_KEPT_EQUAL)) this.update(pair, otherThan(side));
  }

  private update(pair: Pair, to: Side): void {
    const source = pair[otherThan(to)];
    const alteration = source.findChanges();
    if (alteration === undefined) return;
    for (const key of alteration.deleted) Reflect.deleteProperty(pair[to].object, key);
    copy(source.object, pair[to].object, alteration.keys, (part) => this.carry(part, to));
    pair[to].refresh();
  }

  /** The objects that lead to a value that must be exchanged. Each such value's replacement is put in `carried`. */
  private needingCopies(root: object, to: Side, carried: Map<unknown, object>): Set<object> {
    const holders = new Map<object, object[]>([[root, []]]);
    const affected = new Set<object>();
    // The map grows as it is read, which walks any depth without recursion.
    for (const object of holders.keys()) {
      const pair = this.pairOf.get(object);
      if (pair) this.update(pair, to);
      const exchanged = pair?.[to].object ?? this.exchange(object, to);
      if (exchanged !== undefined && exchanged !== object) affected.add(object);
      if (exchanged !== undefined) carried.set(object, exchanged);
      const kind = exchanged === undefined ? kindOf(object) : undefined;
      if (kind === undefined || !hasParts(kind)) continue;
      if (to === 'code' && isForeignError(object, kind)) affected.add(object);
      for (const part of partsOf(object, kind).filter(isObject)) {
        if (!holders.has(part)) holders.set(part, []);
        holders.get(part)?.push(object);
      }
    }
    for (const object of affected) for (const holder of holders.get(object) ?? []) affected.add(holder);
    for (const object of carried.keys()) affected.delete(object as object);
    return affected;
  }
}

function copy(source: object, mirror: object, keys: readonly Key[], across: (part: unknown) => unknown): void {
  const kind = kindOf(source);
  setEntries(mirror, kind, entriesOf(source, kind).map(across));
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(source, key) as PropertyDescriptor;
    if ('value' in descriptor || key === 'stack')
      put(mirror, key, across(Reflect.get(source, key)), descriptor.enumerable);
    else Reflect.defineProperty(mirror, key, descriptor);
  }
}
