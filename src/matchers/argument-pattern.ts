import { inspecting } from '../base/activity';
import { is, isObject, max } from '../base/builtins';
import { isReadable } from '../base/reflection';
import { attempt, type Capture, collectCaptures, NO_CAPTURES } from './captures';
import { matchesValue, meanTheSame } from './equality';
import { acceptsAbsent, isUnspread, isVarargs, matcherMakers } from './matcher';
import { notCalled, notSpread, twoRuns } from './messages';

type Values = readonly unknown[];

/** The arguments written in a stub or a verification. */
export class ArgumentPattern {
  private readonly primitivesOnly: boolean;
  /** Where the matcher for a run of arguments stands, or -1. */
  readonly varargsAt: number;
  /** Whether its matches have met a captor. Unknown until the first. */
  hasCaptor: boolean | undefined;

  constructor(readonly expected: Values) {
    this.primitivesOnly = !expected.some(isObject);
    this.hasCaptor = this.primitivesOnly ? false : undefined;
    this.varargsAt = this.primitivesOnly ? -1 : expected.findIndex(isVarargs);
    if (this.varargsAt >= 0 && this.varargsAt !== expected.findLastIndex(isVarargs)) {
      throw twoRuns();
    }
    const unspread = this.primitivesOnly ? undefined : expected.find(isUnspread);
    if (unspread) throw notSpread(unspread.name);
    const unmade = this.primitivesOnly ? undefined : expected.map(matcherMakers.get).find(Boolean);
    if (unmade) throw notCalled(unmade);
  }

  /** What captors would take from `args`, or nothing if they do not match. */
  match(args: Values): readonly Capture[] | undefined {
    if (!this.primitivesOnly) return this.matchAndCollect(args);
    const { expected } = this;
    const count = max(args.length, expected.length);
    for (let index = 0; index < count; index++) if (!is(expected[index], args[index])) return undefined;
    return NO_CAPTURES;
  }

  meansTheSameAs(other: ArgumentPattern): boolean {
    return meanTheSame(this.expected, other.expected);
  }

  private matchAndCollect(args: Values): readonly Capture[] | undefined {
    try {
      const captures = inspecting(() => collectCaptures(() => this.matchInFull(args)));
      if (captures) this.hasCaptor ||= captures.length > 0;
      return captures;
    } catch (error) {
      // What cannot be read equals nothing. Any other error comes from the test's own predicate or `equals`.
      if (inspecting(() => isReadable(args))) throw error;
      return undefined;
    }
  }

  private matchInFull(args: Values): boolean {
    const { expected, varargsAt } = this;
    if (varargsAt < 0) return matchFixed(expected, args, 0) && endsAt(args, expected.length);
    const head = expected.slice(0, varargsAt);
    if (!matchFixed(head, args, 0)) return false;
    // A trailing `undefined` equals an absent argument, on either side, so each reading gets a try.
    for (let end = args.length; end === args.length || (end >= varargsAt && isAbsent(args[end])); end--) {
      for (let last = expected.length; last > varargsAt; last--) {
        if (attempt(() => this.matchRunAndTail(expected.slice(varargsAt + 1, last), args.slice(0, end)))) return true;
        if (!acceptsAbsent(expected[last - 1])) break;
      }
    }
    return false;
  }

  private matchRunAndTail(tail: Values, args: Values): boolean {
    const { expected, varargsAt } = this;
    const tailAt = args.length - tail.length;
    if (tail.length > 0 && tailAt < varargsAt) return false;
    const run = args.slice(varargsAt, tailAt);
    return attempt(() => matchesValue(expected[varargsAt], run), varargsAt) && matchFixed(tail, args, tailAt);
  }
}

function isAbsent(value: unknown): boolean {
  return value === undefined;
}

function endsAt(args: Values, end: number): boolean {
  return args.length <= end || args.slice(end).every(isAbsent);
}

function matchFixed(expected: Values, args: Values, offset: number): boolean {
  for (let index = 0; index < expected.length; index++) {
    if (!matchAt(expected[index], args, offset + index)) return false;
  }
  return true;
}

function matchAt(wanted: unknown, args: Values, position: number): boolean {
  return position < args.length ? attempt(() => matchesValue(wanted, args[position]), position) : acceptsAbsent(wanted);
}
