import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { besideDevDependencies, Project } from '../support/project';
import type { Snippet } from './pages';

/** A snippet in a folder of its own, with the files that its page named before it. */
interface Program {
  snippet: Snippet;
  main: string;
  sources: Map<string, Snippet>;
}

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
  module: ts.ModuleKind.Node20,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ['node', 'mocha'],
  strict: true,
  allowJs: true,
  checkJs: true,
  skipLibCheck: true,
  inlineSourceMap: true,
};

function awaitsAtTopLevel(code: string): boolean {
  const awaits = (node: ts.Node): boolean =>
    node.kind === ts.SyntaxKind.AwaitKeyword ||
    ts.isAwaitExpression(node) ||
    (!ts.isFunctionLike(node) && ts.forEachChild(node, awaits) === true);
  return awaits(ts.createSourceFile('snippet.ts', code, ts.ScriptTarget.Latest));
}

/** A named file runs through the snippets that import it. One that none imports runs by itself. */
function isImportedLater({ file, page, line }: Snippet, all: Snippet[]): boolean {
  const imported = file && new RegExp(`['"][.\\w/-]*/${basename(file).replace(/\.\w+$/, '')}(\\.\\w+)?['"]`);
  return all.some((other) => other.page === page && other.line > line && imported?.test(other.code));
}

function lay(project: Project, snippet: Snippet, all: Snippet[]): Program {
  const folder = `${snippet.page.replace(/\W/g, '-')}-${snippet.line}`;
  const earlier = all.filter(({ file, page, line }) => file && page === snippet.page && line < snippet.line);
  const sources = new Map(earlier.map((named) => [join(folder, named.file), named]));
  const isModule = awaitsAtTopLevel(snippet.code) || snippet.code.includes('import.meta');
  const name = snippet.file ?? `snippet.test.${snippet.language}`;
  const main = join(folder, isModule ? name.replace(/\.([jt]s)$/, '.m$1') : name);
  for (const [path, { code }] of sources) project.write({ [path]: code });
  const code = isModule ? snippet.code.replace(/(from '\.[\w./-]*\/[\w-]+)'/g, "$1.js'") : snippet.code;
  project.write({ [main]: code });
  return { snippet, main, sources: sources.set(main, snippet) };
}

function compile(project: Project, programs: Program[], problems: Map<Snippet, string[]>): void {
  const { directory } = project;
  project.write({ 'globals.d.ts': "declare const expect: typeof import('chai').expect;" });
  const files = ['globals.d.ts', ...programs.flatMap(({ sources }) => [...sources.keys()])];
  const folders = {
    rootDir: directory,
    outDir: join(directory, 'out'),
    configFilePath: join(directory, 'tsconfig.json'),
  };
  const compiler = ts.createProgram(
    files.map((file) => join(directory, file)),
    { ...OPTIONS, ...folders },
  );
  for (const [path, snippet] of programs.flatMap(({ sources }) => [...sources])) {
    const file = compiler.getSourceFile(join(directory, path));
    for (const found of [...compiler.getSyntacticDiagnostics(file), ...compiler.getSemanticDiagnostics(file)]) {
      const text = ts.flattenDiagnosticMessageText(found.messageText, '\n');
      if (snippet.language === 'js' && text.includes('implicitly has')) continue;
      const line = snippet.line + 1 + file.getLineAndCharacterOfPosition(found.start).line;
      problems.get(snippet).push(`${snippet.page}:${line}: ${text}`);
    }
  }
  compiler.emit();
}

function execute(project: Project, programs: Program[], problems: Map<Snippet, string[]>): void {
  const report = join(project.directory, 'report.json');
  rmSync(report, { force: true });
  const files = programs.map(({ main }) => join(project.directory, 'out', main.replace(/ts$/, 'js')));
  const quoted = [report, ...files].map((path) => `"${path}"`).join(' ');
  const { status, output } = project.run(`node --enable-source-maps driver.cjs ${quoted}`, { CI: undefined });
  const found = existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')) : {};
  programs.forEach(({ snippet }, index) => {
    problems.get(snippet).push(...(found[files[index]] ?? [`It did not run to its end.\n${output}`]));
    if (status !== 0) problems.get(snippet).push(`The process of its page exited with ${status}.\n${output}`);
  });
}

function tryIn(project: Project, snippets: Snippet[], problems: Map<Snippet, string[]>): void {
  project.write({ 'driver.cjs': readFileSync(join(__dirname, 'driver.cjs'), 'utf8') });
  const programs = snippets
    .filter((snippet) => !isImportedLater(snippet, snippets))
    .map((snippet) => lay(project, snippet, snippets));
  compile(project, programs, problems);

  const processes = new Map<string, Program[]>();
  for (const program of programs) {
    // A static initializer is held back by name, for the life of the process.
    const key = program.snippet.code.includes('StaticInitializer') ? program.main : program.snippet.page;
    processes.set(key, [...(processes.get(key) ?? []), program]);
  }
  for (const batch of processes.values()) execute(project, batch, problems);
}

/** Compiles the snippets at once, runs them against the packed package, and gives what went wrong with each. */
export function problemsOf(snippets: Snippet[]): Map<Snippet, string[]> {
  const problems = new Map(snippets.map((snippet) => [snippet, [] as string[]]));
  for (const name of new Set(snippets.map(({ toolchain }) => toolchain))) {
    const project = name
      ? new Project(name).copy(`test/e2e/toolchains/${name}`).install()
      : besideDevDependencies('snippets');
    tryIn(
      project,
      snippets.filter(({ toolchain }) => toolchain === name),
      problems,
    );
  }
  return problems;
}
