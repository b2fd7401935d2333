// What each file of the project has imported. All copies of a file count as that one file.
import { state } from '../../replace/runtime/state';
import { currentScope, rootScope } from '../../scope/context';
import type { Scope } from '../../scope/scope';
import { moduleHost, resolveModule } from './host';
import type { ModuleChange } from './module-change';
import type { ModuleSet } from './module-set';

/** From a file to the set whose copy of it was imported, or to `undefined` for the shared one. */
export type Imported = ReadonlyMap<string, ModuleSet | undefined>;

interface Import {
  /** Resolved only when asked for, since most runs never do. */
  files?: string[];
  /** Whether the file made it at its top level, and so holds what it got. */
  asItLoads: boolean;
  /** Whether every copy of the file has got a mock by it. */
  wasAlwaysMocked: boolean;
  /** A `require` inside one test must not count in the next, or the order of the tests would matter. */
  uses: { scope: Scope; set: ModuleSet | undefined }[];
}

const importsByFile = new Map<string, Map<string, Import>>();
const withStaticImports = new Set<string>();
const unrouted = new Set<string>();

/** Notes that a copy of `file` has loaded without its imports being routed, and so holds the real modules. */
export function noteUnrouted(file: string): void {
  unrouted.add(file);
}

function importsOf(file: string): Map<string, Import> {
  const imports = importsByFile.get(file) ?? new Map<string, Import>();
  importsByFile.set(file, imports);
  return imports;
}

/** Notes that the file `from` asked for `specifier`, and got a mock, or the module of a set, or the shared one. */
export function noteImport(
  from: string,
  specifier: string,
  got: ModuleSet | 'mock' | undefined,
  asItLoads = false,
): void {
  const set = got === 'mock' ? undefined : got;
  const imports = importsOf(from);
  const scope = currentScope();
  const known = imports.get(specifier) ?? { uses: [], asItLoads, wasAlwaysMocked: true };
  known.wasAlwaysMocked &&= got === 'mock';
  known.asItLoads ||= asItLoads;
  known.uses = [...known.uses.filter((use) => use.scope.open && use.scope !== scope), { scope, set }];
  imports.set(specifier, known);
}

function resolvedImportsOf(file: string): [specifier: string, resolved: Required<Import>][] {
  const imports = importsOf(file);
  for (const specifier of withStaticImports.has(file) ? [] : moduleHost().staticImports(file)) {
    withStaticImports.add(file);
    const known = imports.get(specifier) ?? {
      uses: [{ scope: rootScope, set: undefined }],
      asItLoads: true,
      wasAlwaysMocked: false,
    };
    known.asItLoads = true;
    imports.set(specifier, known);
  }
  for (const [specifier, known] of imports) known.files ??= resolveModule(specifier, file);
  return [...imports] as [string, Required<Import>][];
}

/** What these files import themselves, as far as the current scope has seen. */
export function importedBy(files: readonly string[]): Imported {
  const scope = currentScope();
  const imported = new Map<string, ModuleSet | undefined>();
  for (const [, { files: targets, uses }] of files.flatMap(resolvedImportsOf)) {
    const use = uses.findLast((candidate) => candidate.scope.open && candidate.scope.contains(scope));
    if (use) for (const target of targets) imported.set(target, use.set);
  }
  return imported;
}

/** The imports by which a file gets the changed module, itself or by way of a package. */
function importsOfChanged(file: string, change: ModuleChange): Import[] {
  return resolvedImportsOf(file).flatMap(([specifier, known]) => {
    const leadsThere = (target: string): boolean =>
      change.standsFor(specifier, file, target) || change.isBehindPackageOf(target);
    return known.files.some(leadsThere) ? [known] : [];
  });
}

/** The files of the project that have run and have imported the real module. Copies that only ever got mocks are none. */
export function importersOf(change: ModuleChange): { file: string; asItLoads: boolean }[] {
  return [...state.files].flatMap((file) => {
    if (moduleHost().kindOf(file) !== 'project') return [];
    const imports = importsOfChanged(file, change).filter((known) => !known.wasAlwaysMocked || unrouted.has(file));
    return imports.length > 0 ? [{ file, asItLoads: imports.some(({ asItLoads }) => asItLoads) }] : [];
  });
}

/** Whether a file of the project is the changed module, or gets it as it loads, at any depth. One that has never run might. */
export function mayLeadTo(file: string, change: ModuleChange): boolean {
  const reached = new Set([file]);
  for (const next of reached) {
    if (next.endsWith('.json')) continue;
    if (
      !state.files.has(next) ||
      change.files.includes(next) ||
      importsOfChanged(next, change).some(({ asItLoads }) => asItLoads)
    )
      return true;
    for (const [, { files, asItLoads }] of resolvedImportsOf(next)) {
      for (const target of asItLoads ? files : []) if (moduleHost().kindOf(target) === 'project') reached.add(target);
    }
  }
  return false;
}
