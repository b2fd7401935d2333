import { entryPoint } from '../base/activity';
import type { Key } from '../base/builtins';
import type { Given } from '../base/types';
import { expectFunction } from '../errors/arguments';
import { explainingRefusals } from '../replace/messages';
import { asHandle, type Handle, Replacement } from '../replace/replacement';
import type { Interceptor, MemberKind } from './call';
import { expectTarget, membersOf } from './members';
import { nothingSelected } from './messages';
import { requireMembers } from './names';
import { place, type Selection } from './placing';
import { type Rule, ruleOf, type Selector } from './selector';
import type { InterceptorFor, KnownName } from './target-types';

const EXAMPLE = "intercept(Account, named('deposit'), (call) => call.proceed())";

function select(target: object, rule: Rule): Selection[] {
  const members = membersOf(target);
  const wanted = rule.terms.filter((term) => !term.negated);
  for (const { name } of wanted) if (name) requireMembers(target, members, name);

  const selections = members.flatMap((member) => {
    if (member.privateTo && !wanted.some((term) => term.reaches?.(member))) return [];
    const calls = rule.judge(member);
    return calls === false ? [] : { ...member, test: calls === true ? undefined : calls };
  });
  if (selections.length === 0) throw nothingSelected(target, rule.text, members);
  return selections;
}

/**
 * Sends calls of the selected members through interceptors, the first outermost. On a class it serves the statics and
 * every instance, old and new; on an object, that object alone. The handle, or the end of the scope, undoes it.
 *
 * @example
 * intercept(Account, isSetter(), after((call) => dirty.add(call.self)));
 */
export const intercept = entryPoint(function intercept(target: object, selector: unknown, ...chain: Interceptor[]) {
  explainingRefusals('intercept()', () => expectTarget('intercept()', target, EXAMPLE));
  const rule = ruleOf('intercept()', selector);
  for (const interceptor of chain.length > 0 ? chain : [undefined]) {
    expectFunction('intercept(), after the selector,', interceptor, EXAMPLE);
  }
  return explainingRefusals('intercept()', () => {
    const selections = select(target, rule);
    const replacement = new Replacement();
    replacement.orNothing(() => {
      for (const selection of selections) place(replacement, chain, selection);
    });
    return asHandle({}, replacement);
  });
}) as <Target extends object, Name extends Key, Kind extends MemberKind, Static extends boolean>(
  target: Target,
  selector: Selector<Name, Kind, Static> & KnownName<Target, Name>,
  interceptor: Given<InterceptorFor<Target, Name, Kind, Static>>,
  ...inner: Given<InterceptorFor<Target, Name, Kind, Static>>[]
) => Handle;
