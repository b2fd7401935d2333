import { expect } from 'chai';
import {
  any,
  argsThat,
  argThat,
  captor,
  closeTo,
  gt,
  lt,
  mock,
  mockFn,
  objectContaining,
  same,
  verify,
} from '../../src';
import { matchesValue, meanTheSame } from '../../src/matchers/equality';
import { containsMatcher, isMatcher } from '../../src/matchers/matcher';
import { snapshotOf } from '../../src/matchers/snapshot';
import { accepts, expectMisuse, scoped } from '../support/checks';
import { Pool, Repo } from '../support/subjects';

const nest = (value, depth) => (depth === 0 ? value : [nest(value, depth - 1)]);
const object = {};

describe('two expected values mean the same', () => {
  const run = (predicate) => [...argsThat(predicate)][0];
  const TABLE: Record<string, () => [unknown, unknown, boolean]> = {
    'equal literals': () => [{ a: [1] }, { a: [1] }, true],
    'literals that differ in one place': () => [{ a: 1, b: 1 }, { a: 1, b: 2 }, false],
    'arrays of two lengths': () => [Array(1), Array(2), false],
    'an array and its look-alike': () => [[], { length: 0 }, false],
    'a literal and an instance': () => [{ options: 1 }, new Pool(1), false],
    'two mocks': () => [mock(), mock(), false],
    'a mock and a literal': () => [mock(), {}, false],
    'a literal and a mock': () => [{}, mock(), false],
    'one matcher twice': () => [objectContaining({ a: 1 }), objectContaining({ a: 1 }), true],
    'two matchers': () => [gt(1), lt(1), false],
    'a matcher and a literal': () => [gt(1), { name: 'gt', operands: [1] }, false],
    'same of one object': () => [same(object), same(object), true],
    'same of two equal objects': () => [same({}), same({}), false],
    'two predicates': () => [argThat(() => true), argThat(() => true), false],
    'two predicates on a run': () => [run(() => true), run(() => true), false],
    'two captors': () => [captor().capture(), captor().capture(), false],
    'two captors of a run': () => [[...captor().captureAll()], [...captor().captureAll()], false],
    'deep literals': () => [nest(1, 9), nest(1, 9), true],
    'literals too deep to be sure of': () => [nest(1, 10), nest(1, 10), false],
    'matchers too deep to be sure of': () => [nest(gt(1), 8), nest(gt(1), 8), false],
  };
  for (const [name, make] of Object.entries(TABLE)) {
    scoped(name, () => {
      const [one, other, verdict] = make();
      expect(meanTheSame(one, other)).to.equal(verdict);
    });
  }
});

describe('what counts as a matcher', () => {
  scoped('no look-alike does', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const brand = Symbol.for('jest.asymmetricMatcher');
    const sinonLike = { or: 1, and: 1, test: 1, message: 1 };
    const lacking = Object.keys(sinonLike).map((key) =>
      Object.fromEntries(Object.entries(sinonLike).filter(([name]) => name !== key)),
    );
    const others = [
      proxy,
      null,
      1,
      { $$typeof: 1 },
      mock({ props: { $$typeof: brand } }),
      Object.assign(() => {}, { $$typeof: brand }),
    ];
    for (const value of [...others, ...lacking]) expect(isMatcher(value)).to.equal(false);
    for (const value of lacking) expect(matchesValue(value, { ...value })).to.equal(true);
    expect([isMatcher(sinonLike), isMatcher({ $$typeof: brand })]).to.eql([true, true]);
  });

  scoped('one is found in a literal, down to a limit', () => {
    const values = [
      { a: 1, b: any() },
      nest(any(), 7),
      nest(any(), 8),
      mock({ props: { a: any() } }),
      new Pool(any()),
      {},
    ];
    expect(values.map((value) => containsMatcher(value))).to.eql([true, true, false, false, false, false]);
  });
});

describe('equality at its edges', () => {
  const keyed = (value) => Object.assign(value, { key: 1 });
  const bare = Object.create(Object.create(null, { key: { value: 1 } }));
  for (const [name, one, other, verdict] of [
    ['promises with keys', keyed(Promise.resolve()), keyed(Promise.resolve()), false],
    ['a literal and a function with keys', { key: 1 }, keyed(() => {}), false],
    [
      'iterables with a next and fields',
      ...[0, 0].map(() => ({ next: Number, [Symbol.iterator]: Array.prototype.values, length: 0 })),
      true,
    ],
    ['an instance and an object of no class', new Pool(), bare, false],
    ['an object of no class and an instance', bare, new Pool(), false],
    ['an error and its look-alike', new Error('a'), { message: 'a' }, false],
    [
      'maps whose one key has another value',
      new Map<any, any>([
        [object, 1],
        [{}, 2],
      ]),
      new Map([
        [object, 2],
        [{}, 2],
      ]),
      false,
    ],
    ['a set in a set', new Set([new Set([any(), 9])]), new Set([new Set([1, 2])]), false],
    ['a zero tolerance', closeTo(1, 0), 1, true],
    ['a bigint bound', gt(1n), 2, true],
    ['no value for a class', any(Object), undefined, false],
    ['a class named like a built-in', any(new Function('return class Map {}')()), new Map(), false],
    ['a predicate that gives nothing', argThat(() => undefined), 1, false],
  ] as any[]) {
    scoped(name, () => expect(matchesValue(one, other)).to.equal(verdict));
  }

  scoped('a method double equals itself alone, under any name', () => {
    const repo = mock(Repo);
    expect([accepts([same(repo.find)], [repo.find]), accepts([repo.find], [repo.save])]).to.eql([true, false]);
    expectMisuse(() => closeTo(1, '1' as any), 'tolerance');
  });

  scoped('a snapshot leaves what it cannot copy as it is, and its copy can be changed', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const fn = Object.assign(() => {}, { [Symbol.toStringTag]: 'Object', key: 1 });
    const throwing = Object.defineProperty({}, 'a', { get: () => proxy.a, enumerable: true });
    const [keptProxy, keptFn, copy, lazy] = snapshotOf([proxy, fn, { a: 1 }, throwing]);
    expect([keptProxy === proxy, keptFn === fn]).to.eql([true, true]);
    expect(Object.getOwnPropertyDescriptor(copy, 'a')).to.eql({
      value: 1,
      writable: true,
      enumerable: true,
      configurable: true,
    });
    expect(Object.getOwnPropertyDescriptor(lazy, 'a')).to.include({ enumerable: true, configurable: true });
  });
});

describe('captors side by side', () => {
  scoped('take only their own values, once for each argument', () => {
    const fn = mockFn();
    fn([1, 2], 3);
    const [one, other] = [captor(), captor()];
    verify(fn)([one.capture(), other.capture()], one.capture());
    verify(fn)(any(), one.capture());
    expect([one.values, other.values]).to.eql([[1, 3], [2]]);
  });

  scoped('show in messages by name, and take nothing outside a call', () => {
    const value = captor();
    expect([String(value.capture()), String([...value.captureAll()][0])]).to.eql(['capture()', '...captureAll()']);
    expect([matchesValue(value.capture(), 1), value.values]).to.eql([true, []]);
  });
});
