import type { Scope } from './scope';

/** The tests and suites that are running in one suite. While there is just one, code that began outside works for it. */
export class RunningScopes {
  private readonly scopes = new Set<Scope>();

  add(scope: Scope): void {
    this.scopes.add(scope);
    this.chooseSoleRunner(scope.parent as Scope);
  }

  delete(scope: Scope): void {
    if (this.scopes.delete(scope)) this.chooseSoleRunner(scope.parent as Scope);
  }

  private chooseSoleRunner(outer: Scope): void {
    const [first] = this.scopes;
    outer.soleRunner = this.scopes.size === 1 && first.parent === outer ? first : undefined;
  }
}
