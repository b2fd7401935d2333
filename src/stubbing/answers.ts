import { entryPoint, internally } from '../base/activity';
import { type AnyFunction, apply, isObject, readProperty, resolved, writeProperty } from '../base/builtins';
import type { Answer, Invocation } from '../base/invocation';
import { answersLater, emptyAnswer, LiveInvocation } from '../calls/answering';
import { type Behaviour, ITSELF } from '../calls/double';
import { wrongArgument } from '../errors/arguments';
import { continueChain } from '../mocks/chained-promise';
import { createChainLink, deepAnswer } from '../mocks/deep';
import { delegateLacks } from '../mocks/messages';
import { presets } from '../mocks/options';

function preset(traits: Omit<Behaviour, 'answer'>, answer: Answer): Answer {
  presets.set(answer, traits);
  return answer;
}

function answerSelf(invocation: Invocation): unknown {
  const { member } = LiveInvocation.originOf(invocation);
  if (member.kind !== 'call') return undefined;
  return answersLater(member) ? resolved(member.double.value) : member.double.value;
}

function delegatesTo(delegate: object): Answer {
  if (!isObject(delegate))
    throw wrongArgument('answers.delegatesTo()', 'an object', delegate, 'answers.delegatesTo(fake)');
  return preset({ kind: 'custom', delegate }, (invocation) => {
    const { member } = LiveInvocation.originOf(invocation);
    const { kind, key } = member;
    if (kind === 'get') return readProperty(delegate, key);
    if (kind === 'set') return void writeProperty(delegate, key, invocation.args[0]);
    const method = key === ITSELF ? delegate : readProperty(delegate, key);
    if (typeof method !== 'function') throw internally(() => delegateLacks(member.name));
    return apply(method as AnyFunction, key === ITSELF ? invocation.self : delegate, invocation.args);
  });
}

/**
 * Ready-made answers for the calls that no stub matches.
 *
 * @example
 * const db = mock<Database>({ answer: answers.deep });
 */
export const answers = Object.freeze({
  /**
   * `undefined`; for a method declared `async`, a promise of it.
   *
   * @example
   * spy(cart, { answer: answers.defaults });
   */
  defaults: preset({ kind: 'defaults' }, (invocation) => emptyAnswer(LiveInvocation.originOf(invocation).member)),
  /**
   * Runs the real method, with the mock as `this`.
   *
   * @example
   * mock(AbstractList, { answer: answers.callsRealMethods });
   */
  callsRealMethods: preset({ kind: 'real' }, (invocation) => invocation.callRealMethod()),
  /**
   * Another mock, the same for the same arguments. Property chains work too.
   *
   * @example
   * const db = mock<Database>({ answer: answers.deep });
   * when(db.users.where('admin').count()).thenReturn(2);
   */
  deep: preset({ kind: 'deep', createMethod: createChainLink, continueChain }, deepAnswer),
  /**
   * The mock itself, as a builder would.
   *
   * @example
   * const response = mock<Response>({ answer: answers.self });
   */
  self: preset({ kind: 'self' }, answerSelf),
  /**
   * What `delegate` answers. Its calls to itself are not recorded.
   *
   * @example
   * mock<Store>({ answer: answers.delegatesTo(new MemoryStore()) });
   */
  delegatesTo: entryPoint(delegatesTo),
});
