// From text to JSON, with the likely cause where that fails.
import { LIMITS } from '../values/limits';
import { Malformed } from '../values/validate';

// A step takes two levels of JSON, and a value up to three: a map, its list, and one pair.
const DEEPEST = 2 * LIMITS.stepDepth + 3 * LIMITS.valueDepth + 16;

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;

/** How many brackets are left open. It refuses too deep a nesting before anything is built. */
function openBrackets(text: string): number {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > DEEPEST) {
      throw new Malformed(`line ${lineAt(text, at)} is nested deeper than a recording can be`);
    }
  }
  return depth;
}

function causeOf(text: string, open: number, { message }: Error): string {
  const conflict = /^(<{7}|={7}|>{7})/m.exec(text);
  if (conflict) return `line ${lineAt(text, conflict.index)} has the marker of a merge conflict`;
  if (text.trim() === '') return 'it is empty';
  if (text.startsWith('version https://git-lfs')) return 'it is a Git LFS pointer, whose content was not fetched';
  const position = Number(/at position (\d+)/.exec(message)?.[1] ?? (/end of JSON/.test(message) ? text.length : -1));
  const end = text.trimEnd().length;
  if (open > 0 && position >= end) return `it is cut short, at line ${lineAt(text, end)}`;
  const reason = message.replace(/( in JSON)? at position.*/s, '').replace(/\s+/g, ' ');
  return `it is not JSON${position < 0 ? '' : ` at line ${lineAt(text, position)}`} (${reason})`;
}

export function parseJson(text: string): unknown {
  const open = openBrackets(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Malformed(causeOf(text, open, error as Error));
  }
}
