import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Context } from 'mocha';
import ts from 'typescript';
import { type Files, type Form, type Row, Workspace } from '../everywhere/workspace';

/** CommonJS as people write it, which a compiler's output is not. */
function asCommonJs(source: string): string {
  const exported = [...source.matchAll(/^export (?:class|(?:async )?function|const) (\w+)/gm)].map(([, name]) => name);
  const body = source
    .replace(/^import (?:\* as )?(.*) from ('.*');/gm, (_, names, from) => {
      return `const ${names.replaceAll(' as ', ': ')} = require(${from});`;
    })
    .replace(/\bimport\(/g, 'require(')
    .replace(/^export /gm, '');
  return body + exported.map((name) => `exports.${name} = ${name};\n`).join('');
}

function inForm(name: string, source: string, form: Form): [string, string] {
  const withExtensions = (text: string, extension: string) => text.replace(/('\.\/[\w-]+)'/g, `$1${extension}'`);
  if (form === 'TypeScript') return [name, source];
  if (form === 'TypeScript modules') return [name, withExtensions(source, '.ts')];
  const compilerOptions = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext };
  const javaScript = ts.transpileModule(source, { compilerOptions }).outputText;
  return [name.replace(/ts$/, 'js'), form === 'CommonJS' ? asCommonJs(javaScript) : withExtensions(javaScript, '.js')];
}

/** With Node's own module kinds TypeScript leaves `import()` in CommonJS, where it finds no TypeScript file. */
const keepsImport = ({ files }: Row): boolean => /"module":"node/i.test(files?.['tsconfig.json'] ?? '');

const withRequire = (source: string): string =>
  source.replace(/(?<!typeof )import\(('.*?')\)/g, '(require($1) as typeof import($1))');

export function fixtures(): Files {
  const folder = join(__dirname, 'project');
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

/** A project for one row, with the packages of this folder and `sources` in the row's form. */
export function moduleWorkspace(test: Context, row: Row, sources: Files): Workspace {
  const workspace = new Workspace(test, row);
  for (const [name, source] of Object.entries(sources)) {
    const header = / --test\b/.test(row.command) && name.includes('.spec.') ? "import { it } from 'node:test';\n" : '';
    workspace.project.write(
      Object.fromEntries([inForm(name, header + (keepsImport(row) ? withRequire(source) : source), row.form)]),
    );
  }
  workspace.project.copy('test/e2e/modules/packages', 'node_modules');
  return workspace;
}
