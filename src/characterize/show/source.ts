// Trees as people read values: like JavaScript, with collaborators by name.
import { abridge } from '../../errors/format';
import { enclose, quote } from '../format/layout';
import { plainName } from '../values/classes';
import { isHiddenKey, readKey, writeSymbol } from '../values/keys';
import { isText, NO_FOLDERS } from '../values/text';
import { isNode, type Node, propertyKeysOf, type Value } from '../values/tree';

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const BRIEF = 200;

/** A name from a recording, with nothing in it that could end a line or drive a terminal. */
export function printable(name: Value): string {
  return quote(String(name)).slice(1, -1);
}

export function keySource(text: string): string {
  const key = readKey(text, NO_FOLDERS);
  if (typeof key === 'symbol') return `[${symbolSource(writeSymbol(key))}]`;
  if (key === '__proto__') return `[${quote(key)}]`;
  return IDENTIFIER.test(key) ? key : quote(key);
}

/** `.name`, or the key in brackets. */
export function memberSource(text: string | undefined): string {
  if (text === undefined) return '';
  const key = keySource(text);
  if (key.startsWith('[')) return key;
  return key.startsWith('"') ? `[${key}]` : `.${key}`;
}

function symbolSource(text: string): string {
  const [, maker, description] = /^(Symbol(?:\.for)?)\((.*)\)$/s.exec(text) ?? [];
  if (maker) return `${maker}(${quote(description)})`;
  return /^Symbol\.\w+$/.test(text) ? text : `Symbol(${quote(text)})`;
}

/** The JavaScript for a tree that is no object, if it is one of those. */
export function primitiveSource(tree: Value): string | undefined {
  if (isText(tree)) return quote(NO_FOLDERS.read(tree));
  if (!isNode(tree)) return String(tree);
  if ('$undefined' in tree) return 'undefined';
  if ('$number' in tree) return tree.$number as string;
  if ('$bigint' in tree) return `${tree.$bigint}n`;
  return '$symbol' in tree ? symbolSource(tree.$symbol as string) : undefined;
}

export function regExpSource(tree: Node): string {
  return `new RegExp(${(tree.$regexp as string[]).map(quote).join(', ')})`;
}

function nameSource(tree: Node): string | undefined {
  if ('$ref' in tree) return `*${tree.$ref}`;
  if ('$hole' in tree) return '<empty>';
  if ('$redacted' in tree) return '<redacted>';
  if ('$unread' in tree) return '<unread>';
  if ('$method' in tree) return '<method>';
  const name = tree.$object ?? tree.$callable ?? tree.$promise ?? tree.$function ?? tree.$task;
  return name === undefined ? undefined : printable(name);
}

/** Without `indent`, all is on one line. */
function display(tree: Value, indent?: string): string {
  const simple = primitiveSource(tree) ?? nameSource(tree as Node);
  if (simple !== undefined) return simple;
  const object = tree as Node;
  const show = (item: Value): string => display(item, indent === undefined ? undefined : `${indent}  `);
  const group = (open: string, parts: string[], close: string): string =>
    indent === undefined && parts.length > 0
      ? open + parts.join(', ') + close
      : enclose(open, parts, close, indent ?? '', true);
  const isMessage = (key: string): boolean => '$error' in object && key === '$.message';
  const properties = propertyKeysOf(object)
    .filter((key) => !isMessage(key))
    .map((key) => `${isHiddenKey(key) ? `(${keySource(key)})` : keySource(key)}: ${show(object[key])}`);
  const custom = (object.$class as string[] | null)?.[0];
  const type = (builtIn: string): string => (custom === undefined ? builtIn : printable(plainName(custom)));
  const content = (): string => {
    if ('$array' in object) return `${type('')} ${group('[', (object.$array as Value[]).map(show), ']')}`.trimStart();
    if ('$set' in object) return `${type('Set')} ${group('[', (object.$set as Value[]).map(show), ']')}`;
    if ('$map' in object) {
      return `${type('Map')} ${group(
        '[',
        (object.$map as Value[][]).map((pair) => pair.map(show).join(' => ')),
        ']',
      )}`;
    }
    if ('$date' in object) return `${type('Date')}(${show(object.$date)})`;
    if ('$regexp' in object) return regExpSource(object).slice('new '.length);
    if ('$url' in object || '$query' in object)
      return `${type(object.$url ? 'URL' : 'URLSearchParams')}(${show(object.$url ?? object.$query)})`;
    if ('$boxed' in object) return `${type('Object')}(${show(object.$boxed)})`;
    if ('$utf8' in object) return `${type(object.$bytes as string)}(${show(object.$utf8)})`;
    if ('$base64' in object)
      return `${type(object.$bytes as string)}(base64 ${quote((object.$base64 as string[]).join(''))})`;
    if ('$error' in object)
      return `${type(object.$error as string)}(${'$.message' in object ? show(object['$.message']) : ''})`;
    return '';
  };
  const head = content();
  const parts =
    head === ''
      ? [type(''), group('{ ', properties, ' }')]
      : [head, properties.length > 0 ? group('{ ', properties, ' }') : ''];
  return ['$id' in object ? `&${object.$id}` : '', ...parts].filter(Boolean).join(' ');
}

export function lineSource(tree: Value): string {
  return display(tree);
}

export function briefSource(tree: Value): string {
  return abridge(display(tree), BRIEF);
}

/** One part to a line, for a diff. */
export function fullSource(tree: Value): string {
  return display(tree, '');
}
