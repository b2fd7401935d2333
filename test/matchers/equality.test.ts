import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { any, captor, configure, mock, mockFn, mockingDetails, restore, same, spy, verify, when } from '../../src';
import { accepts, expectFailure, scoped } from '../support/checks';
import { Pool, Repo } from '../support/subjects';

class Money {
  #cents;
  constructor(
    cents,
    readonly note?,
  ) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
  equals(other) {
    return this.#cents === other.#cents;
  }
}
class Opaque {
  #secret;
  constructor(secret) {
    this.#secret = secret;
  }
  reveal() {
    return this.#secret;
  }
}
class Twin {
  constructor(public options?) {}
}

function cycle(value) {
  const node: any = { value };
  node.self = node;
  return node;
}

const EQUAL: Record<string, () => [unknown, unknown]> = {
  NaN: () => [Number.NaN, Number.NaN],
  'nested literals, but for undefined properties': () => [{ a: [1, { b: 2 }] }, { a: [1, { b: 2 }], c: undefined }],
  cycles: () => [cycle(1), cycle(1)],
  'maps and sets, in any order': () => [
    [
      new Map([
        [1, {}],
        [2, 3],
      ]),
      new Set([{}, 1]),
    ],
    [
      new Map([
        [2, 3],
        [1, {}],
      ]),
      new Set([1, {}]),
    ],
  ],
  'dates, patterns and URLs': () => [
    [new Date(1), /a/g, new URL('file:///a')],
    [new Date(1), /a/g, new URL('file:///a')],
  ],
  'typed arrays and buffers': () => [
    [Uint8Array.of(1), Buffer.from('a'), new ArrayBuffer(2)],
    [Uint8Array.of(1), Buffer.from('a'), new ArrayBuffer(2)],
  ],
  errors: () => [new TypeError('a'), new TypeError('a')],
  'values of another realm': () => [
    { a: [new Date(1), new Error('a')] },
    runInNewContext('({ a: [new Date(1), new Error("a")] })'),
  ],
  'collections of another realm': () => [
    [new Map([[1, 2]]), new Set([1]), Uint8Array.of(1)],
    runInNewContext('[new Map([[1, 2]]), new Set([1]), Uint8Array.of(1)]'),
  ],
  'instances of one class': () => [new Pool(1), new Pool(1)],
  'a literal and an instance': () => [{ options: 1 }, new Pool(1)],
  'instances that say so by equals': () => [new Money(1, 'a'), new Money(1, 'b')],
};

const DIFFERENT: Record<string, () => [unknown, unknown]> = {
  '0 and -0': () => [0, -0],
  'a number and its text': () => [[1], ['1']],
  'null and undefined': () => [{ a: null }, {}],
  'an array and an object': () => [[], {}],
  'an object and a primitive': () => [{}, 1],
  cycles: () => [cycle(1), cycle(2)],
  maps: () => [new Map([[1, 2]]), new Map([[1, 3]])],
  sets: () => [new Set([1]), new Set([2])],
  dates: () => [new Date(1), new Date(2)],
  URLs: () => [new URL('file:///a'), new URL('file:///b')],
  'search parameters': () => [new URLSearchParams('a=1'), new URLSearchParams('a=2')],
  'typed arrays': () => [Uint8Array.of(1), Uint8Array.of(2)],
  'array buffers': () => [Uint8Array.of(1).buffer, Uint8Array.of(2).buffer],
  'errors by message': () => [new Error('a'), new Error('b')],
  'errors by class': () => [new Error('a'), new TypeError('a')],
  'errors of another realm': () => runInNewContext('[new Error("a"), new Error("b")]'),
  'maps of another realm': () => [new Map([[1, 2]]), runInNewContext('new Map([[1, 3]])')],
  'instances of two classes': () => [new Pool(1), new Twin(1)],
  'instances that say so by equals': () => [new Money(1), new Money(2)],
  'instances with no visible state': () => [new Opaque(1), new Opaque(1)],
  'an empty literal and such an instance': () => [{}, new Opaque(1)],
  'weak maps': () => [new WeakMap(), new WeakMap()],
  iterators: () => [[1].values(), [1].values()],
  mocks: () => [mock(Repo), mock(Repo)],
  'a mock and a literal': () => [{}, mock()],
  'methods of mocks': () => [mock(Repo).find, mock(Repo).find],
  spies: () => [spy(new Pool(1)), spy(new Pool(1))],
  functions: () => [() => {}, () => {}],
  promises: () => [Promise.resolve(), Promise.resolve()],
};

for (const snapshotArguments of [false, true]) {
  describe(`equality${snapshotArguments ? ' against a snapshot' : ''}`, () => {
    for (const [table, verdict] of [
      [EQUAL, true],
      [DIFFERENT, false],
    ] as const) {
      for (const [name, make] of Object.entries(table)) {
        scoped(`${name}: ${verdict ? 'equal' : 'different'}, both ways and nested`, () => {
          configure({ snapshotArguments });
          const [one, other] = make();
          const verdicts = [
            accepts([one], [other]),
            accepts([other], [one]),
            accepts([{ a: [one] }], [{ a: [other] }]),
          ];
          expect(verdicts).to.eql([verdict, verdict, verdict]);
          expect([accepts([one], [one]), accepts([[other]], [[other]])]).to.eql([true, true]);
        });
      }
    }
  });
}

describe('equality', () => {
  scoped('does not take a missing element for any()', () => {
    expect(accepts([[any()]], [[]])).to.equal(false);
  });

  scoped('compares a restored spy as the object that it is', () => {
    const pool = spy(new Pool(1));
    restore(pool);
    expect(accepts([pool], [new Pool(1)])).to.equal(true);
  });
});

describe('snapshotArguments', () => {
  function mutatedAfterCall(options?) {
    const fn = mockFn(options);
    const order = {
      items: [1],
      tags: new Set(['a']),
      by: new Map([['k', { n: 1 }]]),
      at: new Date(1),
      bytes: Buffer.from('a'),
    };
    const before = { ...structuredClone(order), bytes: Buffer.from('a') };
    when(fn(any())).thenCall((given) => given);
    expect(fn(order)).to.equal(order);
    order.items.push(2);
    order.tags.add('b');
    order.by.get('k').n = 2;
    order.at.setTime(2);
    order.bytes[0] = 0;
    return { fn, order, before };
  }

  scoped('is off by default', () => {
    const { fn, order, before } = mutatedAfterCall();
    verify(fn)(order);
    expectFailure(() => verify(fn)(before));
  });

  scoped('matches the copy, but gives answers, captors and same() the original', () => {
    const { fn, order, before } = mutatedAfterCall({ snapshotArguments: true });
    verify(fn)(before);
    expectFailure(() => verify(fn)(order));
    const [whole, items, all] = [captor(), captor(), captor<any[]>()];
    verify(fn)(whole.capture());
    verify(fn)({ ...before, items: items.capture() });
    verify(fn)(...all.captureAll());
    verify(fn)(same(order));
    expect([whole.value === order, items.value === order.items, all.value[0] === order]).to.eql([true, true, true]);
  });

  scoped('copies what it cannot read without disturbing the call', () => {
    const fn = mockFn({ snapshotArguments: true });
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const hostile = {
      get broken() {
        throw new Error('getter');
      },
    };
    fn(hostile, proxy, new Money(5, 'note'));
    const [copy, , money]: any[] = mockingDetails(fn).invocations[0].args;
    expect(() => copy.broken).to.throw('getter');
    expect(money.cents).to.equal(5);
  });
});
