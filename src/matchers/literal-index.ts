// Finds, among many wanted values, the few that an actual value might match. Trying each would be quadratic over a
// whole test, so they are filed by their literals: `{ id: 7, at: any() }` under 7 at the path `id`.
import { isObject, type Key } from '../base/builtins';
import { entryOf } from '../base/lists';
import { withoutProxies } from '../base/proxied';
import { tagOf } from '../base/reflection';
import { activeStandIn, standIns } from '../base/stand-in';
import { currentScope } from '../scope/context';
import { ARRAY, fieldsOf, INSTANCE, kindOf, PLAIN } from './kinds';
import { isAnyMatcher, Matcher } from './matcher';
import { originalOf } from './originals';

const DEEPEST_PATH = 5;
const MOST_LITERALS = 16;
/** In a path: the time of a date. */
const TIME = Symbol('time');

/** What every matching value has at `path`. */
export interface Literal {
  readonly path: readonly Key[];
  readonly value: unknown;
  /** The wanted objects that the path leads through. */
  readonly holders: readonly object[];
}

/** The one object that a wanted double admits, or nothing if it stands for several. */
export type SoleValueOf = (double: object) => unknown;

function identityOf(value: unknown): unknown {
  const target = withoutProxies(value);
  return standIns.get(target) ?? target;
}

/** Without `soleValueOf`, doubles are no literals. A rule of the user's may take any two values as equal, so then none are. */
export function literalsOf(wanted: unknown, soleValueOf?: SoleValueOf): Literal[] {
  const literals: Literal[] = [];
  if (typeof currentScope().settings.equality === 'function') return literals;
  const queue: Literal[] = [{ path: [], value: wanted, holders: [] }];
  for (const { path, value: written, holders } of queue) {
    if (literals.length >= MOST_LITERALS) break;
    const value = withoutProxies(
      written instanceof Matcher && written.traits?.needsLiterals ? written.operands[0] : written,
    );
    if (!isObject(value) || activeStandIn(value)) {
      const sole = isObject(value) ? soleValueOf?.(value) : value;
      if (sole !== undefined) literals.push({ path, value: identityOf(sole), holders });
    } else if (path.length < DEEPEST_PATH && queue.length < 8 * MOST_LITERALS) {
      // The root is only the list of arguments.
      const inner = value === wanted ? holders : [...holders, withoutProxies(originalOf(value))];
      for (const [key, part] of partsOf(value)) queue.push({ path: [...path, key], value: part, holders: inner });
    }
  }
  return literals;
}

function partsOf(value: object): [Key, unknown][] {
  if (isAnyMatcher(value) || typeof (value as { equals?: unknown }).equals === 'function') return [];
  if (tagOf(value) === 'Date') return [[TIME, Number(value)]];
  const kind = kindOf(value);
  if (kind !== PLAIN && kind !== ARRAY && kind !== INSTANCE) return [];
  // A getter may give something else each time.
  return fieldsOf(value, kind)
    .slice(0, 2 * MOST_LITERALS)
    .map((key) => [key, Object.getOwnPropertyDescriptor(value, key)?.value]);
}

/** Adds the objects on the way to `holders`. */
function valueAt(root: unknown, path: readonly Key[], holders: object[]): unknown {
  try {
    let value = withoutProxies(root);
    for (const key of path) {
      if (!isObject(value)) return undefined;
      holders.push(value);
      value = key === TIME ? tagOf(value) === 'Date' && Number(value) : withoutProxies(Reflect.get(value, key));
    }
    return identityOf(value);
  } catch {
    // A getter that throws, so the literal is not there.
    return undefined;
  }
}

interface Branch<Item> {
  readonly next: Map<unknown, Branch<Item>>;
  readonly items: Item[];
}

const newBranch = <Item>(): Branch<Item> => ({ next: new Map(), items: [] });

function itemsUnder<Item>(branch: Branch<Item>): Item[] {
  return [...branch.items, ...[...branch.next.values()].flatMap(itemsUnder)];
}

const SEVERAL = Symbol('several');

/** The items that have their literals at the same paths. Each level of the tree is one path. */
class Tree<Item> {
  private readonly root = newBranch<Item>();
  /** For each path: from the wanted objects on it to the literal that they led to when they were filed. */
  private readonly filed: Map<object, unknown>[];

  constructor(private readonly paths: readonly (readonly Key[])[]) {
    this.filed = paths.map(() => new Map());
  }

  hasPaths(paths: readonly (readonly Key[])[]): boolean {
    const isOwn = (path: readonly Key[], level: number): boolean =>
      path.length === this.paths[level].length && path.every((key, step) => key === this.paths[level][step]);
    return paths.length === this.paths.length && paths.every(isOwn);
  }

  itemsWith(literals: readonly Literal[]): Item[] {
    let branch = this.root;
    for (const [level, { value, holders }] of literals.entries()) {
      for (const holder of holders)
        this.filed[level].set(holder, this.hasChanged(level, holder, value) ? SEVERAL : value);
      branch = entryOf(branch.next, value, newBranch<Item>);
    }
    return branch.items;
  }

  candidatesFor(actual: unknown): Item[] {
    let branch: Branch<Item> | undefined = this.root;
    for (let level = 0; branch !== undefined && level < this.paths.length; level++) {
      const holders: object[] = [];
      const value = valueAt(actual, this.paths[level], holders);
      // A wanted object still matches itself when it has changed, and is then no longer where it was filed.
      if (holders.some((holder) => this.hasChanged(level, holder, value))) return itemsUnder(this.root);
      branch = branch.next.get(value);
    }
    return branch?.items ?? [];
  }

  private hasChanged(level: number, holder: object, value: unknown): boolean {
    return this.filed[level].has(holder) && !Object.is(this.filed[level].get(holder), value);
  }
}

export class LiteralIndex<Item> {
  private readonly trees = new Map<string, Tree<Item>>();
  private lastTree: Tree<Item> | undefined;
  private readonly symbolIds = new Map<Key, number>();

  /** The list of the items with just these literals. Add to it. */
  itemsWith(literals: readonly Literal[]): Item[] {
    const { symbolIds } = this;
    const idOf = (key: Key): unknown => (typeof key === 'string' ? key : entryOf(symbolIds, key, () => symbolIds.size));
    const paths = literals.map(({ path }) => path);
    // Items that follow one another mostly have one shape, and naming a shape is slow.
    if (!this.lastTree?.hasPaths(paths)) {
      const shape = JSON.stringify(paths.map((path) => path.map(idOf)));
      this.lastTree = entryOf(this.trees, shape, () => new Tree<Item>(paths));
    }
    return this.lastTree.itemsWith(literals);
  }

  /** At least the items whose literals `actual` has. */
  candidatesFor(actual: unknown): Item[] {
    const found: Item[] = [];
    for (const tree of this.trees.values()) for (const item of tree.candidatesFor(actual)) found.push(item);
    return found;
  }
}
