// The package has no types. It is one pattern that matches any token.
const TOKEN: RegExp = require('js-tokens').default;

/** The extent of a static block, or of a static field with its value, in the user's own text. */
export interface StaticMember {
  readonly kind: 'block' | 'field';
  readonly start: number;
  readonly end: number;
  /** The names of the classes that are defined inside it. */
  readonly innerClasses: readonly string[];
}

export interface Outline {
  readonly members: readonly StaticMember[];
  readonly classNames: ReadonlySet<string>;
}

const IGNORED = /^(\s|\/[/*]|$)/;
const MODIFIERS = /^(readonly|override|accessor|declare)$/;

interface Token {
  readonly text: string;
  readonly start: number;
}

function significantTokens(text: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: token, index } of text.matchAll(new RegExp(TOKEN))) {
    if (!IGNORED.test(token)) tokens.push({ text: token, start: index });
  }
  return tokens;
}

/** What the `static` at `index` begins, unless it is a method, an accessor or a mere name. */
function kindAt(tokens: readonly Token[], index: number): StaticMember['kind'] | undefined {
  if (tokens[index - 1]?.text === '.') return undefined;
  let key = index + 1;
  if (tokens[key]?.text === '{') return 'block';
  while (MODIFIERS.test(tokens[key]?.text ?? '') && !/^[=:?!;]$/.test(tokens[key + 1]?.text ?? '')) key += 1;
  if (tokens[key]?.text === '#') key += 1;
  if (tokens[key]?.text === '[') return 'field';
  return /^[=:?!]$/.test(tokens[key + 1]?.text ?? '') && !/^[=:(,)]$/.test(tokens[key].text) ? 'field' : undefined;
}

/** Where the block whose `{` is at `index` ends. */
function endOfBlock(tokens: readonly Token[], index: number): number | undefined {
  for (let depth = 0; index < tokens.length; index++) {
    const { text, start } = tokens[index];
    depth += text === '{' ? 1 : text === '}' ? -1 : 0;
    if (depth === 0) return start;
  }
  return undefined;
}

/** A field counts up to the end of the line on which its value begins. That is where compilers map it to. */
function endOfField(text: string, tokens: readonly Token[], index: number): number | undefined {
  let limit = text.length;
  for (let depth = 0, hasValue = false; index < tokens.length; index++) {
    const { text: token, start } = tokens[index];
    depth += token === '{' ? 1 : token === '}' ? -1 : 0;
    if (start > limit || depth < 0 || (depth === 0 && token === ';')) return Math.min(start, limit);
    if (token !== '=' || depth > 0 || hasValue) continue;
    hasValue = true;
    const lineEnd = text.indexOf('\n', tokens[index + 1]?.start);
    if (lineEnd >= 0) limit = lineEnd;
  }
  return undefined;
}

/** Finds the static members and class names in TypeScript, Flow or JSX, by tokens alone. */
export function outline(text: string): Outline {
  const tokens = significantTokens(text);
  const classes = tokens.flatMap(({ text: token, start }, index) => {
    if (token !== 'class') return [];
    const names = tokens[index - 1]?.text === '=' ? [tokens[index + 1], tokens[index - 2]] : [tokens[index + 1]];
    return names.map((name) => ({ name: name?.text, start }));
  });
  const members = tokens.flatMap(({ text: token, start }, index) => {
    const kind = token === 'static' ? kindAt(tokens, index) : undefined;
    if (kind === undefined) return [];
    const end = (kind === 'block' ? endOfBlock(tokens, index + 1) : endOfField(text, tokens, index + 1)) ?? start;
    const innerClasses = classes.filter((inner) => start < inner.start && inner.start < end).map(({ name }) => name);
    return [{ kind, start, end, innerClasses }];
  });
  return { members, classNames: new Set(classes.map(({ name }) => name)) };
}
