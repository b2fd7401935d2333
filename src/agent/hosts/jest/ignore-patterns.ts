// Jest calls no transformer for a file that matches `transformIgnorePatterns`. So each pattern gets a prefix that
// exempts what the agent may want, and the agent's transformer applies the user's part to the user's transformers.

const JEST_DEFAULTS = ['/node_modules/', '\\.pnp\\.[^/]+$'];
// Matches nothing, and survives Jest's rewriting of patterns for Windows.
const END_OF_PREFIX = '(?:doublecast){0}';

function withoutPrefix(pattern: string): string {
  const end = pattern.indexOf(END_OF_PREFIX);
  return end < 0 ? pattern : pattern.slice(end + END_OF_PREFIX.length + '(?:'.length, -1);
}

/** The part of a glob before its first special character, as a regular expression. */
function literalStart(glob: string): string {
  return glob.replace(/[^\w@/.-].*/, '').replaceAll('.', '\\.');
}

export function letAgentThrough(patterns: string[] | undefined, include: string[]): string[] {
  const places = ['(?!.*/node_modules/)', ...include.map((glob) => `.*/node_modules/${literalStart(glob)}`)];
  const wanted = `(?:${places.join('|')})(?!.*\\.pnp\\.).*\\.[cm]?[jt]sx?$`;
  return (patterns ?? JEST_DEFAULTS).map((pattern) => `^(?!${wanted}).*?${END_OF_PREFIX}(?:${withoutPrefix(pattern)})`);
}

/** Whether the user's own patterns keep their transformers from this file. */
export function isIgnoredByUser(patterns: string[], filename: string): boolean {
  return patterns.some((pattern) => new RegExp(withoutPrefix(pattern)).test(filename));
}
