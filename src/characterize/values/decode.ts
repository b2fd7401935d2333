// From a tree to a value. It runs no constructor or setter of the user's, and the tree has been validated.
import { Buffer } from 'node:buffer';
import { isObject } from '../../base/builtins';
import type { Classes } from './classes';
import { isHiddenKey, readKey, readSymbol } from './keys';
import { bytesOf, kindOf, put, setEntries } from './kinds';
import { type FolderMarkers, REDACTED } from './text';
import { isNode, type Node, propertyKeysOf, type Value } from './tree';

export interface Decoding {
  readonly markers: FolderMarkers;
  readonly classes: Classes;
  /** The value for a tree that names something: a `$ref`, a collaborator, a function, a promise. */
  named(tree: Node): unknown;
  /** Called for each object that has an `$id`, before its content is decoded. */
  identify(id: number, object: object): void;
}

export const NAMING_TAGS = ['$ref', '$object', '$callable', '$promise', '$function', '$task', '$method'];

type Maker = new (...args: unknown[]) => object;
const builtIn = (name: Value): Maker => Reflect.get(globalThis, name as string);

export function decodeBytes(tree: Node, markers: FolderMarkers): Buffer {
  if ('$utf8' in tree) return Buffer.from(markers.read(tree.$utf8));
  return Buffer.from((tree.$base64 as string[]).join(''), 'base64');
}

function newBytes(tree: Node, markers: FolderMarkers): object {
  const { buffer } = new Uint8Array(decodeBytes(tree, markers));
  if (tree.$bytes === 'ArrayBuffer') return buffer;
  return tree.$bytes === 'Buffer' ? Buffer.from(buffer) : new (builtIn(tree.$bytes))(buffer);
}

function newError(tree: Node, markers: FolderMarkers): object {
  const text = (key: string, fallback: string): string => (key in tree ? markers.read(tree[key]) : fallback);
  if (tree.$error === 'DOMException') return new DOMException(text('$.message', ''), text('$.name', 'Error'));
  return tree.$error === 'AggregateError' ? new AggregateError([]) : new (builtIn(tree.$error))();
}

function newObject(tree: Node, decoding: Decoding): object {
  const { markers } = decoding;
  if ('$array' in tree) return [];
  if ('$map' in tree) return new Map();
  if ('$set' in tree) return new Set();
  if ('$date' in tree) return new Date(0);
  if ('$regexp' in tree) return new RegExp(...(tree.$regexp as [string, string]));
  if ('$url' in tree) return new URL(markers.read(tree.$url));
  if ('$query' in tree) return new URLSearchParams(markers.read(tree.$query));
  if ('$boxed' in tree) return Object(decode(tree.$boxed, decoding));
  if ('$bytes' in tree) return newBytes(tree, markers);
  return '$error' in tree ? newError(tree, markers) : {};
}

/** Gives `object` the content and the properties of `tree`. */
export function fill(object: object, tree: Node, decoding: Decoding): void {
  const { markers } = decoding;
  const kind = kindOf(object);
  const content = kind.tag && tree[kind.tag];
  if (kind.tag === '$array' && content !== undefined) {
    for (const [index, item] of (content as Value[]).entries()) {
      if (!isNode(item) || !item.$hole) put(object, String(index), decode(item, decoding));
    }
    put(object, 'length', (content as Value[]).length);
  } else if (content !== undefined) {
    if (kind.tag === '$date') Date.prototype.setTime.call(object, Date.parse(content as string));
    if (kind.tag === '$bytes') decodeBytes(tree, markers).copy(bytesOf(object));
    const entries = kind.tag === '$map' || kind.tag === '$set' ? (content as Value[]).flat() : [];
    setEntries(
      object,
      kind,
      entries.map((entry) => decode(entry, decoding)),
    );
  }
  for (const key of propertyKeysOf(tree)) {
    put(object, readKey(key, markers), decode(tree[key], decoding), isHiddenKey(key) ? false : undefined);
  }
}

export function decode(tree: Value | undefined, decoding: Decoding): unknown {
  if (!isNode(tree)) return tree;
  if ('$undefined' in tree || '$unread' in tree) return undefined;
  if ('$number' in tree) return Number(tree.$number);
  if ('$bigint' in tree) return BigInt(tree.$bigint as string);
  if ('$symbol' in tree) return readSymbol(tree.$symbol as string);
  if ('$text' in tree) return decoding.markers.read(tree);
  if ('$redacted' in tree) return REDACTED;
  if (NAMING_TAGS.some((tag) => tag in tree)) return decoding.named(tree);

  const object = newObject(tree, decoding);
  if ('$id' in tree) decoding.identify(tree.$id as number, object);
  if (tree.$class !== undefined) {
    const names = tree.$class as string[] | null;
    Object.setPrototypeOf(object, names && decoding.classes.prototypeFor(names, Object.getPrototypeOf(object)));
  }
  fill(object, tree, decoding);
  if ('$error' in tree) restack(object as Error);
  return object;
}

/** Gives a replayed error a stack that starts with its name and message. The real one is not recorded. */
function restack(error: Error): void {
  const [name, message] = ['name', 'message'].map((key) => Object.getOwnPropertyDescriptor(error, key)?.value);
  if (isObject(name) || isObject(message)) return;
  put(
    error,
    'stack',
    `${String(name ?? kindOf(error).type)}: ${String(message ?? '')}\n    at (a replayed recording)`,
    false,
  );
}
