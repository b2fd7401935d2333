// Objects that count by what they stand for. Their own fields differ between versions of Node or of their library.
import { getPrototypeOf } from '../../base/builtins';
import { entryOf } from '../../base/lists';
import { isPlainObject, prototypeChain, tagOf } from '../../base/reflection';
import { ownerName } from './kinds';

type View = (object: never) => [string, unknown][];

// The boundary between the parts of a form is random, and so is the time stamp of an event.
const BOUNDARY = /----formdata-undici-\d+/g;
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
    entryOf(lists, name, (): unknown[] => []).push(typeof value === 'string' ? withFixedBoundary(value) : value);
  }
  return [...lists].map(([name, values]) => [name, values.length === 1 ? values[0] : values]);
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

/** The view of an object that has one. */
export function viewOf(object: object): ((object: object) => [string, unknown][]) | undefined {
  if (isPlainObject(object)) return undefined;
  // A command of the AWS SDK. The client hands its whole configuration, with the secret key, to the rest of it.
  const isCommand = 'resolveMiddleware' in object && 'middlewareStack' in object && 'input' in object;
  if (isCommand) return () => [['input', object.input]];
  const root = prototypeChain(getPrototypeOf(object)).at(-1);
  const isEvent =
    root !== undefined && ownerName(root) === 'Event' && 'timeStamp' in object && 'stopPropagation' in object;
  const view = isEvent ? fields(...EVENT_FIELDS) : VIEWS.get(tagOf(object));
  return view as (object: object) => [string, unknown][];
}
