import { internally } from '../../base/activity';
import { isObject } from '../../base/builtins';
import { nameOf, prototypeChain } from '../../base/reflection';
import { activeStandIn } from '../../base/stand-in';
import { satisfies } from '../../matchers/predicates';

/** A condition on an argument. */
export interface Matcher {
  /**
   * Whether the argument meets it.
   *
   * @example
   * match(value: number) { return value % 2 === 0; }
   */
  // biome-ignore lint/suspicious/noExplicitAny: a subclass names the type that it expects
  match(value: any): boolean;
  /**
   * How failure messages show it.
   *
   * @example
   * toString() { return 'even()'; }
   */
  toString(): string;
}

/**
 * The base class of a matcher of your own. It is a plain function, so that a class compiled to ES5 can extend it.
 *
 * @example
 * class Even extends Matcher { match(value: number) { return value % 2 === 0; } }
 */
export const Matcher = function Matcher(): void {} as unknown as new () => Matcher;

Object.assign(Matcher.prototype, {
  match: (): boolean => false,
  toString(this: Matcher): string {
    return `${this.constructor.name}()`;
  },
  // With these two, doublecast's own verifiers use it as a matcher. It has no `$$typeof`, which would turn a call that
  // gets it into a description: suites pass `anything()` to the code under test where any value will do.
  asymmetricMatch(this: Matcher, value: unknown): boolean {
    return internally(() => satisfies((argument) => this.match(argument), value));
  },
  toAsymmetricMatcher(this: Matcher): string {
    return String(this);
  },
});

/** The real package's base class counts too: a suite that has changed its main import may still extend that one. */
function isMatcherBase(prototype: object): boolean {
  if (prototype === Matcher.prototype) return true;
  const { value: type } = Object.getOwnPropertyDescriptor(prototype, 'constructor') ?? {};
  return Object.getOwnPropertyNames(prototype).join() === 'constructor,match,toString' && nameOf(type) === 'Matcher';
}

export function isTsMockitoMatcher(value: unknown): value is Matcher {
  if (!isObject(value) || activeStandIn(value)) return false;
  return prototypeChain(Object.getPrototypeOf(value)).some(isMatcherBase);
}
