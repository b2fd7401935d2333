import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { expect as jestExpect } from 'expect';
import { match } from 'sinon';
import * as dc from '../../src';
import { accepts, expectFailure, expectMisuse, scoped } from '../support/checks';
import { Pool, Repo } from '../support/subjects';

const {
  allOf,
  any,
  anyNumber,
  anyOf,
  anyString,
  argThat,
  closeTo,
  contains,
  eq,
  gt,
  lt,
  not,
  objectContaining,
  optional,
} = dc;
const object = {};

describe('matchers', () => {
  const TABLE: [string, () => unknown, unknown[], unknown[]][] = [
    ['any()', any, [1, null, undefined, {}], []],
    [
      'any(Repo)',
      () => any(Repo),
      [new Repo(), new (class extends Repo {})(), dc.mock(Repo)],
      [new Pool(), {}, null, undefined],
    ],
    ['any(String)', () => any(String), ['a', Object('a')], [1]],
    [
      'any(Array)',
      () => any(Array),
      [[], runInNewContext('[]')],
      [{ length: 0 }, runInNewContext('new (class Array {})()')],
    ],
    ['any(Error)', () => any(Error), [new TypeError(), runInNewContext('new TypeError()')], [{}]],
    ['any(Object)', () => any(Object), [{}, Object.create(null), runInNewContext('({})')], [1, null]],
    ['any(Function)', () => any(Function), [() => {}, runInNewContext('() => {}')], [{}]],
    ['anyString()', anyString, ['', 'a'], [1, null]],
    ['anyNumber()', anyNumber, [0, Number.NaN], ['1', 1n]],
    ['anyBoolean()', dc.anyBoolean, [true, false], [0, undefined]],
    ['anyFunction()', dc.anyFunction, [() => {}, Repo], [{}]],
    ['notNull()', dc.notNull, [0, '', false], [null, undefined]],
    ['eq({"a": 1})', () => eq({ a: 1 }), [{ a: 1 }], [{ a: 2 }]],
    ['same({})', () => dc.same(object), [object], [{}]],
    ['argThat(even)', () => argThat((n: any) => n % 2 === 0, 'even'), [2], [1]],
    [
      'objectContaining({"a": gt(0), "b": undefined})',
      () => objectContaining<any>({ a: gt(0), b: undefined }),
      [{ a: 1, c: 2 }, Object.create({ a: 1 })],
      [{ a: 0 }, {}, { a: 1, b: 1 }, null, 'a'],
    ],
    ['objectContaining({"a": any()})', () => objectContaining<any>({ a: any() }), [{ a: undefined }], [{}]],
    ['objectContaining({})', () => objectContaining({}), [{}], [1, null]],
    [
      'arrayContaining([1, gt(5)])',
      () => dc.arrayContaining([1, gt(5)]),
      [[6, 2, 1]],
      [[1], [6], new Set([1, 6]), null],
    ],
    ['contains("b")', () => contains('b'), ['abc', ['b'], new Set('b')], ['ac', ['abc'], { b: 1 }, null]],
    ['contains(1)', () => contains(1), [[2, 1]], ['1']],
    ['startsWith("a")', () => dc.startsWith('a'), ['ab'], ['ba', ['a']]],
    ['endsWith("a")', () => dc.endsWith('a'), ['ba'], ['ab', null]],
    ['matches(/a/g)', () => dc.matches(/a/g), ['a', 'a', 'ba'], ['b', ['a']]],
    ['matches("^a.")', () => dc.matches('^a.'), ['ab'], ['ba']],
    ['gt(1)', () => gt(1), [2, 2n], [1, '2', Number.NaN, new Date(5)]],
    ['gte(1)', () => dc.gte(1), [1, 2], [0, true]],
    ['lt(1)', () => lt(1), [0], [1, null]],
    ['lte("b")', () => dc.lte('b'), ['a', 'b'], ['c', 0]],
    ['gt(1970-01-01T00:00:00.005Z)', () => gt(new Date(5)), [new Date(6)], [new Date(5), 6]],
    ['closeTo(1, 0.5)', () => closeTo(1, 0.5), [0.5, 1.5], [0.49, 1.51, '1']],
    ['closeTo(0.3, 0.005)', () => closeTo(0.3), [0.1 + 0.2], [0.31]],
    ['not(1)', () => not(1), [2], [1]],
    ['allOf(gt(0), lt(9))', () => allOf(gt(0), lt(9)), [5], [0, 9]],
    ['anyOf(1, anyString())', () => anyOf<any>(1, anyString()), [1, 'a'], [2]],
    ['optional(gt(0))', () => optional(gt(0)), [1, undefined], [0, null]],
  ];

  for (const [text, make, good, bad] of TABLE) {
    scoped(`${text} matches what it should, alone, nested and in toEqual`, () => {
      const matcher = make();
      expect(String(matcher)).to.equal(text);
      for (const [values, verdict] of [
        [good, true],
        [bad, false],
      ] as const) {
        for (const [index, value] of values.entries()) {
          expect(accepts([matcher], [value]), `value ${index}`).to.equal(verdict);
          expect(accepts([1, { a: [matcher] }], [1, { a: [value] }]), `nested value ${index}`).to.equal(verdict);
          const assertion = jestExpect({ value });
          (verdict ? assertion : assertion.not).toEqual({ value: matcher });
        }
      }
    });
  }

  scoped('nest in maps, sets and instances', () => {
    expect(
      accepts(
        [new Map([['a', gt(0)]]), new Set([gt(0)]), new Pool(gt(0))],
        [new Map([['a', 1]]), new Set([1]), new Pool(1)],
      ),
    ).to.equal(true);
    expect(accepts([new Map([['a', gt(0)]])], [new Map([['a', 0]])])).to.equal(false);
  });

  scoped("work beside Jest's and sinon's", () => {
    for (const matcher of [
      jestExpect.any(Number),
      jestExpect.closeTo(1),
      match.number,
      match((n) => n === 1, 'one'),
      not(match.string),
    ]) {
      expect([accepts([matcher], [1]), accepts([{ a: matcher }], [{ a: 1 }]), accepts([matcher], ['1'])]).to.eql([
        true,
        true,
        false,
      ]);
    }
    const repo = dc.spy({ run: (_value): any => expect.fail('real') });
    dc.when(repo.run(jestExpect.any(Number))).thenReturn('jest');
    dc.when(repo.run(match.string)).thenReturn('sinon');
    expect([repo.run(1), repo.run('a')]).to.eql(['jest', 'sinon']);
    expectFailure(
      () => dc.verify(repo).run([match.bool, jestExpect.any(Date), jestExpect.stringMatching(/a/)]),
      'sinon.typeOf("boolean"), Any<Date>, StringMatching(/a/)',
    );
  });

  scoped('record nothing that a predicate asks of a double', () => {
    const [user, repo] = [dc.mock(Repo), dc.mock(Repo)];
    dc.when(user.find()).thenReturn('a', 'b');
    dc.when(user.size).thenReturn(3);
    repo.save(user);
    dc.verify(repo).save(argThat((given: any) => given.find() === 'a'));
    dc.verify(repo).save(objectContaining<any>({ size: 3, other: undefined }));
    dc.verifyNoInteractions(user);
  });

  scoped('each need an entry of their own in a set or a map', () => {
    expect(accepts([new Set([any(), 99])], [new Set([1, 2])])).to.equal(false);
    expect(accepts([new Set([{ a: 1 }, { a: 2 }])], [new Set([{ a: 1 }, { a: 1 }])])).to.equal(false);
    expect(
      accepts(
        [
          new Map<any, any>([
            [{}, 1],
            [[], 2],
          ]),
        ],
        [
          new Map([
            [{}, 1],
            [{}, 1],
          ]),
        ],
      ),
    ).to.equal(false);
    const loop = () => {
      const set = new Set();
      return set.add(set);
    };
    expect(accepts([loop()], [loop()])).to.equal(true);
  });

  scoped('must be made, not only named', () => {
    for (const maker of [any, anyString, dc.notNull, dc.anyArgs, dc.captor(), dc.captor().capture]) {
      expectMisuse(
        () => dc.verify(dc.mockFn(), dc.never())(maker),
        /Write (any|anyString|notNull|\.\.\.anyArgs|captor\.capture)\(\) in its place/,
      );
    }
  });

  scoped('refuse wrong operands', () => {
    const wrong: any = undefined;
    for (const make of [
      any,
      argThat,
      objectContaining,
      dc.arrayContaining,
      dc.startsWith,
      dc.endsWith,
      dc.matches,
      gt,
      closeTo,
      dc.argsThat,
    ]) {
      expectMisuse(() => (make as any)(wrong), 'but got undefined');
    }
    expectMisuse(() => closeTo(1, -1), 'tolerance');
    expectMisuse(() => (allOf as any)(), 'nothing to combine');
    expectMisuse(() => accepts([argThat(async () => false)], [1]), 'returned a promise');
  });
});

describe('the number of arguments', () => {
  const { anyArgs, argsThat, eachArg } = dc;
  const TABLE: [string, () => unknown[], unknown[][], unknown[][]][] = [
    [
      'must agree, but for trailing undefined',
      () => [1],
      [[1], [1, undefined]],
      [[], [1, 2], [1, null], [undefined, 1]],
    ],
    ['also with objects', () => [{}, undefined], [[{}], [{}, undefined, undefined]], [[], [{}, 1]]],
    ['any() is exactly one', () => [any()], [[null], [undefined], [1, undefined]], [[], [1, 2]]],
    ['optional may be left out', () => [1, optional(2), eq(undefined), anyOf(undefined, 3)], [[1], [1, 2]], [[1, 3]]],
    ['allOf needs all of its parts to allow that', () => [allOf(optional(1), any())], [[1]], [[]]],
    ['anyArgs at the end', () => [1, ...anyArgs()], [[1], [1, 2, 3]], [[], [2]]],
    [
      'anyArgs in the middle',
      () => [1, ...anyArgs(), 9],
      [
        [1, 9],
        [1, 2, 3, 9],
        [1, 9, undefined],
      ],
      [[1], [9], [1, 9, 2]],
    ],
    ['anyArgs at the start', () => [...anyArgs(), any()], [[1], [1, 2]], [[]]],
    ['one value is not both head and tail', () => [1, ...anyArgs(), 1], [[1, 1]], [[1]]],
    [
      'eachArg',
      () => ['a', ...eachArg(anyNumber())],
      [['a'], ['a', 1, 2], ['a', 1, undefined]],
      [
        ['a', 1, 'b'],
        ['a', undefined, 1],
      ],
    ],
    [
      'eachArg before an optional',
      () => [...eachArg(anyNumber()), optional('end')],
      [[], [1, 2], [1, 'end']],
      [['end', 1]],
    ],
    ['argsThat', () => [0, ...argsThat((tail) => tail.join() === '1,2')], [[0, 1, 2]], [[0], [0, 1, 2, 3]]],
  ];
  for (const [title, make, good, bad] of TABLE) {
    scoped(title, () => {
      expect(good.map((args) => accepts(make(), args))).to.eql(good.map(() => true));
      expect(bad.map((args) => accepts(make(), args))).to.eql(bad.map(() => false));
    });
  }

  scoped('a run of arguments is spread, and only once', () => {
    expectMisuse(() => accepts([...anyArgs(), ...anyArgs()], []), 'two matchers for a run');
    expectMisuse(() => accepts([anyArgs()], [1]), 'was not spread');
    expectMisuse(() => accepts([anyArgs()], []), 'was not spread');
    expect(String([...argsThat(() => true, 'fine')][0])).to.equal('...argsThat(fine)');
  });
});
