// Compares a wanted value with an actual one. It looks at each pair of objects once, so cycles and shared parts cost
// nothing more, and it keeps a list of the pairs to come, so depth uses no stack.
import { quietly } from '../base/activity';
import { type AnyClass, is, isObject } from '../base/builtins';
import { proxyTargets, withoutProxies } from '../base/proxied';
import { classOf, isPlainObject, tagOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { pairEntries } from './entries';
import { hasHiddenState, isConversion, type ShownState, shownStateOf } from './hidden-state';
import {
  ARRAY,
  ERROR,
  fieldsOf,
  INSTANCE,
  ITERABLE,
  isField,
  kindOf,
  MONGOOSE_DOCUMENT,
  type ObjectKind,
  PLAIN,
} from './kinds';
import { areOfOneClass, askEquals, convertAlike, haveOneSource } from './lookalikes';
import { acceptsAbsent, containsMatcher, isAnyMatcher, isSinonMatcher, Matcher, mayBeLeftOut } from './matcher';
import { tooDeep } from './messages';
import { originalOf } from './originals';
import { admits, type EqualityRules } from './rules';
import { type Origin, PairSet, pairOf, type ValuePair } from './value-pair';

const DEEPEST = 100_000;
/** Sets, maps and matchers within one another do use the stack. */
const DEEPEST_RECURSION = 200;
/** How many getters in a row are followed that each make a new object. */
const MOST_DERIVATIONS = 3;

/** The matcher that is running, and the comparison that met it. What the matcher compares in turn continues from there. */
let running: { readonly pair: ValuePair; readonly rules: EqualityRules } | undefined;
let recursion = 0;

export function runningMatcher(): typeof running {
  return running;
}

export class Comparer {
  /** The pair that made the comparison fail. */
  difference: ValuePair | undefined;
  /** Pairs of objects that count as equal unless one of their parts proves not to be. That is what ends a cycle. */
  private assumed: PairSet | undefined;
  private readonly assumedInTurn: ValuePair[] = [];
  private refuted: PairSet | undefined;
  private pending: ValuePair[] = [];

  constructor(private readonly rules: EqualityRules) {}

  /** A failure leaves no assumption behind, so the entries of a set can be tried against one another. */
  matches(root: ValuePair): boolean {
    if (this.refuted?.has(root)) return false;
    if (recursion > DEEPEST_RECURSION) throw tooDeep(DEEPEST_RECURSION, 'sets, maps or matchers');
    const { pending: outer, assumedInTurn, rules } = this;
    const [assumptions, doubts] = [assumedInTurn.length, rules.doubts?.length ?? 0];
    this.pending = [root];
    recursion++;
    try {
      let pair = this.pending.pop();
      while (pair !== undefined && this.visit(pair)) pair = this.pending.pop();
      if (pair === undefined) return true;
      this.difference ??= pair;
      for (const assumption of assumedInTurn.splice(assumptions)) this.assumed?.delete(assumption);
      rules.doubts?.splice(doubts);
      // A set would take 0 and -0 for one value.
      if (recursion > 1 && isObject(root.wanted) && isObject(root.actual)) {
        this.refuted ??= new PairSet();
        this.refuted.add(root);
      }
      return false;
    } finally {
      recursion--;
      this.pending = outer;
    }
  }

  /** Primitives are compared at once, so that a wrong `id` is found before any walk into the objects beside it. */
  private expect(pair: ValuePair): boolean {
    if (isObject(pair.wanted)) return this.pending.push(pair) > 0;
    if (this.visit(pair)) return true;
    this.difference ??= pair;
    return false;
  }

  private visit(pair: ValuePair): boolean {
    const { wanted } = pair;
    const actual = withoutProxies(pair.actual);
    if (isObject(wanted) && isAnyMatcher(wanted)) return wanted === actual || this.runMatcher(wanted, pair);
    const verdict = this.rules.first?.(actual, wanted);
    if (verdict !== undefined) return verdict;
    if (is(wanted, actual)) return true;
    if (!isObject(wanted)) return false;
    const standIn = activeStandIn(wanted);
    if (standIn) return admits(standIn, actual, this.rules.bindings);
    if (typeof wanted === 'function' && this.rules.partial) return true;
    if (pair.depth > DEEPEST) throw tooDeep(DEEPEST, 'objects');
    // A proxy of `newProxy` that has no target equals only itself.
    if (!isObject(actual) || activeStandIn(actual) || proxyTargets.get(wanted) || proxyTargets.get(actual))
      return this.rules.partial && isObject(actual) && isPlainObject(wanted) && this.partAgrees(pair, wanted, actual);
    this.assumed ??= new PairSet();
    if (this.assumed.has(pair)) return true;
    this.assumed.add(pair);
    this.assumedInTurn.push(pair);
    return this.objectsAgree(pair, wanted, actual);
  }

  private runMatcher(matcher: object, pair: ValuePair): boolean {
    const { actual } = pair;
    const outer = running;
    running = { pair, rules: this.rules };
    try {
      if (matcher instanceof Matcher) return matcher.accepts(actual, matcher.operands);
      if (isSinonMatcher(matcher)) return Boolean(quietly(() => matcher.test(actual)));
      // Vitest's matchers take a second argument of another kind.
      const utilities = '$$typeof' in matcher ? undefined : jasmineUtilities(this.rules, pair);
      return Boolean((matcher as ForeignMatcher).asymmetricMatch(actual, utilities));
    } finally {
      running = outer;
    }
  }

  /** For two values that may or may not be equal. */
  private cannotTell(pair: ValuePair): boolean {
    if (pair.origin === 'extra') return true;
    this.rules.doubts?.push(pair);
    return this.rules.doubts !== undefined;
  }

  private objectsAgree(pair: ValuePair, wanted: object, actual: object): boolean {
    const kind = kindOf(wanted);
    if (this.rules.partial && kind === PLAIN) return this.partAgrees(pair, wanted, actual);
    if (actual instanceof Matcher) return false;
    const actualKind = kindOf(actual);
    if (kind === PLAIN || actualKind === PLAIN) return this.literalAgrees(pair, wanted, actual, kind, actualKind);
    if (kind !== actualKind || tagOf(wanted) !== tagOf(actual) || !this.classesAgree(pair, wanted, actual))
      return false;
    if (kind.isOpaque) {
      const isAlike = typeof wanted !== 'function' || haveOneSource(wanted, actual as AnyClass);
      return isAlike && pair.origin !== 'written' && this.cannotTell(pair);
    }
    const verdict = this.verdictOfEquals(pair, wanted, actual, kind);
    if (verdict !== undefined) return verdict;
    if (kind === INSTANCE && fieldsOf(wanted, kind).length === 0 && !this.isValueWithoutFields(pair, wanted))
      return false;
    if (kind === INSTANCE && this.rules.doubts && convertAlike(wanted, actual)) return this.cannotTell(pair);
    return this.contentsAgree(pair, wanted, actual, kind);
  }

  /** One side is a plain object, which can equal an instance with the same fields. */
  private literalAgrees(
    pair: ValuePair,
    wanted: object,
    actual: object,
    kind: ObjectKind,
    actualKind: ObjectKind,
  ): boolean {
    if (kind !== actualKind) {
      const [instance, itsKind] = kind === PLAIN ? [actual, actualKind] : [wanted, kind];
      if (this.rules.strict || this.rules.partial || itsKind !== INSTANCE) return false;
      if (fieldsOf(instance, INSTANCE).length === 0 || shownStateOf(wanted).size > 0) return false;
    }
    return tagOf(wanted) === tagOf(actual) && this.fieldsAgree(pair, wanted, actual, PLAIN, undefined);
  }

  private classesAgree(pair: ValuePair, wanted: object, actual: object): boolean {
    if (areOfOneClass(wanted, actual)) return true;
    const type = classOf(wanted);
    if (this.rules.partial && type !== undefined && actual instanceof type) return true;
    return haveOneSource(type, classOf(actual)) && this.cannotTell(pair);
  }

  /** Nothing where the contents decide. */
  private verdictOfEquals(pair: ValuePair, wanted: object, actual: object, kind: ObjectKind): boolean | undefined {
    // The `equals` of a mongoose document looks only at its id.
    if (this.rules.strict || kind === MONGOOSE_DOCUMENT || isPlainObject(wanted)) return undefined;
    const verdict = askEquals(wanted, actual);
    if (verdict !== false) return verdict;
    // An `equals` that goes by identity does not know a snapshot for its original.
    if (originalOf(wanted) === originalOf(actual)) return undefined;
    if (this.rules.partial) return kind.fields === 'all' && hasHiddenState(wanted) ? false : undefined;
    // Immutable's collections compare the plain objects in them by identity, so equal ones may still be meant.
    return kind.fields === 'none' && Symbol.iterator in wanted && this.cannotTell(pair) ? undefined : false;
  }

  /**
   * An instance with no fields may be a value, or a handle such as a connection, of which two are never equal.
   * Gives whether to go on and compare what it shows.
   */
  private isValueWithoutFields(pair: ValuePair, wanted: object): boolean {
    const showsNothing = hasHiddenState(wanted) && shownStateOf(wanted).size === 0;
    if (showsNothing) return pair.origin !== 'written' && this.cannotTell(pair);
    return this.rules.partial || (this.rules.strict && 'equals' in wanted) || this.cannotTell(pair);
  }

  private contentsAgree(pair: ValuePair, wanted: object, actual: object, kind: ObjectKind): boolean {
    if (kind === ARRAY)
      return this.lengthsAgree(wanted as [], actual as []) && this.fieldsAgree(pair, wanted, actual, kind, undefined);
    const origin = kind.fields === 'added' ? 'extra' : 'instance';
    return (
      kind.agree?.(wanted, actual) !== false &&
      this.fieldsAgree(pair, wanted, actual, kind, origin) &&
      this.defaultsAgree(pair, wanted, actual) &&
      this.statesAgree(pair, wanted, actual, kind) &&
      this.shownStatesAgree(pair, wanted, actual, kind) &&
      this.entriesAgree(pair, wanted, actual, kind)
    );
  }

  /** An object from `Object.create(defaults)` has no class, and shows what it inherits. */
  private defaultsAgree(pair: ValuePair, wanted: object, actual: object): boolean {
    const [one, other] = [Object.getPrototypeOf(wanted), Object.getPrototypeOf(actual)];
    const haveDefaults = classOf(wanted) === undefined && !isPlainObject(wanted) && !isPlainObject(actual);
    return !haveDefaults || this.expect(pairOf(one, other, pair, '__proto__', 'extra'));
  }

  private lengthsAgree(wanted: unknown[], actual: unknown[]): boolean {
    if (this.rules.strict || this.rules.partial) return wanted.length === actual.length;
    return wanted.length <= actual.length || wanted.slice(actual.length).every(acceptsAbsent);
  }

  /** In `like`, a plain object names properties of any object: own, inherited or getters. */
  private partAgrees(pair: ValuePair, wanted: object, actual: object): boolean {
    return fieldsOf(wanted, PLAIN).every((key) => {
      const [part, value] = [Reflect.get(wanted, key), Reflect.get(actual, key)];
      if (value === undefined && !(key in actual) && isAnyMatcher(part)) return acceptsAbsent(part);
      return this.expect(pairOf(part, value, pair, key));
    });
  }

  /** Whether the actual value may have what the wanted one leaves out or `undefined`. */
  private allowsMore(kind: ObjectKind): boolean {
    return (this.rules.partial && kind !== ARRAY) || (kind === ERROR && !this.rules.strict);
  }

  private fieldsAgree(
    pair: ValuePair,
    wanted: object,
    actual: object,
    kind: ObjectKind,
    origin: Origin | undefined,
  ): boolean {
    const { strict, partial, first } = this.rules;
    const allowsMore = this.allowsMore(kind);
    for (const key of fieldsOf(wanted, kind)) {
      const part = Reflect.get(wanted, key);
      if (allowsMore && part === undefined) continue;
      const mayBeMissing = (): boolean => mayBeLeftOut(part, this.rules) || (!strict && isAnyMatcher(part));
      if (!allowsMore && !isField(actual, key) && !mayBeMissing()) return false;
      const value = Reflect.get(actual, key);
      if (first === undefined && is(part, value)) continue;
      if (!this.expect(pairOf(part, value, pair, key, origin))) return false;
    }
    if (allowsMore || partial) return true;
    return fieldsOf(actual, kind).every(
      (key) => isField(wanted, key) || (!strict && this.expect(pairOf(undefined, Reflect.get(actual, key), pair, key))),
    );
  }

  private statesAgree(pair: ValuePair, wanted: object, actual: object, kind: ObjectKind): boolean {
    if (kind.state === undefined) return true;
    const [parts, values] = [kind.state(wanted), kind.state(actual)];
    const allowsMore = this.allowsMore(kind);
    return Object.keys(parts).every((key) => {
      // An error that was given a name afterwards still matches a plain one.
      const isLeftOut = parts[key] === undefined || (kind === ERROR && key === 'name' && isClassName(wanted));
      if (allowsMore && isLeftOut) return true;
      const origin = kind === ERROR ? 'extra' : kind === ITERABLE ? undefined : 'instance';
      return this.expect(pairOf(parts[key], values[key], pair, key, origin));
    });
  }

  private shownStatesAgree(pair: ValuePair, wanted: object, actual: object, kind: ObjectKind): boolean {
    if (kind.fields === 'none') return true;
    const parts = shownStateOf(wanted, kind.fields === 'added');
    const values = parts.size > 0 ? shownStateOf(actual, kind.fields === 'added') : parts;
    for (const [key, { value, isDerived }] of parts) {
      if (!values.has(key) || (isDerived && pair.derivations >= MOST_DERIVATIONS)) continue;
      if (value === undefined && this.allowsMore(kind)) continue;
      if (isConversion(key) && !isObject(value) && this.wantsOnlyPart(wanted, parts)) continue;
      if (!this.expect(pairOf(value, values.get(key)?.value, pair, key, 'extra', Number(isDerived)))) return false;
    }
    return true;
  }

  /** Then the text that `toString()` makes of the whole cannot be expected to agree. */
  private wantsOnlyPart(wanted: object, shown: ShownState): boolean {
    if (this.rules.partial && ![...shown.keys()].every(isConversion)) return true;
    return [...Object.values(wanted), ...[...shown.values()].map(({ value }) => value)].some(isAnyMatcher);
  }

  private entriesAgree(pair: ValuePair, wanted: object, actual: object, kind: ObjectKind): boolean {
    if (kind.entries === undefined) return true;
    const [parts, values] = [kind.entries(wanted), kind.entries(actual)];
    const { partial, doubts } = this.rules;
    if (partial ? parts.length > values.length : parts.length !== values.length) return false;
    if (kind.isOrdered && !partial) return this.expect(pairOf(parts, values, pair, 'entries()'));
    const fits = (part: number, value: number): boolean =>
      this.matches(pairOf(parts[part], values[value], pair, `entries()[${part}]`));
    const arePaired = pairEntries(parts, values, fits, {
      isMap: tagOf(wanted) === 'Map',
      triesAll: doubts !== undefined,
    });
    // What failed in a trial is no difference between the collections.
    this.difference = undefined;
    return arePaired;
  }
}

interface ForeignMatcher {
  asymmetricMatch(actual: unknown, utilities: object | undefined): unknown;
}

/** What Jasmine's matchers compare their parts with. Some pass the wanted value first, and some the actual one. */
function jasmineUtilities(rules: EqualityRules, parent: ValuePair): object {
  const equals = (one: unknown, other: unknown): boolean => {
    const [wanted, actual] = containsMatcher(other) ? [other, one] : [one, other];
    return new Comparer({ ...rules, partial: false }).matches(pairOf(wanted, actual, parent));
  };
  return {
    equals,
    contains: (items: Iterable<unknown>, wanted: unknown) => [...items].some((item) => equals(wanted, item)),
  };
}

function isClassName(error: object): boolean {
  return tagOf(error) !== 'DOMException' && !Object.hasOwn(error, 'name');
}
