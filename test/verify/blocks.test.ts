import { expect } from 'chai';
import {
  any,
  anyArgs,
  argThat,
  atLeast,
  atMost,
  captor,
  gt,
  ignoreStubs,
  mock,
  mockConstruction,
  mockFn,
  mockStatic,
  never,
  only,
  restore,
  same,
  spy,
  times,
  VerificationError,
  verify,
  verifyAll,
  verifyAllInOrder,
  verifyCalled,
  verifyInAnyOrder,
  verifyInOrder,
  verifyNew,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
} from '../../src';
import { newProxy } from '../../src/entries/intercept';
import { errorOf, expectFailure, expectMisuse, scoped } from '../support/checks';
import { Counter, Pool, Repo } from '../support/subjects';

const VERIFIERS = { verifyInAnyOrder, verifyAll, verifyInOrder, verifyAllInOrder };

/** The names of the verifiers that pass. */
function passing(block) {
  return Object.keys(VERIFIERS).filter((name) => {
    try {
      VERIFIERS[name](block);
      return true;
    } catch (error) {
      if (!(error instanceof VerificationError)) throw error;
      return false;
    }
  });
}
const ALL = Object.keys(VERIFIERS);
const UNORDERED = ['verifyInAnyOrder', 'verifyAll'];
const OPEN = ['verifyInAnyOrder', 'verifyInOrder'];

describe('the block verifiers', () => {
  for (const [made, written, verdicts] of [
    ['abc', 'abc', ALL],
    ['abc', 'acb', UNORDERED],
    ['abc', 'ac', OPEN],
    ['abc', 'ca', ['verifyInAnyOrder']],
    ['ab', 'abc', []],
    ['aab', 'ab', ['verifyInOrder']],
    ['aba', 'aab', UNORDERED],
    ['a', 'aa', []],
    ['', 'a', []],
  ] as const) {
    scoped(`for the calls "${made}" and the lines "${written}": ${verdicts.join(', ') || 'none'} pass`, () => {
      const api = mock<any>();
      const play = (letters) => () => {
        for (const letter of letters) api.send(letter);
      };
      play(made)();
      expect(passing(play(written))).to.eql(verdicts);
    });
  }

  scoped('pass if any assignment satisfies the block', () => {
    const api = mock<any>();
    api.send(5);
    api.send(1);
    expect(passing(() => [api.send(any()), api.send(5)])).to.eql(UNORDERED);
    api.send(5);
    expect(passing(() => [verify(api, atLeast(1)).send(gt(0)), api.send(5)])).to.eql(ALL);
  });

  scoped('take methods, functions, statics, reads and writes as lines, and perform none', () => {
    const [counter, fn] = [spy(new Counter()), mockFn()];
    const Util = { now: () => 1 };
    mockStatic(Util);
    const play = () => {
      counter.add(1);
      fn('x');
      Util.now();
      counter.count = 5;
      void counter.count;
    };
    play();
    expect(passing(play)).to.eql(ALL);
    expect(counter.log).to.eql(['add 1']);
    verifyCalled(fn, times(1));
  });

  scoped('take counts as lines', () => {
    const api = mock<any>();
    for (const name of 'aaba') api[name]();
    expect(passing(() => [verify(api, times(2)).a(), api.b(), api.a()])).to.eql(ALL);
    expect(passing(() => [verifyCalled(api.a, times(3)), api.b()])).to.eql(UNORDERED);
    expect(passing(() => [verify(api, times(1)).a(), api.b(), api.a()])).to.eql([]);
    expect(passing(() => [verify(api, atMost(2)).a()])).to.eql([]);
    expect(passing(() => [verify(api, atLeast(1)).a(), verify(api, never()).c()])).to.eql(OPEN);
  });

  scoped('share calls out in turn among equal lines with a range, and name the one that goes short', () => {
    const api = mock<any>();
    const n = captor();
    for (const value of [1, 2, 3]) api.a(value);
    const lines = (count) => () => Array.from({ length: count }, () => verify(api, atLeast(1)).a(n.capture()));
    verifyAllInOrder(lines(2));
    expect(n.values).to.eql([1, 2, 3]);
    expectFailure(() => verifyInOrder(lines(4)), 'Line 4 wants');
    expectFailure(() => verifyInOrder(() => [lines(2)(), api.b()]), /Line 3 wants[\s\S]* 2\. .*\| mock.a\(3\)/);
  });

  scoped('do not let never() pass by passing over the call', () => {
    const api = mock<any>();
    for (const name of 'axb') api[name]();
    expect(passing(() => [api.a(), verify(api, never()).x(), api.b()])).to.eql([]);
    expect(passing(() => [api.b(), verify(api, never()).x()])).to.eql(['verifyInOrder']);
    api.send(1);
    expectFailure(() => verifyInAnyOrder(() => [api.send(any()), verify(api, never()).send(1)]));
  });

  for (const check of [verifyAll, verifyAllInOrder]) {
    scoped(`${check.name} covers mentioned doubles and those in also, with stubbed and verified calls`, () => {
      const [repo, clock] = [mock(Repo), mock(Repo)];
      when(clock.find()).thenReturn(1);
      clock.find();
      repo.save();
      clock.find();
      const block = () => repo.save();
      check(block);
      verify(clock, times(2)).find();
      expectFailure(() => check(block, clock));
      check(block, ignoreStubs(clock));
      check(() => [clock.find(), repo.save(), clock.find()], ignoreStubs(clock));
      clock.save();
      expectFailure(() => check(block, ignoreStubs(clock)));
      expectMisuse(() => check(block, {}), 'needs a double');
    });
  }

  for (const [name, check] of Object.entries(VERIFIERS)) {
    scoped(`${name} marks and captures only when it passes`, () => {
      const api = mock<any>();
      const [first, second] = [captor(), captor()];
      api.a(1);
      api.a(2);
      expectFailure(() => check(() => [api.a(first.capture()), api.a(2), api.b()]));
      expectFailure(() => verifyNoMoreInteractions(api), 'found 2');
      expect(first.values).to.eql([]);
      check(() => [api.a(first.capture()), api.a(second.capture())]);
      expect([first.values, second.values]).to.eql([[1], [2]]);
      verifyNoMoreInteractions(api);
    });

    scoped(`${name} leaves no state behind a block that throws, is async, or describes nothing`, () => {
      const api = mock<any>();
      const error = new Error('oops');
      const throwing = () => {
        api.a();
        throw error;
      };
      expect(errorOf(() => check(throwing))).to.equal(error);
      expectMisuse(() => check(async () => api.a()), 'is async');
      expectMisuse(() => check(() => Promise.reject(api.a())), 'is async');
      expectMisuse(() => check(() => new Repo().find()), 'describes nothing');
      expectMisuse(() => check(undefined), 'needs a function');
      expectMisuse(() => check(() => verifyNoInteractions(api)), 'only describes calls');
      expectMisuse(() => check(() => check(() => api.a())), 'only describes calls');
      expectMisuse(() => check(() => verify(api, only()).a()), 'only() has no meaning');
      expectMisuse(() => check(() => (api.field = 1)), 'not recorded');
      verifyNoInteractions(api);
      api.a();
      verify(api).a();
    });
  }

  for (const [where, test] of [
    ['in a scope', scoped],
    ['outside any scope', it],
  ] as const) {
    test(`describe the calls of what was restored, ${where}`, () => {
      const db = { Pool };
      const [counter, pools] = [spy(new Counter()), mockConstruction(db, 'Pool')];
      const play = (amount) => () => [counter.add(amount), new db.Pool().close()];
      play(1)();
      restore(counter, pools);
      expect([passing(play(1)), passing(play(2))]).to.eql([ALL, []]);
      expect([counter.log, db.Pool === Pool, Object.hasOwn(counter, 'add')]).to.eql([['add 1'], true, false]);
      spy(counter).add(3);
      verifyAll(() => counter.add(3));
      restore(counter);
    });
  }

  scoped('refuse a write to a plain field of a spy, and do not perform it', () => {
    const counter = spy(new Counter());
    counter.add(1);
    expectMisuse(() => verifyAll(() => [counter.add(1), Object.assign(counter, { step: 5 })]), 'Counter.step');
    verifyAll(() => counter.add(counter.step));
  });

  scoped('give a line the value of its stub, without using it up', () => {
    const [factory, product] = [mock<any>(), mock<any>()];
    const promise = Promise.resolve();
    when(factory.make()).thenReturn(product);
    when(product.load()).thenReturn(promise, 'second');
    factory.make().run();
    verifyAllInOrder(() => factory.make().run());
    expectFailure(() => verifyAll(() => product.load()));
    expect(product.load()).to.equal(promise);
  });

  scoped('take a proxy of a double for the double, either way round', () => {
    const [api, friend] = [mock<any>(), mock<object>()];
    const proxy = newProxy((call) => call.proceed(), { target: friend });
    api.send(proxy, friend);
    expect(passing(() => api.send(friend, proxy))).to.eql(ALL);
  });

  scoped('match literals at any depth, among varargs, and with getters that throw', () => {
    const [api, friend] = [mock<any>(), mock()];
    const key = Symbol('key');
    api.send({ user: { id: 1, tags: ['a'] }, [key]: 2 }, friend, 0, 3);
    api.send({
      get user() {
        throw new Error('unreadable');
      },
    });
    expect(passing(() => api.send({ user: { id: 1, tags: ['a'] }, [key]: 2 }, friend, ...anyArgs(), 3))).to.eql(OPEN);
    expect(passing(() => api.send({ user: { id: 1, tags: ['b'] }, [key]: 2 }, friend, ...anyArgs()))).to.eql([]);
  });
});

describe('new in a block', () => {
  const db = { Pool };

  scoped('stands for one instance, as a receiver and as an argument', () => {
    mockConstruction(db, 'Pool');
    const registry = mockFn();
    const [a, b] = [new db.Pool(), new db.Pool()];
    a.query(1);
    registry({ pool: b }, b);
    const block = (receiver, argument) => () => {
      const pools = [new db.Pool(), new db.Pool()];
      pools[receiver].query(1);
      registry({ pool: pools[argument] }, same(pools[argument]));
    };
    expect(passing(block(0, 1))).to.eql(ALL);
    expect(passing(block(1, 0))).to.eql(UNORDERED);
    expect(passing(block(0, 0))).to.eql([]);
  });

  scoped('two lines stand for two different instances', () => {
    mockConstruction(db, 'Pool');
    const pool = new db.Pool();
    pool.query(1);
    pool.query(2);
    const block = () => [new db.Pool().query(1), new db.Pool().query(2)];
    expect(passing(block)).to.eql([]);
    new db.Pool();
    expect(passing(block)).to.eql([]);
  });

  scoped('covers all instances, and finds the one that fits', () => {
    const pools = mockConstruction(db, 'Pool');
    new db.Pool('a').query(1);
    new db.Pool('a').query(2);
    new db.Pool('b').query(2);
    expect(passing(() => new db.Pool('a').query(2))).to.eql(['verifyInOrder']);
    expect(passing(() => new db.Pool('b').query(2))).to.eql(OPEN);
    expect(passing(() => new db.Pool('b').query(1))).to.eql([]);
    expect(passing(() => pools.instances[0].query(1))).to.eql(ALL);
    expect(passing(() => verify(pools.anyInstance, times(3)).query(any()))).to.eql(ALL);
    expect(passing(() => verifyNew(Pool, times(3))(any()))).to.eql(OPEN);
  });

  scoped('pairs many alike instances, written in another order', () => {
    mockConstruction(db, 'Pool');
    const numbers = [...Array(60).keys()];
    for (const n of numbers) new db.Pool().query(n);
    expect(passing(() => numbers.toReversed().map((n) => new db.Pool().query(n)))).to.eql(UNORDERED);
    const error = expectFailure(() => verifyAll(() => [...numbers.map(() => new db.Pool())]));
    expect(error.message).not.to.include('not all were tried');
  });

  scoped('fails, and says so, where there are too many pairings to try', () => {
    mockConstruction(db, 'Pool');
    const ring = (pools) => pools.map((pool, index) => pool.query(pools[(index + 1) % pools.length]));
    const make = (count) => Array.from({ length: count }, () => new db.Pool());
    const isNumber = argThat((n) => typeof n === 'number');
    for (const pool of make(14)) pool.query(1);
    const block = () => make(14).map((pool, index) => verify(pool, index === 0 ? never() : times(1)).query(isNumber));
    expectFailure(() => verifyInAnyOrder(block), 'not all were tried');
    ring(make(3).toReversed());
    verifyInOrder(() => ring(make(3).toReversed()));
  });
});
