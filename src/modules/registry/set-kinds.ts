// The two reasons for a set, each with its rule for what gets a copy.
import type { Scope } from '../../scope/scope';
import { moduleHost } from './host';
import { type Imported, mayLeadTo } from './import-graph';
import type { ModuleChange } from './module-change';
import { ModuleSet } from './module-set';
import { packageFolder } from './packages';

/** What one `loadFresh` loads. */
export class FreshSet extends ModuleSet {
  /** Files of the project, and folders of packages, that run again whatever else holds. */
  private readonly wanted = new Set<string>();

  /** `kept` are the modules that the test file itself imports. */
  constructor(
    scope: Scope,
    changes: readonly ModuleChange[],
    private readonly kept: Imported,
  ) {
    super(scope, changes);
  }

  runAgain(file: string): void {
    this.wanted.add(this.unitOf(file));
  }

  homeOf(file: string): ModuleSet | undefined {
    if (this.files.has(file) || this.wanted.has(this.unitOf(file))) return this;
    if (moduleHost().kindOf(file) === 'project') return this.kept.has(file) ? this.kept.get(file) : this;
    return this.changes.some((change) => change.isBehindPackageOf(file)) ? this : undefined;
  }

  private unitOf(file: string): string {
    return (moduleHost().kindOf(file) === 'dependency' && packageFolder(file)) || file;
  }
}

/**
 * What plain imports load while one more change holds than in `outer`. A module that takes the mock must not outlast
 * it, or later tests would get the mock too.
 */
export class UnderChangeSet extends ModuleSet {
  /** `kept` are the modules that the test file had imported before it made the change. */
  constructor(
    private readonly outer: ModuleSet | undefined,
    private readonly change: ModuleChange,
    private readonly kept: Imported,
  ) {
    super(outer && change.scope.contains(outer.scope) ? outer.scope : change.scope, [
      ...(outer?.changes ?? []),
      change,
    ]);
  }

  homeOf(file: string): ModuleSet | undefined {
    if (this.files.has(file)) return this;
    const without = this.outer?.homeOf(file);
    if (without instanceof FreshSet && without.files.has(file)) return without;
    if (moduleHost().kindOf(file) === 'dependency') return this.change.isBehindPackageOf(file) ? this : without;
    const isKept = this.kept.has(file) && this.kept.get(file) === without;
    return isKept || !mayLeadTo(file, this.change) ? without : this;
  }
}
