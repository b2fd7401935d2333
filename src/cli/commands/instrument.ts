import { readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { instrumentScript } from '../../agent/instrument-script';
import { findSettings } from '../../agent/settings/find';
import { selection } from '../../agent/settings/selection';
import { mapComment } from '../../agent/source-maps';
import { stripTypes } from '../../agent/strip-types';
import { cannotParse, cannotRead, INSTRUMENT_HELP, leftAlone, needsTypeScript } from '../../report/cli';
import { type Command, EXIT } from '../command';

function projectTypeScript(filename: string): typeof import('typescript') | undefined {
  try {
    const ts = createRequire(filename)('typescript');
    return typeof ts.transpileModule === 'function' ? ts : undefined;
  } catch {
    return undefined;
  }
}

/** The agent sees a TypeScript file after its compiler, so this compiles it as the project would. */
function compile(source: string, filename: string): string {
  const ts = projectTypeScript(filename);
  if (ts === undefined) {
    const stripped = stripTypes(source, filename);
    if (stripped === undefined) throw needsTypeScript(filename);
    return stripped;
  }
  const tsconfig = ts.findConfigFile(dirname(filename), ts.sys.fileExists);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const configured = tsconfig && ts.getParsedCommandLineOfConfigFile(tsconfig, {}, host)?.options;
  const base = configured || { target: ts.ScriptTarget.ES2022 };
  const compilerOptions = { ...base, sourceMap: false, inlineSourceMap: true, inlineSources: true };
  const { outputText, diagnostics } = ts.transpileModule(source, {
    fileName: filename,
    compilerOptions,
    reportDiagnostics: true,
  });
  const mistake = diagnostics?.find(({ file }) => file !== undefined);
  if (mistake) throw cannotParse(filename, ts.flattenDiagnosticMessageText(mistake.messageText, ' '));
  return outputText;
}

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
