import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { stripTypes } from '../agent/strip-types';
import { cannotParse, needsTypeScript } from './messages';

type TypeScript = typeof import('typescript');

interface Esbuild {
  transformSync(source: string, options: object): { code: string };
}

function fromProject<T>(name: string, filename: string): T | undefined {
  try {
    return createRequire(filename)(name);
  } catch {
    return undefined;
  }
}

function byTypeScript(source: string, filename: string): string | undefined {
  const ts = fromProject<TypeScript>('typescript', filename);
  if (typeof ts?.transpileModule !== 'function') return undefined;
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

/** A project with tsx has esbuild, and often no TypeScript. */
function byEsbuild(source: string, filename: string): string | undefined {
  const loader = filename.endsWith('x') ? 'tsx' : 'ts';
  const options = { loader, sourcefile: filename, sourcemap: 'inline', target: 'es2022' };
  try {
    return fromProject<Esbuild>('esbuild', filename)?.transformSync(source, options).code;
  } catch (error) {
    throw cannotParse(filename, (error as Error).message);
  }
}

/** The agent sees a TypeScript file after its compiler, so this compiles it with what the project has. */
export function compile(source: string, filename: string): string {
  const code = byTypeScript(source, filename) ?? byEsbuild(source, filename) ?? stripTypes(source, filename);
  if (code === undefined) throw needsTypeScript(filename);
  return code;
}
