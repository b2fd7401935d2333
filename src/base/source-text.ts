// The little that the core reads from the text of a function, where reflection has no answer.
import type { AnyClass } from './builtins';
import { sourceOf } from './reflection';

const COMMENT_OR_STRING = /\/\/.*|\/\*[\s\S]*?\*\/|(['"])(?:\\[\s\S]|(?!\1)[^\\\n])*\1|`(?:\\[\s\S]|[^\\`])*`/g;

/** Without comments, and with each string emptied but for what a template computes. */
function codeOf(fn: AnyClass): string {
  return sourceOf(fn).replace(COMMENT_OR_STRING, (text) => {
    return text.startsWith('/') ? ' ' : `''${text.startsWith('`') ? (text.match(/\$\{[^{}]*\}/g) ?? []).join('') : ''}`;
  });
}

export function usesThis(fn: AnyClass): boolean {
  return /\bthis\b/.test(codeOf(fn));
}

/** `code` with every bracket emptied, but for those that are nested as in `path`. */
function shallow(code: string, path: string): string {
  let open = '';
  return code.replace(/[()[\]{}]|[^()[\]{}]+/g, (token) => {
    if (')]}'.includes(token)) open = open.slice(0, -1);
    const kept = path.startsWith(open) ? token : '';
    if ('([{'.includes(token)) open += token;
    return kept;
  });
}

/** The parameters of a class's own constructor, with nested parts left out; nothing if it has none. */
export function constructorParametersOf(type: AnyClass): string[] | undefined {
  const code = codeOf(type);
  const list = /^class\b/.test(code)
    ? /[{};\s]constructor\s*\(((?:[^()]|\(\))*)\)\s*\{/.exec(shallow(code, '{('))
    : /\(((?:[^()]|\(\))*)\)/.exec(shallow(code, '('));
  return list?.[1].split(',').flatMap((parameter) => parameter.trim() || []);
}

export function usesNewTarget(fn: AnyClass): boolean {
  return /\bnew\.target\b/.test(codeOf(fn));
}

/** Whether its body calls anything, leaving aside the counters that a coverage tool has added. */
export function makesCalls(fn: AnyClass): boolean {
  return /\)[\s\S]*\(/.test(codeOf(fn).replace(/\bcov_\w+\(\)/g, ''));
}

/** Whether an ES5 constructor also serves without `new`, as in `require('stripe')(key)`. */
export function isAlsoFactory(fn: AnyClass): boolean {
  const code = codeOf(fn);
  return /^function\b[\s\S]*\breturn\b/.test(code) && (/\binstanceof\b|\bnew\.target\b/.test(code) || !usesThis(fn));
}
