// Checks a value of a file, and gives it the form that trees have in memory.

import { decodeBytes, NAMING_TAGS } from './decode';
import { isKey } from './keys';
import { BYTE_TYPES, ERROR_TYPES } from './kinds';
import { LIMITS } from './limits';
import { isText, NO_FOLDERS } from './text';
import { isNode, isTag, type Node, node, type Value } from './tree';

/** What is wrong with a recording's content. The reader adds the file and the step. */
export class Malformed extends Error {}

type Test = (content: unknown) => boolean;

const isString: Test = (content) => typeof content === 'string';
const isTrue: Test = (content) => content === true;
const matching =
  (pattern: RegExp): Test =>
  (content) =>
    typeof content === 'string' && pattern.test(content);
const listOf =
  (test: Test): Test =>
  (content) =>
    Array.isArray(content) && content.every(test);
const among =
  (names: string[]): Test =>
  (content) =>
    names.includes(content as string);
const isAnyText: Test = (content) => isText(content as Value);
export const isId: Test = (content) => Number.isSafeInteger(content) && (content as number) > 0;

function isRegExp(content: unknown): boolean {
  try {
    return listOf(isString)(content) && Boolean(new RegExp(...(content as [string, string])));
  } catch {
    return false;
  }
}

const LEAVES: Record<string, Test> = {
  $undefined: isTrue,
  $hole: isTrue,
  $redacted: isTrue,
  $method: isTrue,
  $unread: isTrue,
  $number: matching(/^(NaN|-0|-?Infinity)$/),
  $bigint: matching(/^-?\d+$/),
  $symbol: matching(/^Symbol[.(]/),
  $text: (content) => isString(content) || listOf(isString)(content),
  $ref: isId,
  ...Object.fromEntries(NAMING_TAGS.filter((tag) => tag !== '$ref' && tag !== '$method').map((tag) => [tag, isString])),
};

const KINDS: Record<string, Test> = {
  $array: Array.isArray,
  $set: Array.isArray,
  $map: listOf((pair) => Array.isArray(pair) && pair.length === 2),
  $date: (content) => content === null || (isString(content) && new Date(content as string).toJSON() === content),
  $regexp: isRegExp,
  $url: isAnyText,
  $query: isAnyText,
  $boxed: (content) => content !== null,
  $bytes: among(BYTE_TYPES),
  $error: among(ERROR_TYPES),
};

const MODIFIERS: Record<string, Test> = {
  $id: isId,
  $class: (content) => content === null || (listOf(isString)(content) && (content as []).length <= LIMITS.valueDepth),
  $utf8: isAnyText,
  $base64: listOf(matching(/^[A-Za-z\d+/]*={0,2}$/)),
};

const TAGS = new Map(Object.entries({ ...LEAVES, ...KINDS, ...MODIFIERS }));

function checkTags(tree: Node): void {
  const keys = Object.keys(tree);
  for (const key of keys) {
    if (isTag(key) ? !TAGS.has(key) : !isKey(key))
      throw new Malformed(`${JSON.stringify(key)} is no key of the format`);
    if (TAGS.get(key)?.(tree[key]) === false) throw new Malformed(`"${key}" holds something that it cannot hold`);
  }
  const [tag, second] = keys.filter((key) => TAGS.has(key) && !Object.hasOwn(MODIFIERS, key));
  const unknownKey = Object.hasOwn(LEAVES, tag) ? keys.find((key) => key !== tag && key !== '$class') : second;
  if (unknownKey !== undefined) throw new Malformed(`"${tag}" and ${JSON.stringify(unknownKey)} cannot stand together`);
  if (tag === '$bytes') checkBytes(tree);
}

function checkBytes(tree: Node): void {
  if ('$utf8' in tree === '$base64' in tree) throw new Malformed('"$bytes" needs "$utf8" or "$base64"');
  const size = Number(/\d+/.exec(tree.$bytes as string)?.[0] ?? 8) / 8;
  if (size > 1 && decodeBytes(tree, NO_FOLDERS).length % size !== 0)
    throw new Malformed('"$bytes" has not a whole number of elements');
}

/** Checks the values of one step. */
export class Validator {
  private left: number = LIMITS.values;

  check(json: unknown, depth = 0): Value {
    if (--this.left < 0) throw new Malformed(`it has more than ${LIMITS.values} values`);
    if (typeof json === 'number' && !Number.isFinite(json)) throw new Malformed('a number is out of range');
    if (typeof json !== 'object' || json === null) return json as Value;
    if (depth > LIMITS.valueDepth + 1) throw new Malformed(`a value is nested deeper than ${LIMITS.valueDepth} levels`);
    const given = isNode(json) ? json : { $array: json as Value[] };
    checkTags(given);
    const inner = (item: Value): Value => this.check(item, depth + 1);
    const tree = node();
    for (const [key, item] of Object.entries(given)) {
      if (key === '$array' || key === '$set') tree[key] = (item as Value[]).map(inner);
      else if (key === '$map') tree[key] = (item as Value[][]).map((pair) => pair.map(inner));
      else if (/^\$(url|query|utf8|boxed)$/.test(key)) tree[key] = new Validator().check(item, depth + 1);
      else tree[key] = isTag(key) ? item : inner(item);
    }
    return tree;
  }
}
