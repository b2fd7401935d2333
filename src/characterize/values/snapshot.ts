// A shallow snapshot of one object, to find out later whether it has changed.
import { Buffer } from 'node:buffer';
import { types } from 'node:util';
import { is } from '../../base/builtins';
import { isAccessor } from '../../base/reflection';
import { bytesOf, entriesOf, type Kind, kindOf } from './kinds';

export interface SnapshotChange {
  readonly keys: string[];
  readonly deleted: string[];
  /** The entries of a map or set, the time of a date, or bytes. */
  readonly content: boolean;
}

const BYTES_PER_UNIT = 1024;

function areSame(one: readonly unknown[], other: readonly unknown[]): boolean {
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (!is(one[index], other[index])) return false;
  return true;
}

export class Snapshot {
  readonly kind: Kind;
  private readonly getters: string[];
  private keys: string[] = [];
  private values: unknown[] = [];
  private content: unknown[] | Buffer = [];

  constructor(readonly object: object) {
    this.kind = kindOf(object);
    const isGetter = (key: string): boolean => isAccessor(Object.getOwnPropertyDescriptor(object, key));
    this.getters =
      this.kind.tag === undefined || this.kind.tag === '$error' ? Object.keys(object).filter(isGetter) : [];
    this.refresh();
  }

  /** How many values one comparison covers. */
  get size(): number {
    return 1 + this.values.length + Math.ceil(this.content.length / (this.kind.tag === '$bytes' ? BYTES_PER_UNIT : 1));
  }

  refresh(): void {
    this.keys = this.currentKeys();
    this.values = this.currentValues(this.keys);
    const content = this.currentContent();
    this.content = Array.isArray(content) ? content : Buffer.from(content);
  }

  /** What has changed since the last check, if anything has. */
  findChanges(): SnapshotChange | undefined {
    if (this.isUnchanged()) return undefined;
    const content = !this.hasSameContent();
    const before = this.entries();
    this.refresh();
    const now = this.entries();
    const keys = [...now.keys()].filter((key) => !before.has(key) || !is(before.get(key), now.get(key)));
    const deleted = this.kind.tag === '$array' ? [] : [...before.keys()].filter((key) => !now.has(key));
    return { keys, deleted, content };
  }

  private isUnchanged(): boolean {
    if (this.kind.tag === '$array') return areSame(this.values, this.object as unknown[]);
    const keys = this.currentKeys();
    if (!areSame(keys, this.keys)) return false;
    const holder = this.object as Record<string, unknown>;
    for (let index = 0; index < keys.length; index++) if (!is(holder[keys[index]], this.values[index])) return false;
    return this.hasSameContent();
  }

  private entries(): Map<string, unknown> {
    if (this.kind.tag !== '$array') return new Map(this.keys.map((key, index) => [key, this.values[index]]));
    return new Map([...Object.entries(this.values), ['length', this.values.length]]);
  }

  private currentKeys(): string[] {
    if (this.kind.tag === '$array' || this.kind.tag === '$bytes') return [];
    const keys = Object.keys(this.object);
    return this.getters.length === 0 ? keys : keys.filter((key) => !this.getters.includes(key));
  }

  private currentValues(keys: string[]): unknown[] {
    if (this.kind.tag === '$array') return Array.from(this.object as unknown[]);
    return keys.map((key) => Reflect.get(this.object, key));
  }

  private currentContent(): unknown[] | Buffer {
    const { object, kind } = this;
    if (kind.tag === '$bytes') return (object as ArrayBuffer).byteLength === 0 ? Buffer.alloc(0) : bytesOf(object);
    return types.isDate(object) ? [Date.prototype.getTime.call(object)] : entriesOf(object, kind);
  }

  private hasSameContent(): boolean {
    if (this.kind.tag === undefined || this.kind.tag === '$array') return true;
    const content = this.currentContent();
    return Array.isArray(content)
      ? areSame(content, this.content as unknown[])
      : content.equals(this.content as Buffer);
  }
}
