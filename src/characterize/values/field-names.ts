// Finds values that have a name without being properties: in a query, in JSON text, or beside the name in a list.
import type { Key } from '../../base/builtins';
import type { Path } from './tree';

/** Gives the text to put in the place of a field's value, or undefined to leave it. */
export type Rewrite = (name: string, value: unknown) => string | undefined;

/** Each has three groups: what leads up to the value, the name inside that, and the value. */
const FIELDS = [
  // A query, a form, a cookie or a connection string. `$1` and `?` are placeholders of SQL.
  /((?<![^?&;#,\s])([\w.%[\]-]{1,100})=)(?!\$\d+\b|\?)([^&;#\s"'<>]+)/g,
  /((?<![\w-])([\w-]{1,100}) ?= ?')([^']+)(?=')/g,
  // A header line, and an XML element.
  /(^([\w-]{1,100}): ?)([^\r\n]+)(?=\r\n)/gm,
  /(<([\w:-]{1,100})>)([^<]+)(?=<\/\2>)/g,
];
const FORM_PART = /(; name="([^"]{1,100})"\r\n\r\n)([^\r]+)(?=\r\n--)/g;
const URL_PASSWORD = /(:\/\/[^\s/:@]*:)([^\s/?#"']+)(?=@)/g;
const JSON_TOKEN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[[\]{}:]|-?\d[\d.eE+-]*/g;

function attempt<T>(work: () => T, fallback: T): T {
  try {
    return work();
  } catch {
    return fallback;
  }
}

const unescaped = (text: string): string => attempt(() => decodeURIComponent(text), text);

function rewriteMatches(text: string, pattern: RegExp, rewrite: Rewrite): string {
  return text.replace(pattern, (_all, lead, name, value) => {
    // `user[password]` and `--password` go by their last word.
    const lastWord = /(\w[\w-]*)\]?$/.exec(unescaped(name))?.[1] ?? name;
    return lead + (rewrite(lastWord, value) ?? value);
  });
}

function rewritePlain(text: string, rewrite: Rewrite): string {
  const first = text.replace(URL_PASSWORD, (_all, lead, value) => lead + (rewrite('password', value) ?? value));
  return FIELDS.reduce((rest, pattern) => rewriteMatches(rest, pattern, rewrite), first);
}

/** The index of the last token of the JSON value that starts at `first`. */
function endOfValue(tokens: RegExpExecArray[], first: number): number {
  let depth = 0;
  for (let at = first; at < tokens.length; at++) {
    const [token] = tokens[at];
    depth += token === '{' || token === '[' ? 1 : token === '}' || token === ']' ? -1 : 0;
    if (depth <= 0) return at;
  }
  return tokens.length - 1;
}

/** It goes by tokens and does not parse the whole, so it keeps the layout, and works on a chunk or a line of a log. */
function rewriteJson(text: string, rewrite: Rewrite): string {
  const tokens = [...text.matchAll(JSON_TOKEN)];
  const parse = (source: string): unknown => attempt(() => JSON.parse(source), source);
  const endOf = (at: number): number => tokens[at].index + tokens[at][0].length;
  let [result, done] = ['', 0];
  for (let at = 0; at < tokens.length; at++) {
    const { 0: token, index } = tokens[at];
    const isField = tokens[at - 2]?.[0][0] === '"' && /^"\s*:\s*$/.test(text.slice(endOf(at - 2) - 1, index));
    const last = isField ? endOfValue(tokens, at) : at;
    const end = endOf(last);
    const hidden = isField ? rewrite(String(parse(tokens[at - 2][0])), parse(text.slice(index, end))) : undefined;
    if (hidden === undefined && !token.startsWith('"')) continue;
    const content = hidden === undefined ? String(parse(token)) : undefined;
    // A string may hold a URL, or JSON again.
    const next = hidden ?? (content === token ? content : rewriteFields(content as string, rewrite));
    if (next === content) continue;
    result += rewritePlain(text.slice(done, index), rewrite) + JSON.stringify(next);
    done = hidden === undefined ? endOf(at) : end;
    if (hidden !== undefined) at = last;
  }
  return result + rewritePlain(text.slice(done), rewrite);
}

/** `text`, with each named value in it put through `rewrite`. */
export function rewriteFields(text: string, rewrite: Rewrite): string {
  if (!/[=:<]/.test(text)) return text;
  const rest = rewriteMatches(text, FORM_PART, rewrite);
  return /" ?:/.test(rest) ? rewriteJson(rest, rewrite) : rewritePlain(rest, rewrite);
}

const asName = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

/** The name of an item in an entry such as `['cookie', value]`, in a flat list such as `rawHeaders`, or after `--token`. */
export function labelOfItem(list: readonly unknown[], index: number, { key, depth }: Path): string | undefined {
  const option = /^--(\w[\w-]*)$/.exec(asName(list[index - 1]) ?? '')?.[1];
  if (option !== undefined) return option;
  const isEntry = list.length === 2 && (key === 'value' || (typeof key === 'number' && depth > 1));
  return index % 2 === 1 && (isEntry || /headers$/i.test(String(key))) ? asName(list[index - 1]) : undefined;
}

/** The name of the last argument in `setHeader('cookie', value)`, `set(…)` or `append(…)`. */
export function labelOfArgument(method: Key | undefined, args: readonly unknown[], index: number): string | undefined {
  return index === 1 && /^(set|append)|header/i.test(String(method)) ? asName(args[0]) : undefined;
}

/** The name of the result of `get('cookie')`, `getHeader('cookie')` and the like. */
export function labelOfResult(method: Key | undefined, args: readonly unknown[]): string | undefined {
  if (method === 'getSetCookie') return 'set-cookie';
  return /^(get|header)/.test(String(method)) ? asName(args[0]) : undefined;
}
