// A module that must not be the one that the whole process shares is a copy, and each copy belongs to one set.
import type { Scope } from '../../scope/scope';
import type { ModuleChange } from './module-change';

const openSets = new Map<number, ModuleSet>();
let setsMade = 0;

export abstract class ModuleSet {
  readonly id = ++setsMade;
  /** The files that have a copy here. */
  readonly files = new Set<string>();

  /** `changes` are those that its modules get, oldest first. */
  constructor(
    readonly scope: Scope,
    readonly changes: readonly ModuleChange[],
  ) {
    openSets.set(this.id, this);
    scope.onClose(() => openSets.delete(this.id));
  }

  /** The set whose copy of `file` a module of this set gets, or `undefined` for the shared module. */
  abstract homeOf(file: string): ModuleSet | undefined;
}

export function setWithId(id: number): ModuleSet | undefined {
  return openSets.get(id);
}

/** For a host that knows the file of an importer but not its copy: the newest set in `scope` that has one. */
export function newestSetWith(file: string, scope: Scope): ModuleSet | undefined {
  return [...openSets.values()].findLast(
    (set) => set.files.has(file) && set.scope.contains(scope) && set.changes.every((change) => change.holdsNow()),
  );
}
