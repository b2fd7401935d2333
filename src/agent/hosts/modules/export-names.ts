// An ES module needs its export names before it runs. These are read from the text, since a mocked module never runs.
import { readFileSync } from 'node:fs';

type Resolve = (specifier: string, from: string) => string[];
type Lexed = ReturnType<typeof import('es-module-lexer').parse>;

function lex(source: string): Lexed {
  try {
    return (require('es-module-lexer') as typeof import('es-module-lexer')).parse(source);
  } catch {
    // Such as JSX. The host reports the files that are really broken.
    return [[], [], false, /^\s*(import|export)\b/m.test(source)];
  }
}

export function hasModuleSyntax(source: string): boolean {
  // The cheap test spares most CommonJS runs the lexer.
  return /\b(import|export)\b/.test(source) && lex(source)[3];
}

export function staticImportsIn(source: string): string[] {
  return lex(source)[0].flatMap((found) =>
    (found.type === 'static' || found.type === 'reexport-star') && !found.typeOnly ? [found.specifier] : [],
  );
}

/** The names in `import { a, b as c } from 'specifier'`, and in `export { a } from 'specifier'`. */
export function namesImportedIn(source: string, specifier: string): string[] {
  return lex(source)[0].flatMap((found) => {
    if (found.type !== 'static' || found.specifier !== specifier) return [];
    const clause = source.slice(found.importStart, found.start).replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '');
    return [...clause.matchAll(/[{,]\s*([\p{ID_Continue}$]+)/gu)].map(([, name]) => name);
  });
}

function ownExportsIn(source: string): { exports: readonly string[]; reexports: readonly string[] } {
  const [, exports, , isModule] = lex(source);
  if (isModule) {
    const values = exports.filter((found) => !found.typeOnly);
    return {
      exports: values.flatMap((found) => (found.type === 'reexport-all' ? [] : [found.name])),
      reexports: values.flatMap((found) => (found.type === 'reexport-all' ? [found.from] : [])),
    };
  }
  try {
    const lexer: typeof import('cjs-module-lexer') = require('cjs-module-lexer');
    lexer.initSync();
    return lexer.parse(source);
  } catch {
    return { exports: [], reexports: [] };
  }
}

/** The names that `files` export, with those that they pass on from other modules. */
export function exportNamesOf(files: readonly string[], resolve: Resolve): string[] {
  const names = new Set<string>();
  const reached = new Set(files);
  for (const file of reached) {
    if (file.startsWith('node:')) {
      for (const name of Object.keys(require(file))) names.add(name);
    } else if (/\.[cm]?[jt]sx?$/.test(file)) {
      const { exports, reexports } = ownExportsIn(readFileSync(file, 'utf8'));
      for (const name of exports) names.add(name);
      for (const specifier of reexports) for (const next of resolve(specifier, file)) reached.add(next);
    }
  }
  return [...names];
}
