// Property keys and symbols as text.
import type { Key } from '../../base/builtins';
import { escapeMarkers, type FolderMarkers } from './text';

const HIDDEN = '$.';
const TEMPLATE = '$:';

function wellKnownSymbol(text: string): symbol | undefined {
  const name = /^Symbol\.(\w+)$/.exec(text)?.[1];
  const symbol = name && Object.getOwnPropertyDescriptor(Symbol, name)?.value;
  return typeof symbol === 'symbol' ? symbol : undefined;
}

export function writeSymbol(symbol: symbol): string {
  // Node 20 has these two as registered symbols, and later versions as well-known ones.
  if (symbol === Symbol.dispose) return 'Symbol.dispose';
  if (symbol === Symbol.asyncDispose) return 'Symbol.asyncDispose';
  const { description = '' } = symbol;
  if (wellKnownSymbol(description) === symbol) return description;
  return Symbol.keyFor(symbol) === undefined ? `Symbol(${description})` : `Symbol.for(${description})`;
}

/** A unique symbol can be compared by its description, but never made again. */
export function isUnique(key: unknown): key is symbol {
  return typeof key === 'symbol' && writeSymbol(key).startsWith('Symbol(');
}

export function readSymbol(text: string): symbol {
  const [, registered, description] = /^Symbol(\.for)?\((.*)\)$/s.exec(text) ?? [];
  return registered ? Symbol.for(description) : (wellKnownSymbol(text) ?? Symbol(description ?? text));
}

export function keyFromTemplate(template: string): string {
  return TEMPLATE + template;
}

export function writeKey(key: Key, markers: FolderMarkers, enumerable = true): string {
  if (!enumerable) return HIDDEN + writeKey(key, markers);
  if (typeof key === 'symbol') return `$${writeSymbol(key)}`;
  const template = markers.template(key);
  if (template !== escapeMarkers(key)) return keyFromTemplate(template);
  return key.startsWith('$') ? `$${key}` : key;
}

export function isHiddenKey(text: string): boolean {
  return text.startsWith(HIDDEN);
}

export function readKey(text: string, markers: FolderMarkers): Key {
  const key = isHiddenKey(text) ? text.slice(HIDDEN.length) : text;
  if (key.startsWith(TEMPLATE)) return markers.expand(key.slice(TEMPLATE.length));
  if (key.startsWith('$Symbol')) return readSymbol(key.slice(1));
  return key.startsWith('$') ? key.slice(1) : key;
}

/** The key as a template, unless it is a symbol or is not enumerable. */
export function templateOfKey(text: string): string | undefined {
  if (text.startsWith(TEMPLATE)) return text.slice(TEMPLATE.length);
  return /^(?!\$)|^\$\$/.test(text) ? escapeMarkers(text.replace(/^\$/, '')) : undefined;
}

export function isKey(text: string): boolean {
  return /^(\$\.)?(?:(?!\$)|\$[$:]|\$Symbol[.(])/.test(text);
}
