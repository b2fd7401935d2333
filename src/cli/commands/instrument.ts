import { readFileSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { instrumentScript } from '../../agent/instrument-script';
import { findSettings } from '../../agent/settings/find';
import { selection } from '../../agent/settings/selection';
import { mapComment } from '../../agent/source-maps';
import { type Command, EXIT } from '../command';
import { compile } from '../compile';
import { cannotParse, cannotRead, INSTRUMENT_HELP, leftAlone } from '../messages';

function read(path: string): { filename: string; source: string } {
  try {
    return { filename: realpathSync(path), source: readFileSync(path, 'utf8') };
  } catch (error) {
    throw cannotRead(path, error as NodeJS.ErrnoException);
  }
}

export const instrument: Command = {
  operands: ['FILE'],
  ...INSTRUMENT_HELP,
  run([path], terminal) {
    const { filename, source } = read(resolve(terminal.cwd, path));
    const verdict = selection(findSettings(terminal.cwd))(filename);
    const isTypeScript = /\.([cm]?ts|tsx)$/.test(filename);
    const result = instrumentScript(isTypeScript ? compile(source, filename) : source, { filename });
    if (!result.ok) throw cannotParse(filename, result.reason);
    if (verdict !== 'instrumented') terminal.err(`${leftAlone(verdict)}\n`);
    const { code } = result;
    terminal.out(`${code.slice(0, code.length - (mapComment(code)?.length ?? 0)).trimEnd()}\n`);
    return EXIT.ok;
  },
};
