import { readFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import type { Context } from 'mocha';
import ts from 'typescript';
import { type Outcome, Project } from '../support/project';
import { type NodeMajor, nodeFolder } from './nodes';
import { toolchain } from './toolchains';

export type Files = Record<string, string>;

/** The form in which a TypeScript fixture reaches the runner. */
export type Form = 'TypeScript' | 'TypeScript modules' | 'ES modules' | 'CommonJS';

export interface Row {
  title: string;
  form: Form;
  command: string;
  files?: Files;
  node?: NodeMajor;
  toolchain?: string;
  env?: NodeJS.ProcessEnv;
}

/** CommonJS as people write it, which a compiler's output is not. */
function asCommonJs(source: string): string {
  const exported = [...source.matchAll(/^export (?:class|function|const) (\w+)/gm)].map(([, name]) => name);
  const body = source.replace(/^import (\{.*\}) from ('.*');/gm, 'const $1 = require($2);').replace(/^export /gm, '');
  return exported.length > 0 ? `${body}module.exports = { ${exported.join(', ')} };\n` : body;
}

function inForm(name: string, source: string, form: Form): [string, string] {
  const withExtensions = (text: string, extension: string) => text.replace(/(from '\.\/[\w-]+)'/g, `$1${extension}'`);
  if (form === 'TypeScript') return [name, source];
  if (form === 'TypeScript modules') return [name, withExtensions(source, '.ts')];
  const compilerOptions = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext };
  const javaScript = ts.transpileModule(source, { compilerOptions }).outputText;
  return [name.replace(/ts$/, 'js'), form === 'CommonJS' ? asCommonJs(javaScript) : withExtensions(javaScript, '.js')];
}

/** A user's project for one row. It lies inside a toolchain, whose packages it finds as in a monorepo. */
export class Workspace {
  readonly project: Project;
  private readonly env: NodeJS.ProcessEnv;

  constructor(
    test: Context,
    private readonly row: Omit<Row, 'title' | 'command'> & { command?: string },
    settings: object = {},
  ) {
    const node = row.node ? nodeFolder(row.node) : dirname(process.execPath);
    if (node === undefined) {
      console.log(`      skipped: put micromamba on the path, and Node ${row.node} is fetched from conda-forge`);
      test.skip();
    }
    const tools = toolchain(row.toolchain ?? 'main').directory;
    this.project = new Project(join(basename(tools), 'with spaces'));
    const PATH = [node, join(tools, 'node_modules/.bin'), process.env.PATH].join(delimiter);
    this.env = { PATH, ...row.env };
    const type = row.form.endsWith('modules') ? 'module' : 'commonjs';
    this.project.write({ 'package.json': JSON.stringify({ type, doublecast: settings }), ...row.files });
  }

  /** Writes TypeScript sources in the row's form. Specs for node:test import `it`. */
  write(sources: Files): this {
    for (const [name, source] of Object.entries(sources)) {
      const importsIt = / --test\b/.test(this.row.command ?? '') && name.includes('.spec.');
      const header = importsIt ? "import { it } from 'node:test';\n" : '';
      this.project.write(Object.fromEntries([inForm(name, header + source, this.row.form)]));
    }
    return this;
  }

  /** Writes fixtures of this folder. */
  add(...fixtures: string[]): this {
    const read = (fixture: string) => [basename(fixture), readFileSync(join(__dirname, fixture), 'utf8')];
    return this.write(Object.fromEntries(fixtures.map(read)));
  }

  addPackage(name: string, to = `node_modules/${name}`): this {
    this.project.copy(`test/e2e/everywhere/packages/${name}`, to);
    return this;
  }

  run(command = this.row.command as string, env: NodeJS.ProcessEnv = {}): Outcome {
    return this.project.run(command, { ...this.env, ...env });
  }

  read(file: string): string {
    return readFileSync(join(this.project.directory, file), 'utf8');
  }
}

const CLOSING_LINES = {
  Mocha: /(\d+) passing/,
  'Jest, Vitest': /^\s*Tests:? +(?:\d+ failed\W+)?(\d+) passed/m,
  'node:test': /^[#ℹ] pass (\d+)/m,
  Jasmine: /^(\d+) specs?, 0 failures/m,
  'AVA, Deno, Playwright': /^(?: +|ok \| )(\d+) (?:tests? )?passed/m,
};

/** How many tests passed, by the closing lines of any runner. */
export function passed(output: string): number {
  return Number(
    Object.values(CLOSING_LINES)
      .map((line) => line.exec(output)?.[1])
      .find(Boolean) ?? 0,
  );
}
