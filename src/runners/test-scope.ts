import { asUser, internally } from '../base/activity';
import { checkStaticInitializers } from '../mocks/static-initializer';
import { enterScope, followConcurrentTests, innermost, rootScope, runTestInScope } from '../scope/context';
import { closeScope } from '../scope/lifecycle';
import { combinedFailures } from '../scope/messages';
import { Scope } from '../scope/scope';
import { scopesHaveArrived } from '../scope/set-up-check';
import { RunningScopes } from '../scope/sole-runner';
import { concurrentInBrowser, ranOutsideScope } from './messages';
import { hideOwnFrames } from './own-frames';
import type { Verdict } from './verdict';

let anyHasRun = false;

export function anyTestWasScoped(): boolean {
  return anyHasRun;
}

/** The scope of a file, a suite or one attempt at a test. This is all that a runner's adapter deals with. */
export class TestScope {
  readonly scope: Scope;
  private readonly running: RunningScopes;
  private incomplete = false;
  private hasRun = false;
  private verdictOfHooks: Verdict = 'passed';

  constructor(
    private readonly parent?: TestScope,
    concurrent = false,
  ) {
    if (concurrent && !followConcurrentTests()) throw concurrentInBrowser();
    // The parent's `beforeAll` may have left a scope open.
    this.scope = internally(() => new Scope(innermost(parent?.scope ?? rootScope)));
    this.running = internally(() => new RunningScopes());
  }

  run<T>(work: () => T): T {
    this.hasRun = anyHasRun = true;
    return runTestInScope(this.scope, () => asUser(work));
  }

  /** From now on, code that began outside this scope works for it, unless others are running too. */
  start(): this {
    const { parent } = this;
    if (parent && this.scope.open) internally(() => parent.running.add(this.scope));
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
  wouldFail(): boolean {
    return internally(() => this.scope.failures().length > 0);
  }

  /** Undoes the scope. Gives the error that the runner must fail it with, if any. */
  end(given: Verdict): Error | undefined {
    const { scope, parent } = this;
    if (!scope.open) return undefined;
    const verdict = this.verdictOfHooks === 'passed' ? given : this.verdictOfHooks;
    if (verdict === 'timed out') scope.abandon();
    const failed = verdict !== 'passed' && verdict !== 'incomplete';
    const failure = closeScope(scope, failed, verdict === 'incomplete' || this.incomplete);
    if (parent) internally(() => parent.running.delete(scope));
    if (verdict !== 'passed') parent?.noteIncomplete();
    internally(() => hideOwnFrames(failure));
    return failure;
  }

  /** Like `end`, for a test. One that has passed but never came through `run` has got round the adapter. */
  endTest(verdict: Verdict, runner: string): Error | undefined {
    const gotRound = verdict === 'passed' && this.scope.open && !this.hasRun;
    return this.end(verdict) ?? (gotRound ? ranOutsideScope(runner) : undefined);
  }
}

/** The outermost scope. It is current from the start, so it takes in the top level of the test file. */
export class FileScope extends TestScope {
  /** With `lasting`, its end checks it but undoes nothing. */
  constructor(private readonly lasting = false) {
    super();
    scopesHaveArrived();
    internally(() => enterScope(this.scope));
  }

  override end(verdict: Verdict): Error | undefined {
    if (!this.scope.open) return undefined;
    const errors = this.lasting ? internally(() => this.scope.failures(true)) : [super.end(verdict)];
    this.scope.forgetEndChecks();
    try {
      checkStaticInitializers();
    } catch (error) {
      errors.push(error as Error);
    }
    return internally(() => combinedFailures(errors.filter((error) => error !== undefined)));
  }
}
