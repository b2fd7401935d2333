import { expect } from 'chai';
import { expect as jestExpect } from 'expect';
import * as dc from '../../src';
import { onlyOnce } from '../../src';
import { Command, called, Money } from '../matchers/support';
import { errorOf, expectFailure, expectMisuse, scoped } from '../support/checks';
import { Pool, Repo } from '../support/subjects';

const { any, anyString, assertArg, atMost, like, mock, mockFn, never, not, objectContaining, verify, when } = dc;

describe('a check for absence with a value that could not have matched', () => {
  const CHECKS = {
    never: (fn, value) => verify(fn, never())(value),
    atMost: (fn, value) => verify(fn, atMost(1))(value),
    'a step': (fn, value) => dc.inOrder(fn).verify(fn, never())(value),
    'a line': (fn, value) => dc.verifyInAnyOrder(() => verify(fn, never())(value)),
    'a line in order': (fn, value) => dc.verifyInOrder(() => verify(fn, never())(value)),
    not: (fn, value) => verify(fn)(not(value)),
  };
  for (const [name, check] of Object.entries(CHECKS)) {
    scoped(`is refused: ${name}`, () => {
      const fn = called({ command: new Command(1) });
      expectMisuse(() => check(fn, { command: new Command(1) }), /arguments\[0\]\.command\.stack\.add[\s\S]*like\(/);
      check(fn, { command: new Command(2) });
      check(fn, { command: dc.same(new Command(1)) });
    });
  }

  scoped('fails as it should with like()', () => {
    expectFailure(() => verify(called(new Command(1)), never())(like(new Command(1))));
  });

  scoped('passes where another argument differs, or the call is of another member, or is past', () => {
    const repo = mock<any>();
    repo.save(new Command(1), 1);
    repo.find(1);
    verify(repo, never()).save(new Command(1), 2);
    dc.verifyInAnyOrder(() => verify(repo, never()).find(new Command(1), 1));
    const order = dc.inOrder(repo);
    order.verify(repo).find(1);
    order.verify(repo, never()).save(new Command(1), 1);
  });

  scoped('is no concern of a count that allows any number', () => {
    verify(called(new Command(1)), dc.atLeast(0))(new Command(1));
  });
});

scoped('a member that is not recorded can be verified once it is stubbed', () => {
  const repo = mock(Repo);
  expectMisuse(() => verify(repo, never()).toString(), 'Repo.toString is not recorded');
  when(() => repo.toString()).thenReturn('a');
  verify(repo, never()).toString();
  repo.toString();
  expectFailure(() => verify(repo, never()).toString());
});

describe('a matcher that does not arrive whole', () => {
  for (const [name, make, text] of [
    ['in a template', () => `/users/${anyString()}`, 'turned into text'],
    ['in a sum', () => ({ list: [1 + dc.anyNumber()] }), 'turned into text'],
    ['in JSON', () => JSON.stringify({ id: dc.startsWith('a') }), 'turned into text'],
    ['in a URL', () => new URL(`file:///${any()}`), 'turned into text'],
    ['in a query', () => String(new URLSearchParams({ id: any() })), 'turned into text'],
    ['in the text of another', () => dc.contains(`${any()}`), 'turned into text'],
    ['in an instance', () => like(new Command(new Set([`${any()}`]))), 'turned into text'],
    ['spread', () => [{ ...objectContaining({ a: 1 }), b: 2 }], 'spread or copied'],
    ["spread, of Jest's", () => ({ ...jestExpect.objectContaining({ a: 1 }) }), 'spread or copied'],
    ['not called, in a literal', () => like({ id: anyString }), 'anyString()'],
  ] as any[]) {
    scoped(`is refused ${name}`, () => {
      expectMisuse(() => verify(mockFn(), never())(make()), text);
      expectMisuse(() => when(() => mockFn()(make())), text);
    });
  }

  scoped('leaves the same text a literal in another test, or after a failure has shown it', () => {
    const fn = called('any()');
    dc.scope(() => String(any()));
    expectFailure(() => verify(fn)(any(), 1), 'any()');
    expect(errorOf(() => jestExpect({ a: 1 }).toEqual({ a: anyString() })).message).to.include('anyString()');
    verify(fn)('any()');
  });

  scoped('objectContaining refuses a part with no properties to compare', () => {
    for (const part of [
      new Error('a'),
      new Map([[1, 2]]),
      new Headers({ a: '1' }),
      new Date(),
      mock(),
      any(),
      new (class {})(),
    ]) {
      expectMisuse(() => verify(mockFn(), never())(objectContaining(part)), 'would match every object');
    }
    verify(called({ status: 1 }))(objectContaining(Object.assign(new Error('a'), { status: 1 })));
  });
});

describe('a callback in a matcher', () => {
  const unreadable = Object.defineProperty({ id: 7 }, 'broken', { enumerable: true, get: () => expect.fail() });

  scoped('that throws is reported with its argument, even one that is unreadable elsewhere', () => {
    const error = errorOf(() => verify(called(unreadable), never())(dc.argThat((user) => user.home.city)));
    expect(error).to.be.instanceOf(TypeError);
    for (const text of [error.message, error.stack]) expect(text).to.match(/'city'\)\n.* threw when it met .*"id": 7/);
    const throwsText = dc.argThat(() => {
      throw 'no';
    });
    expectMisuse(() => verify(called(7))(throwsText), 'when it met 7. What it threw: "no"');
  });

  scoped('assertArg matches unless it throws, and shows the error of the nearest call', () => {
    const fn = called(1, 'a');
    fn(2, 'b');
    const is = (wanted) => assertArg((value) => expect(value).to.equal(wanted));
    verify(fn)(is(2), any());
    expectFailure(() => verify(fn)(is(3), 'b'), 'expected 2 to equal 3');
    const misspelt = assertArg(new Function('value', 'asert(value)') as any);
    expect(() => verify(fn, never())(misspelt, any())).to.throw(ReferenceError, 'when it met 1');
  });
});

scoped('a captor of a class matches and takes only its instances', () => {
  const [fn, pool, pools] = [called('a'), new Pool(), dc.captor(Pool)];
  fn(pool);
  fn(pool, 'a');
  verify(fn)(pools.capture());
  expect(pools.values).to.have.ordered.members([pool]);
  verify(fn)(...(dc.captor(Pool).captureAll() as any));
  expectFailure(() => verify(called())(pools.capture()), 'capture(Pool)');
});

describe('a method that a block names', () => {
  const real = () => ({ begin() {}, commit() {}, on(_listener) {} });
  for (const [name, make] of Object.entries({
    mock: () => mock<any>(),
    'deep mock': () => mock<any>({ answer: dc.answers.deep }).db,
    spy: () => dc.spy(real()),
  })) {
    scoped(`but does not call is refused, on a ${name}`, () => {
      const db = make();
      db.begin();
      db.commit();
      for (const block of [
        () => [db.begin(), db.commit],
        () => [db.commit(), db.commit],
        () => [db.commit, db.begin(), db.commit()],
      ])
        expectMisuse(() => dc.verifyInAnyOrder(block), '.commit is named in a block but not called');
    });

    scoped(`may be passed, tested, kept or verified, on a ${name}`, () => {
      const db = make();
      db.on({ listener: db.commit });
      db.begin();
      db.begin();
      dc.verifyAll(() => {
        if (db.on) db.on({ listener: dc.same(db.commit) });
        const { begin } = db;
        begin.call(db);
        begin.call(db);
        dc.verifyCalled(db.commit, never());
      });
    });
  }
});

describe('a value that changes after it was written', () => {
  const WRITTEN = {
    'a literal': [() => ({ page: 0 }), (query, page) => Object.assign(query, { page })],
    'an instance': [() => new Pool(0), (pool, options) => Object.assign(pool, { options })],
    'private state': [() => new Money('EUR', 0), (money, cents) => [money.add(cents - money.cents), money][1]],
    bytes: [() => Buffer.of(0), (bytes, page) => bytes.fill(page)],
    headers: [() => new Headers(), (headers, page) => [headers.set('page', page), headers][1]],
  };
  for (const [name, [make, change]] of Object.entries<any>(WRITTEN)) {
    for (const wrap of [(value) => value, (value) => like({ value })]) {
      const argument = (page) => (wrap(1) === 1 ? change(make(), page) : { value: change(make(), page) });
      scoped(`stays as it was in a line: ${name}`, () => {
        const check = (...pages) => {
          const [fn, reused] = [mockFn(), make()];
          for (const page of pages) fn(argument(page));
          dc.verifyAllInOrder(() => [1, 2].map((page) => fn(wrap(change(reused, page)))));
        };
        check(1, 2);
        expectFailure(() => check(2, 2));
      });

      scoped(`stays as it was in a stub, under snapshotArguments: ${name}`, () => {
        const [fn, reused] = [mockFn({ snapshotArguments: true }), make()];
        for (const page of [1, 2]) when(fn(wrap(change(reused, page)))).thenReturn(page);
        expect([1, 2, 3].map((page) => fn(argument(page)))).to.eql([1, 2, undefined]);
      });
    }
  }

  scoped('still matches itself in such a stub', () => {
    const [fn, order] = [mockFn({ snapshotArguments: true }), { status: 'new' }];
    when(fn({ order })).thenReturn(true);
    order.status = 'paid';
    expect(fn({ order })).to.equal(true);
  });
});

scoped('ignoreStubs() as a statement is named as the cause of the failure that follows', () => {
  const repo = mock(Repo);
  when(repo.find(1)).thenReturn('a');
  repo.find(1);
  repo.save('a');
  verify(repo).save('a');
  const ignored = dc.ignoreStubs(repo);
  for (const check of [
    () => dc.verifyNoMoreInteractions(repo),
    () => dc.verifyAll(() => repo.save('a')),
    () => dc.inOrder(repo).verifyNoMoreInteractions(),
  ])
    expectMisuse(check, 'What ignoreStubs() gave was not used');
  dc.verifyNoMoreInteractions(ignored);
  expectFailure(() => dc.verifyNoMoreInteractions(repo));
});

scoped('onlyOnce() wants one call of the method in all, with these arguments', () => {
  const repo = mock(Repo);
  repo.find(1);
  repo.save('a');
  verify(repo, onlyOnce()).save('a');
  expectFailure(() => verify(repo, onlyOnce()).save('b'), 'no call matches');
  repo.save('b');
  expectFailure(() => verify(repo, onlyOnce()).save('a'), /one call of Repo.save, but found 1 other call[\s\S]*> 2\./);
  expectMisuse(() => dc.verifyAll(() => verify(repo, onlyOnce()).save('a')), 'onlyOnce() has no meaning');
});
