// Type-checks one file as `tsc --noEmit` does, and prints the times as JSON.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT } from '../support/libraries.mjs';
import { milliseconds } from '../support/meters.mjs';
import { source } from './sources.mjs';

const ts = createRequire(import.meta.url)('typescript');
// The file is never written. In the root, `doublecast` names the built package.
const file = join(ROOT, 'stubs.ts').replaceAll('\\', '/');
const text = source(process.argv[2]);
const options = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Node16,
  lib: ['lib.es2022.d.ts'],
  types: [],
};
const host = ts.createCompilerHost(options);
host.readFile = (path) => (path === file ? text : ts.sys.readFile(path));

let program;
let errors;
const read = milliseconds(() => {
  program = ts.createProgram([file], options, host);
  program.getTypeChecker();
});
const check = milliseconds(() => {
  errors = ts.getPreEmitDiagnostics(program);
});
if (errors.length > 0) throw new Error(ts.formatDiagnostics(errors.slice(0, 5), host));
console.log(JSON.stringify({ check, total: read + check }));
