import { expect } from 'chai';
import fc from 'fast-check';
import { answers, any, argThat, configure, eq, inOrder, like, mock, mockFn, scope, verify, when } from '../../src';
import { matchesValue } from '../../src/matchers/equality';
import { called } from '../matchers/support';
import { scoped } from '../support/checks';
import { check } from '../support/property';
import { Pool } from '../support/subjects';

const NUMBERS = [...Array(100).keys()];

describe('among a hundred, only a few are compared:', () => {
  const WORK = {
    stubs(wanted) {
      const fn = mockFn();
      for (const id of NUMBERS) when(() => fn(wanted(id))).thenReturn(id);
      expect(NUMBERS.map((id) => fn({ a: { id }, tally: 0 }))).to.eql(NUMBERS);
    },
    'the results of a deep mock'(wanted) {
      const db = mock<any>({ answer: answers.deep });
      const results = NUMBERS.map((id) => db.table(wanted(id)));
      expect(NUMBERS.map((id) => results.indexOf(db.table(wanted(id))))).to.eql(NUMBERS);
    },
    'the entries of a set'(wanted) {
      verify(called(new Set(NUMBERS.map((id) => ({ a: { id }, tally: 0 })))))(
        new Set(NUMBERS.toReversed().map((id) => wanted(id))),
      );
    },
    'the calls after a step'(wanted) {
      const fn = mockFn();
      for (const id of NUMBERS) fn({ a: { id }, tally: 0 });
      const order = inOrder(fn);
      for (const id of NUMBERS) order.verify(fn)(wanted(id));
    },
  };
  for (const [name, work] of Object.entries(WORK)) {
    scoped(name, () => {
      let count = 0;
      const counting = { enumerable: true, get: () => 0 * count++ };
      work((id) => Object.defineProperty({ a: { id } }, 'tally', counting));
      expect(count).to.be.within(NUMBERS.length, 10 * NUMBERS.length);
    });
  }
});

describe('a member with many stubs', () => {
  function crowded(options?) {
    const fn = mockFn(options);
    for (const id of NUMBERS) when(() => fn({ id: `other ${id}` })).thenReturn(id);
    return fn;
  }

  it('answers with the newest that matches, as a search through all would', () => {
    const shapes = [
      (n) => n,
      (n) => ({ id: n }),
      (n) => [{ id: n }],
      (n) => new Pool(n),
      (n) => new Date(n),
      (n) => ({ options: n }),
    ];
    const value = fc.tuple(fc.constantFrom(...shapes), fc.constantFrom(0, -0, 1, 2)).map(([shape, n]) => shape(n));
    const wrappers = [
      (v) => v,
      eq,
      (v) => (typeof v === 'object' ? like(v) : any()),
      (v) => argThat((other) => other === v),
    ];
    const wanted = fc.tuple(fc.constantFrom<any>(...wrappers), value).map(([wrap, written]) => wrap(written));
    const agree = (stubs, args) =>
      scope(() => {
        const fn = mockFn();
        for (const [index, one] of stubs.entries()) when(() => fn(one)).thenReturn(index);
        for (const actual of args)
          expect(fn(actual) ?? -1).to.equal(stubs.findLastIndex((one) => matchesValue(one, actual)));
      });
    check(
      60,
      fc.property(fc.array(wanted, { minLength: 30, maxLength: 40 }), fc.array(value, { minLength: 10 }), agree),
    );
  });

  for (const snapshotArguments of [false, true]) {
    scoped(`finds the stub of an object that has changed${snapshotArguments ? ', with snapshots' : ''}`, () => {
      const [fn, user] = [crowded({ snapshotArguments }), { id: 'new' }];
      when(() => fn(any())).thenReturn('older');
      when(() => fn({ user })).thenReturn('own');
      expect(fn({ user })).to.equal('own');
      user.id = 'saved';
      expect(fn({ user })).to.equal('own');
    });
  }

  scoped('follows stubs that come and go with a scope', () => {
    const fn = crowded();
    for (const id of ['a', 'b']) {
      scope(() => {
        when(() => fn({ id })).thenReturn(id);
        expect([fn({ id: 'a' }), fn({ id: 'b' })].filter(Boolean)).to.eql([id]);
      });
    }
  });

  scoped("obeys the user's rule", () => {
    const fn = crowded();
    fn(1);
    configure({ equality: (actual, wanted) => (wanted === 'other 7' && actual === 'seven') || undefined });
    expect(fn({ id: 'seven' })).to.equal(7);
  });
});
