import type { Answer } from '../base/invocation';

export type Strictness = 'lenient' | 'strict-stubs' | 'strict';

export interface Settings {
  /** `'strict-stubs'` fails a stub that was never used; `'strict'` also throws at an unstubbed call. */
  readonly strictness: Strictness;
  /** Whether to note where calls and stubs were made, for failure messages. */
  readonly locations: boolean;
  /** Whether to match against copies of the arguments, taken at call time. */
  readonly snapshotArguments: boolean;
  /** How values compare: by default as in `toEqual`, strictly, or first by a rule of your own. */
  // biome-ignore lint/suspicious/noExplicitAny: the rule is asked about values of every type, and users annotate theirs
  readonly equality?: 'default' | 'strict' | ((actual: any, wanted: any) => boolean | undefined);
  /** The answer of mocks that are made from now on and choose none, such as `answers.deep`. */
  readonly answer?: Answer;
}

/** Something that must have happened by the time its scope ends. */
export interface EndCheck {
  /** Any test of a suite may meet it, as with an unused stub. So it lapses when some of them were skipped. */
  readonly needsEveryTest?: boolean;
  /** The error to report, or nothing if all is well. It may be asked more than once. */
  failure(): Error | undefined;
}

const DEFAULTS: Settings = { strictness: 'lenient', locations: true, snapshotArguments: false, equality: 'default' };

export const openScopes = { count: 0, overlapping: 0 };
let anyWasAbandoned = false;

/** True while the open scopes are nested and no code of an abandoned one can be running: whoever asks sees them all. */
export function allScopesAreSeen(): boolean {
  return openScopes.overlapping === 0 && !anyWasAbandoned;
}

/** A stretch of a test run that owns what is made in it. The root never ends, so it keeps nothing. */
export class Scope {
  settings: Settings;
  open = true;
  /** It was ended while its code was still running, as by a time-out. */
  abandoned = false;
  /** The scope that takes this one's place for now, such as a `using` scope. */
  delegate: Scope | undefined;
  /** The only test that is running in this scope, or its suite. A server that `beforeAll` started works for it. */
  soleRunner: Scope | undefined;
  private endChecks: EndCheck[] = [];
  private undos: (() => void)[] = [];
  private borrowed: Set<object> | undefined;
  private children: Set<Scope> | undefined;
  private preparations: ((inner: Scope) => boolean)[] | undefined;
  /** Whether a scope that is not round this one was open when it began. */
  private readonly overlaps: boolean = false;

  constructor(readonly parent?: Scope) {
    this.settings = parent?.settings ?? DEFAULTS;
    if (parent === undefined) return;
    let around = 0;
    for (let outer = parent; outer.parent !== undefined; outer = outer.parent) if (outer.open) around++;
    this.overlaps = openScopes.count++ > around;
    if (this.overlaps) openScopes.overlapping++;
    for (let outer: Scope | undefined = parent; outer; outer = outer.parent) {
      outer.preparations &&= outer.preparations.filter((prepare) => prepare(this));
    }
    if (parent.isRoot) return;
    parent.children ??= new Set();
    parent.children.add(this);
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

  /** Changes the settings here and in the scopes that are open inside. */
  configure(changes: Partial<Settings>): void {
    this.settings = { ...this.settings, ...changes };
    for (const child of this.children ?? []) child.configure(changes);
  }

  checkAtEnd(check: EndCheck): void {
    if (!this.isRoot) this.endChecks.push(check);
  }

  onClose(undo: () => void): void {
    if (!this.isRoot) this.undos.push(undo);
  }

  /** Calls `prepare` with each scope that opens inside this one, until it returns false. */
  beforeEachInnerScope(prepare: (inner: Scope) => boolean): void {
    this.preparations ??= [];
    this.preparations.push(prepare);
  }

  /** Like `onClose`, but once for each outer `thing` that this scope changes. */
  borrow(thing: object, giveBack: () => void): void {
    if (this.isRoot || this.borrowed?.has(thing)) return;
    this.borrowed ??= new Set();
    this.borrowed.add(thing);
    this.onClose(giveBack);
  }

  failures(skippedTests = false): Error[] {
    const errors: Error[] = [];
    for (const check of this.endChecks) {
      const error = skippedTests && check.needsEveryTest ? undefined : check.failure();
      if (error) errors.push(error);
    }
    return errors;
  }

  abandon(): void {
    this.abandoned = anyWasAbandoned = true;
  }

  forgetEndChecks(): void {
    this.endChecks = [];
  }

  /** Undoes everything, newest first, in inner scopes too. It goes on past an undo that throws, and gives the errors. */
  undo(): Error[] {
    if (!this.open) return [];
    const { undos, children } = this;
    const errors: Error[] = [];
    for (const child of children ? [...children].reverse() : []) {
      child.abandon();
      errors.push(...child.undo());
    }
    this.parent?.children?.delete(this);
    openScopes.count--;
    if (this.overlaps) openScopes.overlapping--;
    this.open = false;
    this.endChecks = [];
    this.undos = [];
    this.borrowed = undefined;
    for (let index = undos.length - 1; index >= 0; index--) {
      try {
        undos[index]();
      } catch (error) {
        errors.push(error as Error);
      }
    }
    return errors;
  }
}
