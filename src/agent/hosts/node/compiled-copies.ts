// Compiling is half of what a copy of a CommonJS module costs, so all copies of a file share one compiled function.
import Module from 'node:module';
import { compileFunction } from 'node:vm';
import type { AnyFunction } from '../../../base/builtins';
import type { Script } from './instrumenter';

const PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname'];
const PLAIN_WRAPPER = Module.wrap('');

const compiled = new Map<string, { source: string; run: AnyFunction | undefined }>();

function compile({ source, filename }: Script): AnyFunction | undefined {
  // Only what Node's loader has compiled can use `import()`.
  if (/\bimport\s*[(/]/.test(source)) return undefined;
  try {
    return compileFunction(source, PARAMETERS, { filename }) as AnyFunction;
  } catch {
    // Node will report it in its own words.
    return undefined;
  }
}

/** The body of a module as a function, unless Node has to compile each copy itself. */
export function compiledCopy(script: Script): AnyFunction | undefined {
  const { source, filename, format = 'commonjs' } = script;
  // Node keeps a source map only as long as the module that it compiled, and rewire changes the wrapper.
  if (format !== 'commonjs' || process.sourceMapsEnabled || Module.wrap('') !== PLAIN_WRAPPER) return undefined;
  if (compiled.get(filename)?.source !== source) compiled.set(filename, { source, run: compile(script) });
  return compiled.get(filename)?.run;
}
