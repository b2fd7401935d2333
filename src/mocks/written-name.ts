// A plain object or a module has no name of its own, so messages use the one that the test gave it.
import { nodeModule } from '../base/builtins';
import { absolutePosition, type Location } from '../base/location';

const DECLARATION = /(?:\b([\w$.]+)\s*(?::[^=]+)?=\s*)?/.source;
const CALL = /(?:[\w$]+\.)?\b(?:spy|spyStatic|mockStatic)(?:<[^(]*>)?\)?\(\s*/.source;
const ARGUMENT = /(?:(?:await\s+import|require)\(['"]([^'"]+)['"]\)|([A-Za-z_$][\w$.]*)\s*(?=[,)!]|as\b))?/.source;

function textAt(location: Location | undefined): { text: string; column: number } | undefined {
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/.exec(absolutePosition(location) ?? '') ?? [];
  try {
    const source = nodeModule<typeof import('node:fs')>('node:fs')?.readFileSync(file, 'utf8');
    const text = source?.split('\n')[Number(line) - 1];
    return text === undefined ? undefined : { text, column: Number(column) - 1 };
  } catch {
    // The code came from `eval`, or its file is gone.
    return undefined;
  }
}

/** The `mail` of `mockStatic(mail)`, the specifier of `spy(require('./mail'))`, or the variable of `const a = spy({})`. */
export function nameWrittenAt(location: Location | undefined): string | undefined {
  const { text = '', column = 0 } = textAt(location) ?? {};
  const calls = [...text.matchAll(new RegExp(DECLARATION + CALL + ARGUMENT, 'g'))];
  const [, variable, specifier, argument] = calls.find((call) => call.index + call[0].length >= column) ?? [];
  return specifier ?? argument ?? variable;
}
