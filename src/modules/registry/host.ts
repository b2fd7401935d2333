// What the registry asks of whatever loads modules: Node, Jest or Vitest.
import { activity } from '../../base/activity';
import { nodeModule } from '../../base/builtins';
import { callSites } from '../../base/call-sites';

/** A module is known by its file: an absolute path, or a name such as `node:fs` for a built-in. */
export type ModuleKind = 'project' | 'dependency' | 'built-in' | 'doublecast';

export interface ModuleHost {
  /** The files that `specifier` can mean in the file `from`: two where `import` and `require` differ. */
  resolve(specifier: string, from: string): string[];
  kindOf(file: string): ModuleKind;
  /** The specifiers of the `import` statements of a loaded file, where the host may not have routed them. */
  staticImports(file: string): readonly string[];
  /** The names that these files export, read without running them. */
  exportNames(files: readonly string[]): string[];
  /** The exports of the shared CommonJS modules that have loaded, among the files that pass the test. */
  loadedCommonJs(test: (file: string) => boolean): [file: string, exports: unknown][];
  /** Called before each use of the registry, so that a host can put off hooks that slow every load. */
  prepare?(): void;
}

let host: ModuleHost | undefined;

export function setModuleHost(given: ModuleHost | undefined): void {
  host = given;
}

export function hasModuleHost(): boolean {
  return host !== undefined;
}

/** For code that runs only once a host has been set. */
export function moduleHost(): ModuleHost {
  return host as ModuleHost;
}

let isBuiltIn: ((specifier: string) => boolean) | undefined;

/** `node:fs` for both `fs` and `node:fs`. */
export function builtInName(specifier: string): string | undefined {
  // Under Jest, asking for a built-in takes longer than the rest of routing an import.
  isBuiltIn ??= nodeModule<typeof import('node:module')>('node:module')?.isBuiltin;
  return isBuiltIn?.(specifier) ? specifier.replace(/^(node:)?/, 'node:') : undefined;
}

/** The files that `specifier` can mean in the file `from`, as the runner resolves it. Empty if there is none. */
export function resolveModule(specifier: string, from: string): string[] {
  const builtIn = builtInName(specifier);
  return builtIn ? [builtIn] : [...new Set(host?.resolve(specifier, from))];
}

/** The path of a script that the engine knows by a path or a `file:` URL, with or without a query. */
export function pathOfScript(script: string): string {
  const [url, path] = [
    nodeModule<typeof import('node:url')>('node:url'),
    nodeModule<typeof import('node:path')>('node:path'),
  ];
  if (url === undefined || path === undefined) return script;
  return script.startsWith('file:') ? url.fileURLToPath(script) : path.normalize(script.replace(/\?.*/, ''));
}

/** The file that called the running entry point. Code from `eval` or the REPL counts as a file in the working folder. */
export function callingFile(): string {
  const script = callSites(activity.boundary ?? callingFile, 2)
    .map((site) => site.getFileName())
    .find((name) => /^(file:|([A-Za-z]:)?[\\/])/.test(name ?? ''));
  return pathOfScript(script ?? `${process.cwd()}/[eval]`);
}
