import { expect } from 'chai';
import {
  answers,
  atLeast,
  atMost,
  calls,
  captor,
  ignoreStubs,
  inOrder,
  mock,
  mockConstruction,
  never,
  only,
  times,
  verifyNoMoreInteractions,
  when,
} from '../../src';
import { expectFailure, expectMisuse, scoped } from '../support/checks';
import { Pool } from '../support/subjects';

/** Two doubles; a lower-case letter is a call on the first, an upper-case one on the second. */
function conversation(letters) {
  const [low, high] = [mock<any>({ name: 'low' }), mock<any>({ name: 'high' })];
  for (const letter of letters) (letter < 'a' ? high : low)[letter]();
  return { low, high, order: inOrder(low, high) };
}

describe('inOrder', () => {
  scoped('passes in order across doubles, with gaps, and marks its calls', () => {
    const { low, high, order } = conversation('aXbY');
    order.verify(low).a();
    order.verify(high).Y();
    order.verifyNoMoreInteractions();
    expectFailure(() => verifyNoMoreInteractions(low, high), 'found 2');
  });

  scoped('looks only past the last call it consumed, and a failed step consumes nothing', () => {
    const { low, high, order } = conversation('aXb');
    order.verify(high).X();
    expectFailure(() => order.verify(low).a(), 'after line 1, only before');
    order.verify(low, never()).a();
    expectFailure(() => order.verify(low, never()).b());
    expectFailure(() => order.verifyNoMoreInteractions(), 'low.b() is one call too many');
    order.verify(low).b();
  });

  scoped('times(n) takes the first unbroken run if that has n calls', () => {
    const { low, high, order } = conversation('aaXa');
    order.verify(low, times(2)).a();
    order.verify(high).X();
    order.verify(low).a();
  });

  scoped('times(n) otherwise wants all remaining matches to number n', () => {
    const { low, high, order } = conversation('aaXa');
    expectFailure(() => order.verify(low).a());
    order.verify(low, times(3)).a();
    expectFailure(() => order.verify(high).X());
    const other = conversation('aXaa');
    expectFailure(() => other.order.verify(other.low, times(2)).a());
  });

  scoped('atLeast and atMost take every remaining match', () => {
    const { low, high, order } = conversation('aXab');
    expectFailure(() => order.verify(low, atMost(1)).a());
    expectFailure(() => order.verify(low, atLeast(3)).a());
    order.verify(low, atLeast(1)).a();
    expectFailure(() => order.verify(high).X());
    order.verify(low).b();
  });

  scoped('calls(n) takes the next n and no more', () => {
    const { low, order } = conversation('aaa');
    order.verify(low, calls(2)).a();
    expectFailure(() => order.verify(low, calls(2)).a());
    expectFailure(() => order.verifyNoMoreInteractions());
    order.verify(low, calls(1)).a();
    order.verifyNoMoreInteractions();
  });

  scoped('captures only from the calls of its step', () => {
    const api = mock<any>();
    for (const n of [1, 2, 3]) api.run(n);
    const n = captor();
    inOrder(api).verify(api, calls(2)).run(n.capture());
    expect(n.values).to.eql([1, 2]);
  });

  scoped('passes over stubbed calls under ignoreStubs, later ones too', () => {
    const api = mock<any>();
    when(api.now()).thenReturn(1);
    const order = inOrder(ignoreStubs(api));
    api.now();
    api.run();
    order.verify(api).now();
    order.verify(api).run();
    api.now();
    order.verifyNoMoreInteractions();
  });

  scoped('covers constructions, their instances, single methods and deep members', () => {
    const db = { Pool };
    const pools = mockConstruction(db, 'Pool');
    const deep = mock<any>({ answer: answers.deep });
    new db.Pool(1).query('a');
    deep.user.find();
    new db.Pool(2).close();
    const order = inOrder(pools, deep.user);
    order.verifyNew(Pool)(1);
    order.verify(pools.instances[0]).query('a');
    order.verify(deep.user).find();
    order.verify(pools.anyInstance).close();
    expectFailure(() => order.verifyNew(Pool)(2));
  });

  scoped('refuses a double that it was not given, and only()', () => {
    const { low, order } = conversation('a');
    expectMisuse(() => order.verify(mock<any>(), never()).a(), 'not among the doubles');
    expectMisuse(() => inOrder(low.b).verify(low, never()).a(), 'not among the doubles');
    expectMisuse(() => order.verify(low, only()), 'only() has no meaning');
    expectMisuse(() => inOrder(), 'needs a double');
  });
});
