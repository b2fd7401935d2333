import type { NewPlugin } from 'pretty-format';
import { inspecting } from '../base/activity';
import { isObject, type Key } from '../base/builtins';
import { libraries } from '../base/libraries';
import { withoutProxies } from '../base/proxied';
import { enumerableKeys, isAccessor, isPlainObject, tagOf } from '../base/reflection';
import { activeStandIn, type StandIn } from '../base/stand-in';

/** What one message calls some doubles and their members, in place of their own names. */
export type Names = ReadonlyMap<StandIn, string>;

export function nameAmong(standIn: StandIn, names: Names | undefined): string {
  return names?.get(standIn) ?? standIn.name;
}

interface Limits {
  readonly depth: number;
  /** Entries of one array, object, map or set. */
  readonly width: number;
  readonly stringLength: number;
  readonly values: number;
}

const BRIEF: Limits = { depth: 3, width: 10, stringLength: 80, values: 60 };
const FULL: Limits = { depth: 12, width: 2000, stringLength: 2000, values: 10_000 };
const LINE_LENGTH = 240;

/** Printed as it is. */
export class Verbatim {
  constructor(readonly text: string) {}
}

export function abridge(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1)}…`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatKey(key: Key): string {
  if (typeof key === 'symbol') return `[${key.description}]`;
  return /^[\p{L}_$#][\p{L}\d_$]*$/u.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

function describeMatcher(value: Record<string, unknown>, names?: Names): string | undefined {
  if (typeof value.asymmetricMatch !== 'function') {
    return typeof value.test === 'function' && typeof value.and === 'function' ? `sinon.${value.message}` : undefined;
  }
  if (typeof value.toAsymmetricMatcher === 'function') return value.toAsymmetricMatcher(names);
  if (typeof value.jasmineToString === 'function')
    return value.jasmineToString((part: unknown) => formatValue(part, names));
  return value.sample === undefined ? String(value) : `${value}(${formatValue(value.sample, names)})`;
}

/** The text for a value that pretty-format would show badly, or fail on. */
function specialText(value: unknown, limits: Limits, names?: Names): string | undefined {
  if (typeof value === 'string') {
    const rest = value.length - limits.stringLength;
    return JSON.stringify(value.slice(0, limits.stringLength)) + (rest > 0 ? `… (${rest} more)` : '');
  }
  if (!isObject(value)) return undefined;
  try {
    if (value instanceof Verbatim) return value.text;
    const standIn = activeStandIn(value);
    const text = standIn ? nameAmong(standIn, names) : describeMatcher(value as Record<string, unknown>, names);
    if (text !== undefined) return text;
    if (tagOf(value) === 'URL') return `URL ${JSON.stringify(String(value))}`;
    return /^(Error|DOMException)$/.test(tagOf(value)) ? `[${abridge(String(value), limits.stringLength)}]` : undefined;
  } catch {
    return '[unreadable object]';
  }
}

/** A copy of an object with getters or too many keys that is safe to print. */
function tamed(value: unknown, limits: Limits): object | undefined {
  if (typeof value !== 'object' || value === null || tagOf(value) !== 'Object') return undefined;
  const keys = enumerableKeys(value);
  const wild =
    keys.length > limits.width + 1 || keys.some((key) => isAccessor(Object.getOwnPropertyDescriptor(value, key)));
  if (!wild) return undefined;
  const copy = isPlainObject(value) ? {} : Object.create({}, { constructor: { value: value.constructor } });
  const put = (key: Key, entry: unknown): void => Object.defineProperty(copy, key, { value: entry, enumerable: true });
  for (const key of keys.slice(0, limits.width)) {
    try {
      put(key, (value as Record<Key, unknown>)[key]);
    } catch {
      put(key, new Verbatim('[getter that throws]'));
    }
  }
  if (keys.length > limits.width) put('…', new Verbatim(`${keys.length - limits.width} more`));
  return copy;
}

/** These keep their entries out of sight, and would all print alike. */
function listed(value: unknown): object | undefined {
  if (!isObject(value) || !/^(Headers|URLSearchParams|FormData)$/.test(tagOf(value))) return undefined;
  return Object.defineProperty([...(value as Iterable<unknown>)], 'constructor', { value: value.constructor });
}

function print(value: unknown, limits: Limits, names?: Names): string {
  let budget = limits.values;
  let text: string | undefined;
  let copy: object | undefined;
  const plugin: NewPlugin = {
    test(item) {
      const target = withoutProxies(item);
      text = budget-- > 0 ? specialText(target, limits, names) : '…';
      if (text !== undefined) return true;
      copy = Object.is(target, item) ? (listed(item) ?? tamed(item, limits)) : target;
      return copy !== undefined;
    },
    serialize(item, config, indentation, depth, seen, printer) {
      return text ?? (seen.includes(item) ? '[Circular]' : printer(copy, config, indentation, depth, [...seen, item]));
    },
  };
  try {
    const { format } = libraries.format();
    const sizes = { maxDepth: limits.depth, maxWidth: limits.width };
    return inspecting(() =>
      format(value, { ...sizes, callToJSON: false, printBasicPrototype: false, plugins: [plugin] }),
    );
  } catch {
    return '[unreadable object]';
  }
}

/** One short line. It never throws. */
export function formatValue(value: unknown, names?: Names): string {
  const line = print(value, BRIEF, names)
    .replace(/,?\n *(?=[\]}])|(?<=[[{])\n */g, '')
    .replace(/\n */g, ' ');
  return abridge(line, LINE_LENGTH);
}

/** Many lines, for a diff. It never throws. */
export function formatInFull(value: unknown, names?: Names): string {
  return print(value, FULL, names);
}

export function formatValues(values: readonly unknown[], names?: Names): string {
  const shown = values.slice(0, BRIEF.width).map((value) => formatValue(value, names));
  if (values.length > shown.length) shown.push(`… (${values.length - shown.length} more)`);
  return shown.join(', ');
}
