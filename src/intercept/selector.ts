import { entryPoint } from '../base/activity';
import type { Key } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { wrongArgument } from '../errors/arguments';
import type { MemberKind } from './call';
import type { Interceptable } from './interceptable';
import type { NamePattern } from './names';

declare const SELECTS: unique symbol;

/** Chooses members, and calls of them. Its type parameters tell the compiler what it can choose. */
export interface Selector<
  Name extends Key = Key,
  Kind extends MemberKind = MemberKind,
  Static extends boolean = boolean,
> {
  /**
   * What both select.
   *
   * @example
   * isMethod().and(isStatic());
   */
  and<N extends Key, K extends MemberKind, S extends boolean>(
    other: Selector<N, K, S>,
  ): Selector<Name & N, Kind & K, Static & S>;
  /**
   * What either selects.
   *
   * @example
   * named('save').or(named('remove'));
   */
  or<N extends Key, K extends MemberKind, S extends boolean>(
    other: Selector<N, K, S>,
  ): Selector<Name | N, Kind | K, Static | S>;
  /**
   * All that this one does not select.
   *
   * @example
   * isMethod().and(named('close').negate());
   */
  negate(): Selector;
  /** For the compiler only. */
  readonly [SELECTS]: [Name, Kind, Static];
}

export type ArgumentTest = (args: readonly unknown[]) => boolean;

/** All calls of a member, none, or those that pass a test. */
export type SelectedCalls = boolean | ArgumentTest;

/** One of the conditions that a selector is made of. */
export interface Term {
  readonly name?: NamePattern;
  /** Whether it singles out this `#private` method. No other is ever selected. */
  readonly reaches?: (member: Interceptable) => boolean;
  readonly negated?: boolean;
}

export interface Rule {
  readonly text: string;
  readonly terms: readonly Term[];
  judge(member: Interceptable): SelectedCalls;
}

const rules = hiddenField<Rule>();

export function ruleOf(caller: string, selector: unknown): Rule {
  const rule = rules.get(selector);
  if (rule === undefined) throw wrongArgument(caller, 'a selector', selector, "named('save') or isMethod()");
  return rule;
}

function opposite(calls: SelectedCalls): SelectedCalls {
  return typeof calls === 'boolean' ? !calls : (args) => !calls(args);
}

function both(first: SelectedCalls, second: SelectedCalls): SelectedCalls {
  if (typeof first === 'boolean') return first && second;
  if (typeof second === 'boolean') return second && first;
  return (args) => first(args) && second(args);
}

function either(first: SelectedCalls, second: SelectedCalls): SelectedCalls {
  return opposite(both(opposite(first), opposite(second)));
}

export function selectorOf<S extends Selector>(rule: Rule): S {
  const joining = (word: string, join: typeof both): unknown =>
    entryPoint((selector: unknown) => {
      const other = ruleOf(`.${word}()`, selector);
      return selectorOf({
        text: `${rule.text}.${word}(${other.text})`,
        terms: [...rule.terms, ...other.terms],
        judge: (member) => join(rule.judge(member), other.judge(member)),
      });
    });
  const negate = entryPoint(() =>
    selectorOf({
      text: `${rule.text}.negate()`,
      terms: rule.terms.map((term) => ({ ...term, negated: !term.negated })),
      judge: (member) => opposite(rule.judge(member)),
    }),
  );
  const selector = { and: joining('and', both), or: joining('or', either), negate, toString: () => rule.text };
  rules.set(selector, rule);
  return selector as unknown as S;
}
