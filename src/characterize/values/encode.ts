// From a value to its tree.
import { Buffer, isUtf8 } from 'node:buffer';
import { getPrototypeOf, isObject, type Key } from '../../base/builtins';
import { classNames } from './classes';
import { labelOfItem } from './field-names';
import { writeKey, writeSymbol } from './keys';
import { bytesOf, customPrototypes, entriesOf, type Kind, kindOf } from './kinds';
import { LIMITS } from './limits';
import { tooDeep, tooManyBytes, tooManyValues } from './messages';
import type { SecretFilter } from './redaction';
import type { FolderMarkers } from './text';
import { type Node, node, type Path, type Value } from './tree';

export type Property = [key: Key, value: unknown, enumerable: boolean];

/** What differs between a collaborator's values, which must be made again, and the code's, which are compared. */
export interface EncodingPolicy {
  readonly markers: FolderMarkers;
  readonly secrets?: SecretFilter;
  /** The tree for a value that is not written out: a function, a collaborator, one met before. */
  substitute(value: unknown, path: Path): Value | undefined;
  /** Called for each object that is written out, before its content is. */
  meet(object: object, tree: Node, kind: Kind, path: Path): void;
  properties(object: object, kind: Kind, path: Path): Property[];
}

const BASE64_LINE = /.{1,76}/g;

function encodePrimitive(value: unknown, write: (text: string) => Value): Value {
  switch (typeof value) {
    case 'undefined':
      return node({ $undefined: true });
    case 'bigint':
      return node({ $bigint: String(value) });
    case 'symbol':
      return node({ $symbol: writeSymbol(value) });
    case 'string':
      return write(value);
    case 'number':
      if (Object.is(value, -0)) return node({ $number: '-0' });
      return Number.isFinite(value) ? value : node({ $number: String(value) });
    default:
      return value as boolean | null;
  }
}

function encodeBytes(bytes: Buffer, type: string, conceal: (text: string) => string, markers: FolderMarkers): Node {
  const text = /^(Buffer|Uint8Array|ArrayBuffer)$/.test(type) && isUtf8(bytes) ? bytes.toString() : undefined;
  if (text !== undefined && !/[^\P{Cc}\t\n\r]/u.test(text))
    return { $bytes: type, $utf8: markers.write(conceal(text)) };
  // A form with a binary file in it has fields of text too.
  const isForm = type === 'Buffer' && bytes.includes('Content-Disposition: form-data');
  const content = isForm ? Buffer.from(conceal(bytes.toString('latin1')), 'latin1') : bytes;
  return { $bytes: type, $base64: content.toString('base64').match(BASE64_LINE) ?? [] };
}

/** Encodes the values of one step. */
export class Encoder {
  private left: number = LIMITS.values;

  constructor(private readonly policy: EncodingPolicy) {}

  encode(value: unknown, path: Path): Value {
    const { policy } = this;
    this.count(1, path);
    const known = policy.secrets?.hide(value, path) ?? policy.substitute(value, path);
    if (known !== undefined) return known;
    if (!isObject(value)) return encodePrimitive(value, this.writerAt(path));
    if (path.depth > LIMITS.valueDepth) throw tooDeep(path);

    const kind = kindOf(value);
    if (kind.tag === '$array' && (value as unknown[]).length > this.left) throw tooManyValues(path);
    if (kind.tag === '$bytes' && (value as ArrayBuffer).byteLength > LIMITS.bytes) throw tooManyBytes(path);
    const tree = node();
    policy.meet(value, tree, kind, path);
    const names = classNames(customPrototypes(value, kind));
    if (names.length > 0 || getPrototypeOf(value) === null) tree.$class = names.length > 0 ? names : null;
    Object.assign(tree, this.content(value, kind, path));
    for (const [key, item, enumerable] of policy.properties(value, kind, path)) {
      tree[writeKey(key, policy.markers, enumerable)] = this.encode(item, path.to(key));
    }
    return tree;
  }

  /** The tags that hold what is in the object's slots. */
  content(value: object, kind: Kind, path: Path): Node {
    const write = this.writerAt(path);
    switch (kind.tag) {
      case '$array':
        return { $array: this.items(value as unknown[], path) };
      case '$set':
        return { $set: this.items(entriesOf(value, kind), path) };
      case '$map':
        return { $map: this.pairs(entriesOf(value, kind), path) };
      case '$date':
        return { $date: Date.prototype.toJSON.call(new Date(Date.prototype.getTime.call(value))) };
      case '$regexp':
        return { $regexp: [(value as RegExp).source, (value as RegExp).flags] };
      case '$url':
      case '$query':
        return { [kind.tag]: write(String(value)) };
      case '$boxed':
        return { $boxed: encodePrimitive(value.valueOf(), write) };
      case '$bytes':
        return encodeBytes(bytesOf(value), kind.type, (text) => this.conceal(text, path), this.policy.markers);
      default:
        return kind.tag ? { $error: kind.type } : {};
    }
  }

  private writerAt(path: Path): (text: string) => Value {
    return (text) => this.policy.markers.write(this.conceal(text, path));
  }

  private conceal(text: string, path: Path): string {
    return this.policy.secrets?.conceal(text, path) ?? text;
  }

  private items(list: readonly unknown[], path: Path): Value[] {
    return Array.from({ length: list.length }, (_item, index) => {
      if (index in list) return this.encode(list[index], path.to(index, labelOfItem(list, index, path)));
      this.count(1, path);
      return node({ $hole: true });
    });
  }

  private pairs(entries: readonly unknown[], path: Path): Value[] {
    return Array.from({ length: entries.length / 2 }, (_pair, index) => {
      const [key, item] = entries.slice(2 * index, 2 * index + 2);
      return [this.encode(key, path.to(index)), this.encode(item, path.to(typeof key === 'string' ? key : index))];
    });
  }

  private count(values: number, path: Path): void {
    this.left -= values;
    if (this.left < 0) throw tooManyValues(path);
  }
}
