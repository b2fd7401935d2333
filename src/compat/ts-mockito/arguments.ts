import { isObject } from '../../base/builtins';
import { ArgumentPattern } from '../../matchers/argument-pattern';
import type { Capture } from '../../matchers/captures';
import { isAnyMatcher, Matcher } from '../../matchers/matcher';
import { satisfies } from '../../matchers/predicates';
import { isTsMockitoMatcher } from './matcher';
import { BuiltInMatcher } from './matchers';

function coreMatcherFor(written: unknown): unknown {
  if (isTsMockitoMatcher(written)) return new Matcher('', [], (value) => satisfies((it) => written.match(it), value));
  return isAnyMatcher(written) ? written : new Matcher('', [], (value) => value === written);
}

/** What a failure prints for an argument. For `deepEqual(value)` that is the value, so that it gets a diff. */
function shownFor(written: unknown): unknown {
  if (written instanceof BuiltInMatcher && written.name === 'deepEqual') return written.operands[0];
  if (isTsMockitoMatcher(written) || !isObject(written) || isAnyMatcher(written)) return written;
  return new Matcher('strictEqual', [written], (value) => value === written);
}

/** Arguments under ts-mockito's rules: a value matches by `===`, and `f(1)` is another call than `f(1, undefined)`. */
export class ExactArguments extends ArgumentPattern {
  private readonly matchers: ArgumentPattern;

  constructor(written: readonly unknown[]) {
    super(written.map(shownFor));
    this.matchers = new ArgumentPattern(written.map(coreMatcherFor));
    this.hasCaptor = undefined;
  }

  override match(args: readonly unknown[]): readonly Capture[] | undefined {
    const hasRightCount = this.varargsAt >= 0 || args.length === this.expected.length;
    return hasRightCount ? this.matchers.match(args) : undefined;
  }

  /** Its comparisons always come to a verdict. */
  override doubtAbout(): undefined {
    return undefined;
  }
}
