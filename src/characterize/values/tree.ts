// Values as a recording holds them. docs/recording-format.md specifies every key.
import type { Key } from '../../base/builtins';
import { formatKey } from '../../errors/format';

/** In memory an array is always a node with `$array`. A bare list is only ever the content of a tag. */
export type Value = string | number | boolean | null | Value[] | Node;

export interface Node {
  [key: string]: Value;
}

export function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Without a prototype, so that `__proto__` is a key like any other. */
export function node(entries?: Node): Node {
  return Object.assign(Object.create(null), entries);
}

/** Whether a node's key belongs to the format. Every other key stands for a property. */
export function isTag(key: string): boolean {
  return /^\$[a-z]\w*$/.test(key);
}

export function propertyKeysOf(value: Node): string[] {
  return Object.keys(value).filter((key) => !isTag(key));
}

/** Visits every node, parents first. */
export function eachNode(value: Value | undefined, visit: (found: Node) => void): void {
  if (typeof value !== 'object' || value === null) return;
  if (isNode(value)) visit(value);
  for (const child of Object.values(value)) eachNode(child, visit);
}

export function nodesById(value: Value | undefined): Map<Value, Node> {
  const nodes = new Map<Value, Node>();
  eachNode(value, (found) => '$id' in found && nodes.set(found.$id, found));
  return nodes;
}

/** The path to a value, such as `args[0].id`. It is turned into text only when needed. */
export class Path {
  readonly depth: number;

  constructor(
    readonly key: Key | number,
    private readonly parent?: Path,
    /** A second name that the value goes by, such as `cookie` for the result of `headers.get('cookie')`. */
    readonly label?: string,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  to(key: Key | number, label?: string): Path {
    return new Path(key, this, label);
  }

  isBelow(other: Path): boolean {
    return this.parent === other || this.parent?.isBelow(other) === true;
  }

  toString(): string {
    const { key, parent } = this;
    if (parent === undefined) return String(key);
    return `${parent}${typeof key === 'number' ? `[${key}]` : formatKey(key)}`;
  }
}
