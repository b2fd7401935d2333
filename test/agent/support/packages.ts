import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import { instrumented, ownGlobal } from './load';

/** Loads a fresh copy of a CommonJS package with every file instrumented, its dependencies too. */
export function loadInstrumented(id: string, from = __filename, loaded = new Map<string, { exports: any }>()): any {
  const plainRequire = createRequire(from);
  const filename = plainRequire.resolve(id);
  if (!/\.c?js$/.test(filename)) return plainRequire(id);
  const known = loaded.get(filename);
  if (known) return known.exports;

  const { code } = instrumented(readFileSync(filename, 'utf8'), { filename });
  // Only Node itself can link a dependency that is an ES module.
  if (code.includes('const{__dc:')) return plainRequire(id);
  const module = { exports: {} };
  loaded.set(filename, module);
  const require = (next: string) => loadInstrumented(next, filename, loaded);
  const locals = {
    exports: module.exports,
    module,
    require,
    __filename: filename,
    __dirname: dirname(filename),
    globalThis: ownGlobal,
  };
  compileFunction(code, Object.keys(locals), { filename }).apply(module.exports, Object.values(locals));
  return module.exports;
}
