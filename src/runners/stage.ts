import { asUser, internally } from '../base/activity';
import { checkStaticInitializers } from '../mocks/static-initializer';
import { enterScope, innermost, rootScope, runInScope } from '../scope/context';
import { closeScope } from '../scope/lifecycle';
import { combinedBreaches } from '../scope/messages';
import { Scope } from '../scope/scope';
import { hideOwnFrames } from './own-frames';
import type { Verdict } from './verdict';

/** A file, a suite or one attempt at a test, with its scope. This is all that a runner's adapter deals with. */
export class Stage {
  readonly scope: Scope;
  /** The innermost scope of the parent: its own, or one that its `beforeAll` left open. */
  private readonly outer: Scope;
  private readonly running: Set<Stage>;
  private incomplete = false;
  private verdictOfHooks: Verdict = 'passed';

  constructor(private readonly parent?: Stage) {
    this.outer = innermost(parent?.scope ?? rootScope);
    this.scope = internally(() => new Scope(this.outer));
    this.running = new Set();
  }

  run<T>(work: () => T): T {
    return runInScope(this.scope, () => asUser(work));
  }

  /** From now on, code that began outside this stage works for it, unless others are running too. */
  start(): this {
    const { parent } = this;
    if (parent && this.scope.open) internally(() => parent.running.add(this) && this.chooseSoleRunner(parent));
    return this;
  }

  /** What a suite set up counts as unused only if every test in it ran to its end. */
  noteIncomplete(): void {
    this.incomplete = true;
    this.parent?.noteIncomplete();
  }

  /** Notes how a `beforeAll` or `afterAll` of this suite went. */
  noteHook(verdict: Verdict): void {
    if (this.verdictOfHooks === 'passed') this.verdictOfHooks = verdict;
  }

  /** Whether the check would fail now. */
  isInBreach(): boolean {
    return internally(() => this.scope.breaches().length > 0);
  }

  /** Undoes the stage. Gives the error that the runner must fail it with, if any. */
  end(given: Verdict): Error | undefined {
    const { scope, parent } = this;
    if (!scope.open) return undefined;
    const verdict = this.verdictOfHooks === 'passed' ? given : this.verdictOfHooks;
    if (verdict === 'timed out') scope.abandon();
    const failed = verdict !== 'passed' && verdict !== 'incomplete';
    const breach = closeScope(scope, failed, verdict === 'incomplete' || this.incomplete);
    if (parent) internally(() => parent.running.delete(this) && this.chooseSoleRunner(parent));
    if (verdict !== 'passed') parent?.noteIncomplete();
    internally(() => hideOwnFrames(breach));
    return breach;
  }

  private chooseSoleRunner({ running }: Stage): void {
    const [first] = running;
    this.outer.soleRunner = running.size === 1 && first.outer === this.outer ? first.scope : undefined;
  }
}

/** The outermost stage. It is current from the start, so it takes in the top level of the test file. */
export class FileStage extends Stage {
  /** With `lasting`, its end checks it but undoes nothing. */
  constructor(private readonly lasting = false) {
    super();
    internally(() => enterScope(this.scope));
  }

  override end(verdict: Verdict): Error | undefined {
    if (!this.scope.open) return undefined;
    const errors = this.lasting ? internally(() => this.scope.breaches(true)) : [super.end(verdict)];
    this.scope.forgetObligations();
    try {
      checkStaticInitializers();
    } catch (error) {
      errors.push(error as Error);
    }
    return internally(() => combinedBreaches(errors.filter((error) => error !== undefined)));
  }
}
