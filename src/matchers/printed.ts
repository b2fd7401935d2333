// `/users/${anyString()}` is an ordinary string by the time that a verification gets it. Turning a matcher into text
// cannot be refused, since messages do so too. So each such text is noted, and looked for in what a test then wants.
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';

/** By the start of the text, up to the first character that JSON or a URL would escape. */
const printed = new Map<string, { readonly text: string; readonly scopes: Set<Scope> }>();

export function notePrinted(text: string): void {
  const start = (/^[\w.()]*/.exec(text) as RegExpExecArray)[0];
  const scope = currentScope();
  const entry = printed.get(start) ?? { text, scopes: new Set() };
  if (entry.scopes.has(scope)) return;
  printed.set(start, entry);
  entry.scopes.add(scope);
  scope.onClose(() => {
    entry.scopes.delete(scope);
    if (entry.scopes.size === 0) printed.delete(start);
  });
}

export function hasPrinted(): boolean {
  return printed.size > 0;
}

/** The matcher that the current test has turned into a part of `literal`. */
export function matcherPrintedIn(literal: string): string | undefined {
  const decoded = literal.replaceAll('%28', '(').replaceAll('%29', ')');
  for (const [start, { text, scopes }] of printed) {
    if (decoded.includes(start) && [...scopes].some((scope) => currentScope().sees(scope))) return text;
  }
  return undefined;
}
