import { internally } from '../base/activity';
import { min } from '../base/builtins';
import type { Answer } from '../base/invocation';
import type { Location } from '../base/location';
import type { ArgumentPattern } from '../matchers/argument-pattern';
import type { Scope, Strictness } from '../scope/scope';

/** One answer of a stub. Without `answer`, it is to return `value`. */
export interface StubStep {
  /** The method that added it, such as `thenReturn`. */
  readonly verb: string;
  readonly answer: Answer | undefined;
  readonly value: unknown;
}

let made = 0;

export class Stub {
  readonly serial = made++;
  steps: StubStep[] = [];
  uses = 0;
  strictness: Strictness | undefined;
  /** Uses by scopes inside the stub's own. They count apart, so that each test gets the whole sequence. */
  private innerUses: Map<Scope, number> | undefined;
  private endedUses = 0;

  constructor(
    readonly args: ArgumentPattern,
    readonly scope: Scope,
    readonly location: Location | undefined,
  ) {}

  /** The step for the next call in `scope`. */
  peek(scope: Scope): StubStep {
    const last = this.steps.length - 1;
    if (last === 0) return this.steps[0];
    const turn = this.innerUses === undefined ? this.uses : this.usesBefore(scope);
    return this.steps[min(turn, last)];
  }

  /** Counts a use, or with -1 takes one back. */
  count(scope: Scope, change: 1 | -1): void {
    this.uses += change;
    if (scope !== this.scope && this.steps.length > 1 && this.scope.contains(scope)) this.countApart(scope, change);
  }

  private countApart(scope: Scope, change: 1 | -1): void {
    internally(() => {
      const innerUses = this.innerUses ?? new Map<Scope, number>();
      this.innerUses = innerUses.set(scope, (innerUses.get(scope) ?? 0) + change);
      scope.borrow(this, () => {
        this.endedUses += innerUses.get(scope) as number;
        innerUses.delete(scope);
      });
    });
  }

  private usesBefore(scope: Scope): number {
    return internally(() => {
      let uses = this.uses - this.endedUses;
      for (const [inner, count] of this.innerUses as Map<Scope, number>) if (!inner.contains(scope)) uses -= count;
      return uses;
    });
  }
}
