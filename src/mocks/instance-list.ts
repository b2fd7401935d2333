import type { Scope } from '../scope/scope';

interface Entry {
  instance: unknown;
  /** The number of the `new` that gave it, or 0 if it is older. */
  readonly sequence: number;
  readonly scope: Scope;
}

/** The instances of one construction, in order. Each scope has a live array of those that it sees. */
export class InstanceList {
  /** What `anyInstance` stands for. */
  readonly all = new Set<unknown>();
  private entries: Entry[] = [];
  private readonly views = new Map<Scope, unknown[]>();

  constructor(private readonly owner: Scope) {}

  seenFrom(scope: Scope): unknown[] {
    const known = this.views.get(scope);
    if (known) return known;
    const view = this.instancesFor(scope);
    this.views.set(scope, view);
    if (this.outlives(scope)) scope.onClose(() => this.views.delete(scope));
    return view;
  }

  has(sequence: number): boolean {
    // Only a `new` made by the constructor itself can have come after it.
    return this.entries.findLast((entry) => entry.sequence > 0 && entry.sequence <= sequence)?.sequence === sequence;
  }

  add(instance: unknown, sequence: number, scope: Scope): void {
    this.entries.push({ instance, sequence, scope });
    this.all.add(instance);
    for (const [viewer, view] of this.views) if (viewer.sees(scope)) view.push(instance);
    if (this.outlives(scope)) scope.borrow(this, () => this.drop((entry) => scope.contains(entry.scope)));
  }

  /** A real instance exists only once its constructor has returned. Until then `standIn` keeps its place. */
  replace(standIn: object, instance: object): void {
    const entry = this.entries.findLast((candidate) => candidate.instance === standIn);
    if (entry === undefined) return;
    entry.instance = instance;
    this.all.add(instance).delete(standIn);
    for (const view of this.views.values()) {
      const index = view.lastIndexOf(standIn);
      if (index >= 0) view[index] = instance;
    }
  }

  drop(unwanted: (entry: Entry) => boolean): void {
    for (const entry of this.entries) if (unwanted(entry)) this.all.delete(entry.instance);
    this.entries = this.entries.filter((entry) => !unwanted(entry));
    for (const entry of this.entries) this.all.add(entry.instance);
    for (const [viewer, view] of this.views) {
      view.length = 0;
      for (const instance of this.instancesFor(viewer)) view.push(instance);
    }
  }

  private outlives(scope: Scope): boolean {
    return !scope.contains(this.owner);
  }

  private instancesFor(scope: Scope): unknown[] {
    return this.entries.filter((entry) => scope.sees(entry.scope)).map((entry) => entry.instance);
  }
}
