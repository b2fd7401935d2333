import { inspecting } from '../base/activity';
import { is, isObject, max } from '../base/builtins';
import { isReadable } from '../base/reflection';
import { currentScope } from '../scope/context';
import { attempt, type Capture, collectCaptures, NO_CAPTURES } from './captures';
import { configuredRules, doubtIn, matchesUnder, meanTheSame } from './equality';
import { isVarargs, mayBeLeftOut } from './matcher';
import { twoRuns } from './messages';
import { refuseMisplacedMatchers } from './misplaced';
import { originalOf } from './originals';
import { mustBeReported } from './predicates';
import { hasPrinted } from './printed';
import type { Bindings, EqualityRules } from './rules';
import type { ValuePair } from './value-pair';

type Values = readonly unknown[];

/** The arguments written in a stub or a verification. */
export class ArgumentPattern {
  readonly primitivesOnly: boolean;
  /** Where the matcher for a run of arguments stands, or -1. */
  readonly varargsAt: number;
  /** Whether its matches have met a captor. Unknown until the first. */
  hasCaptor: boolean | undefined;
  private readonly bindings: Bindings | undefined;

  /** With `admitsOriginals`, a snapshot in `expected` also matches the object that it was taken of, however changed. */
  constructor(
    readonly expected: Values,
    private readonly admitsOriginals = false,
  ) {
    this.primitivesOnly = !expected.some(isObject);
    this.hasCaptor = this.primitivesOnly ? false : undefined;
    this.varargsAt = this.primitivesOnly ? -1 : expected.findIndex(isVarargs);
    if (this.varargsAt >= 0 && this.varargsAt !== expected.findLastIndex(isVarargs)) {
      throw twoRuns();
    }
    if (!this.primitivesOnly || hasPrinted()) refuseMisplacedMatchers(expected);
  }

  /** What captors would take from `args`, or nothing if they do not match. */
  match(args: Values, { equality } = currentScope().settings): readonly Capture[] | undefined {
    if (!this.primitivesOnly || typeof equality === 'function') return this.matchAndCollect(args);
    const { expected } = this;
    if (equality === 'strict' && args.length !== expected.length) return undefined;
    const count = max(args.length, expected.length);
    for (let index = 0; index < count; index++) if (!is(expected[index], args[index])) return undefined;
    return NO_CAPTURES;
  }

  /** For `args` that do not match: the place that cannot be compared, if they differ nowhere else. */
  doubtAbout(args: Values): ValuePair | undefined {
    if (this.primitivesOnly) return undefined;
    return unlessUnreadable(args, () => doubtIn(this.rules(), (rules) => this.matchInFull(args, rules)));
  }

  /** The arguments before a run, whose positions are known. */
  get fixed(): Values {
    return this.varargsAt < 0 ? this.expected : this.expected.slice(0, this.varargsAt);
  }

  /** The same pattern, in which each `new` of a block stands for the instances that `bindings` give it. */
  boundTo(bindings: Bindings | undefined): ArgumentPattern {
    if (this.primitivesOnly || bindings === this.bindings) return this;
    return Object.assign(Object.create(ArgumentPattern.prototype), this, { bindings });
  }

  meansTheSameAs(other: ArgumentPattern): boolean {
    return meanTheSame(this.expected, other.expected);
  }

  rules(): EqualityRules {
    const { bindings } = this;
    const rules = bindings ? { ...configuredRules(), bindings } : configuredRules();
    if (!this.admitsOriginals) return rules;
    const isOriginal = (actual: unknown, wanted: unknown): boolean => isObject(wanted) && originalOf(wanted) === actual;
    return {
      ...rules,
      first: (actual, wanted) => rules.first?.(actual, wanted) ?? (isOriginal(actual, wanted) || undefined),
    };
  }

  private matchAndCollect(args: Values): readonly Capture[] | undefined {
    const captures = unlessUnreadable(args, () => collectCaptures(() => this.matchInFull(args, this.rules())));
    if (captures) this.hasCaptor ||= captures.length > 0;
    return captures;
  }

  private matchInFull(args: Values, rules: EqualityRules): boolean {
    const { expected, varargsAt } = this;
    if (varargsAt < 0) return matchFixed(expected, args, 0, rules) && endsAt(args, expected.length, rules);
    if (!matchFixed(this.fixed, args, 0, rules)) return false;
    // A trailing `undefined` equals an absent argument, on either side, so each reading gets a try.
    for (let end = args.length; end === args.length || (end >= varargsAt && isAbsent(args[end], rules)); end--) {
      for (let last = expected.length; last > varargsAt; last--) {
        const tail = expected.slice(varargsAt + 1, last);
        if (attempt(() => this.matchRunAndTail(tail, args.slice(0, end), rules))) return true;
        if (!mayBeLeftOut(expected[last - 1], rules)) break;
      }
    }
    return false;
  }

  private matchRunAndTail(tail: Values, args: Values, rules: EqualityRules): boolean {
    const { expected, varargsAt } = this;
    const tailAt = args.length - tail.length;
    if (tail.length > 0 && tailAt < varargsAt) return false;
    const run = args.slice(varargsAt, tailAt);
    return matchOne(expected[varargsAt], run, varargsAt, rules) && matchFixed(tail, args, tailAt, rules);
  }
}

/** What cannot be read equals nothing. Any other error comes from the test's own code, such as an `equals`. */
function unlessUnreadable<T>(args: Values, match: () => T): T | undefined {
  try {
    return inspecting(match);
  } catch (error) {
    if (inspecting(() => mustBeReported(error) || isReadable(args))) throw error;
    return undefined;
  }
}

function isAbsent(value: unknown, { strict }: EqualityRules): boolean {
  return value === undefined && !strict;
}

function endsAt(args: Values, end: number, rules: EqualityRules): boolean {
  return args.length <= end || args.slice(end).every((value) => isAbsent(value, rules));
}

function matchFixed(expected: Values, args: Values, offset: number, rules: EqualityRules): boolean {
  for (let index = 0; index < expected.length; index++) {
    const position = offset + index;
    const wanted = expected[index];
    if (!(position < args.length ? matchOne(wanted, args[position], position, rules) : mayBeLeftOut(wanted, rules)))
      return false;
  }
  return true;
}

function matchOne(wanted: unknown, actual: unknown, position: number, rules: EqualityRules): boolean {
  return attempt(() => matchesUnder(rules, wanted, actual, position), position);
}
