import { expect } from 'chai';
import { allOf, anyOf, atLeastOnce, captor, gt, mockFn, scope, times, verify, when } from '../../src';
import { expectFailure, expectMisuse, scoped } from '../support/checks';

describe('captor', () => {
  scoped('takes one argument of each call that matches as a whole', () => {
    const fn = mockFn();
    for (const [value, kind] of [
      [1, 'a'],
      [2, 'b'],
      [3, 'a'],
    ])
      fn(value, kind);
    const value = captor();
    verify(fn, times(2))(value.capture(), 'a');
    expect([value.values, value.value]).to.eql([[1, 3], 3]);
  });

  scoped('takes from each call once, however often it is verified', () => {
    const fn = mockFn();
    const value = captor();
    when(fn(value.capture())).thenReturn(true);
    fn(1);
    fn(1);
    verify(fn, atLeastOnce())(value.capture());
    verify(fn, times(2))(value.capture());
    expect(value.values).to.eql([1, 1]);
  });

  scoped('takes nothing in a failed verification, or for a stub that a newer one hides', () => {
    const fn = mockFn();
    const value = captor();
    when(fn(value.capture())).thenReturn(1);
    when(fn(1)).thenReturn(2);
    fn(1);
    expectFailure(() => verify(fn, times(2))(value.capture()));
    expect(value.values).to.eql([]);
    expectMisuse(() => value.value, 'has no value');
  });

  scoped('takes the whole tail as one array', () => {
    const fn = mockFn();
    fn('t', 1, 2);
    fn('t');
    const tail = captor<number[]>();
    verify(fn, times(2))('t', ...tail.captureAll());
    expect(tail.values).to.eql([[1, 2], []]);
  });

  scoped('works nested, twice in one call, and only in the branch that matched', () => {
    const fn = mockFn();
    fn({ a: 1, b: [2] }, 3, undefined);
    const [value, failed] = [captor<number>(), captor<number>()];
    verify(fn)(
      { a: value.capture(), b: [value.capture()] },
      anyOf(allOf(failed.capture(), gt(5)), value.capture()),
      value.capture(),
    );
    expect([value.values, value.value, failed.values]).to.eql([[1, 2, 3, undefined], undefined, []]);
  });

  scoped('shows each scope only what it captured', () => {
    const fn = mockFn();
    const value = captor();
    when(fn(value.capture())).thenReturn(true);
    scope(() => fn(1));
    scope(() => {
      fn(2);
      expect(value.values).to.eql([2]);
    });
  });
});
