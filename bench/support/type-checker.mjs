import { createRequire } from 'node:module';
import { join } from 'node:path';

/** The two halves of `tsc --noEmit` for `text`, as if it were a file in `folder`. `check` throws the errors. */
export function typeChecker(folder, text) {
  const ts = createRequire(import.meta.url)('typescript');
  const file = join(folder, 'never-written.ts').replaceAll('\\', '/');
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    esModuleInterop: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node20,
    lib: ['lib.es2022.d.ts'],
    types: [],
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => (path === file ? text : ts.sys.readFile(path));
  return {
    read() {
      const program = ts.createProgram([file], options, host);
      program.getTypeChecker();
      return program;
    },
    check(program) {
      const errors = ts.getPreEmitDiagnostics(program);
      if (errors.length > 0) throw new Error(ts.formatDiagnostics(errors.slice(0, 5), host));
    },
  };
}
