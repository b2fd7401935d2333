export type Strictness = 'lenient' | 'strict-stubs' | 'strict';

export interface Settings {
  /** `'strict-stubs'` fails a stub that was never used; `'strict'` also throws at an unstubbed call. */
  readonly strictness: Strictness;
  /** Whether to note where calls and stubs were made, for failure messages. */
  readonly locations: boolean;
  /** Whether to match against copies of the arguments, taken at call time. */
  readonly snapshotArguments: boolean;
}

/** Something that must have happened by the time its scope ends. */
export interface Obligation {
  /** The error to report, or nothing if all is well. */
  breach(): Error | undefined;
}

const DEFAULTS: Settings = { strictness: 'lenient', locations: true, snapshotArguments: false };

/** A stretch of a test run that owns what is made in it. The root never ends, so it keeps nothing. */
export class Scope {
  settings: Settings;
  open = true;
  /** The scope that takes this one's place for now: a `using` scope, or the test that a runner is running. */
  delegate: Scope | undefined;
  private obligations: Obligation[] = [];
  private undos: (() => void)[] = [];
  private borrowed: Set<object> | undefined;

  constructor(readonly parent?: Scope) {
    this.settings = parent?.settings ?? DEFAULTS;
  }

  get isRoot(): boolean {
    return this.parent === undefined;
  }

  contains(other: Scope): boolean {
    let scope: Scope | undefined = other;
    while (scope !== undefined && scope !== this) scope = scope.parent;
    return scope === this;
  }

  /** A scope sees what was done round it and inside it, never what another test did. */
  sees(other: Scope): boolean {
    return other === this || other.contains(this) || this.contains(other);
  }

  oblige(obligation: Obligation): void {
    if (!this.isRoot) this.obligations.push(obligation);
  }

  onClose(undo: () => void): void {
    if (!this.isRoot) this.undos.push(undo);
  }

  /** Like `onClose`, but once for each outer `thing` that this scope changes. */
  borrow(thing: object, giveBack: () => void): void {
    if (this.isRoot || this.borrowed?.has(thing)) return;
    this.borrowed ??= new Set();
    this.borrowed.add(thing);
    this.onClose(giveBack);
  }

  breaches(): Error[] {
    const errors: Error[] = [];
    for (const obligation of this.obligations) {
      const error = obligation.breach();
      if (error) errors.push(error);
    }
    return errors;
  }

  /** Undoes everything, newest first. */
  undo(): void {
    const { undos } = this;
    this.open = false;
    this.obligations = [];
    this.undos = [];
    this.borrowed = undefined;
    for (let index = undos.length - 1; index >= 0; index--) undos[index]();
  }
}
