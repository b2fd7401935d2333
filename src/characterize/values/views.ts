// Objects that count by what they stand for. Their own fields differ between versions of Node or of their library.
import { getPrototypeOf } from '../../base/builtins';
import { entryOf } from '../../base/lists';
import { classOf, isPlainObject, nameOf, prototypeChain, tagOf } from '../../base/reflection';
import { ownerName } from './kinds';

type View = (object: never) => [string, unknown][];

/** The random boundaries that Node and the form-data package put between the parts of a form. */
const BOUNDARY = /----formdata-undici-\d+|-{26}[\da-f]{24}/g;
/** An event's other fields tell when and where it was dispatched. */
const EVENT_FIELDS = ['type', 'detail', 'data', 'code', 'reason'];

export const withFixedBoundary = (text: string): string => text.replace(BOUNDARY, 'boundary');

const fields =
  (...keys: string[]): View =>
  (object: Record<string, unknown>) =>
    [...keys, ...Object.keys(object)].flatMap((key) => (object[key] === undefined ? [] : [[key, object[key]]]));

/** A name that stands several times has a list of values. */
function byName(entries: Iterable<[string, unknown]>): [string, unknown][] {
  const lists = new Map<string, unknown[]>();
  for (const [name, value] of entries) {
    entryOf(lists, name, (): unknown[] => []).push(value);
  }
  return [...lists].map(([name, values]) => [name, values.length === 1 ? values[0] : values]);
}

/** The form-data package keeps its parts as a list of headers, values, and functions that write a boundary. */
function legacyForm({ _streams: pieces }: { _streams: unknown[] }): [string, unknown][] {
  const parts = pieces.filter((piece) => typeof piece !== 'function');
  const partAt = (at: number): [string, unknown] => {
    const [, name = '', rest = ''] = /; name="(.*?)";?(.*)/s.exec(String(parts[at])) ?? [];
    return [name, rest.trim() === '' ? parts[at + 1] : { about: rest.trim(), content: parts[at + 1] }];
  };
  return byName(Array.from({ length: parts.length / 2 }, (_part, index) => partAt(2 * index)));
}

const VIEWS = new Map<string, View>(
  Object.entries({
    Headers: byName,
    FormData: byName,
    Blob: fields('type'),
    File: fields('name', 'type'),
    Request: fields(...'method url headers redirect credentials mode cache referrer integrity keepalive'.split(' ')),
    Response: fields('status', 'statusText', 'headers'),
    ReadableStream: () => [],
  }),
);

/** The form-data package holds a file in a stream of the old kind, which cannot be read ahead. */
export function isDelayedStream(object: object): boolean {
  return nameOf(classOf(object)) === 'DelayedStream' && 'source' in object;
}

/** The view of an object that has one. */
export function viewOf(object: object): ((object: object) => [string, unknown][]) | undefined {
  if (isPlainObject(object)) return undefined;
  // A command of the AWS SDK. The client hands its whole configuration, with the secret key, to the rest of it.
  const isCommand = 'resolveMiddleware' in object && 'middlewareStack' in object && 'input' in object;
  if (isCommand) return () => [['input', object.input]];
  if (isDelayedStream(object)) return () => [];
  const root = prototypeChain(getPrototypeOf(object)).at(-1);
  const isEvent =
    root !== undefined && ownerName(root) === 'Event' && 'timeStamp' in object && 'stopPropagation' in object;
  const isLegacyForm = tagOf(object) === 'FormData' && '_streams' in object;
  const view = isEvent ? fields(...EVENT_FIELDS) : isLegacyForm ? legacyForm : VIEWS.get(tagOf(object));
  return (view === byName && !(Symbol.iterator in object) ? undefined : view) as (
    object: object,
  ) => [string, unknown][];
}
