// One call of `intercept`, and the choice, at each call, of whether its interceptors run.
import { activity } from '../base/activity';
import { apply } from '../base/builtins';
import { describing } from '../calls/describing';
import { hasMatcher } from '../matchers/matcher';
import { Restorable } from '../mocks/restorable';
import { currentScope } from '../scope/context';
import { allScopesAreSeen, type Scope } from '../scope/scope';
import { annotationReader } from './annotation-store';
import { type Chain, chainOf, type Interceptor } from './call';
import type { Member } from './members';
import type { ArgumentTest } from './selector';

/** A member, and which of its calls are selected. Without a test, all are. */
export interface Selection extends Member {
  readonly test: ArgumentTest | undefined;
}

/** Such a call of a double sets up a stub or a verification, and has to reach the double. */
export function onlyDescribes(args: readonly unknown[]): boolean {
  return describing.calls !== undefined || hasMatcher(args);
}

function isSeen(scope: Scope): boolean {
  // Finding the scope calls `AsyncLocalStorage`, which may itself be intercepted.
  activity.internal = true;
  try {
    return currentScope().sees(scope);
  } finally {
    activity.internal = false;
  }
}

export class Interception {
  readonly restorable = new Restorable(currentScope());
  /** A reference to a wrapper, such as a bound method, may outlive the interception. */
  private active = true;

  constructor(private readonly interceptors: readonly Interceptor[]) {
    this.restorable.onRestore(() => {
      this.active = false;
    });
  }

  /** Takes the selected calls through the interceptors, and all others straight to the real member. */
  route({ holder, key, kind, test }: Selection, isAsync: boolean, isDouble: boolean): Chain {
    const site = { member: key, kind, annotation: annotationReader(holder, key) };
    const chain = chainOf(this.interceptors, site, isAsync);
    const { scope } = this.restorable;
    return (self, args, real) => {
      const applies =
        this.active &&
        !activity.internal &&
        (allScopesAreSeen() || isSeen(scope)) &&
        !(isDouble && onlyDescribes(args)) &&
        (test === undefined || test(args));
      return applies ? chain(self, args, real) : apply(real, self, args);
    };
  }
}
