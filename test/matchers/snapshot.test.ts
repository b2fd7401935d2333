import { expect } from 'chai';
import { mock, mockFn, mockingDetails } from '../../src';
import { scoped } from '../support/checks';

function copyOf(value): any {
  const fn = mockFn({ snapshotArguments: true });
  fn(value);
  return mockingDetails(fn).invocations[0].args[0];
}

describe('the snapshot of an argument', () => {
  class Tags extends Set {}
  class Account {
    #pin = 1234;
    owner = 'a';
    get pin() {
      return this.#pin;
    }
    get initial() {
      return this.owner[0];
    }
    hasPinOf(other) {
      return this.#pin === other.#pin;
    }
    greet() {
      return `hello ${this.owner}`;
    }
  }

  for (const [name, make, change, read] of [
    ['an empty object', () => ({}), (object) => (object.a = 1), JSON.stringify],
    ['a sparse array', () => Array(2), (list) => list.push(1), (list) => list.length],
    ['a view of a buffer', () => new Uint16Array([1, 2, 3]).subarray(1), (view) => view.fill(0), String],
    [
      'an array buffer',
      () => Uint8Array.of(1).buffer,
      (buffer) => new Uint8Array(buffer).fill(0),
      (buffer) => new Uint8Array(buffer)[0],
    ],
    ['a URL', () => new URL('file:///a'), (url) => (url.hash = 'b'), String],
    ['search parameters', () => new URLSearchParams('a=1'), (parameters) => parameters.set('a', '2'), String],
    ['an error', () => new TypeError('a'), (error) => (error.message = 'b'), String],
    ['a subclass of Set', () => new Tags([[1]]), ([item]) => item.push(2), (tags) => String([...tags])],
    ['the key of a map', () => new Map([[[1], 2]]), ([[key]]) => key.push(2), (map) => String([...map])],
    [
      'an instance',
      () => new Account(),
      (account) => (account.owner = 'b'),
      (account) => account.greet() + account.initial,
    ],
  ] as any[]) {
    scoped(`keeps ${name} as it was, with its class`, () => {
      const value = make();
      const [copy, before] = [copyOf(value), read(value)];
      change(value);
      expect(read(value)).not.to.equal(before);
      expect(read(copy)).to.equal(before);
      expect(Object.getPrototypeOf(copy)).to.equal(Object.getPrototypeOf(value));
    });
  }

  scoped('reaches private state through the original', () => {
    const copy = copyOf(new Account());
    expect([copy.pin, copy.hasPinOf(copy), Object.keys(copy)]).to.eql([1234, true, ['owner']]);
  });

  scoped('keeps shared references shared, and what compares by identity as it is', () => {
    const shared = { a: 1 };
    const kept = [mock({ props: { a: 1 } }), Promise.resolve(), () => {}, new WeakSet(), null];
    const copy = copyOf([shared, shared, ...kept]);
    expect([copy[0] === copy[1], copy[0] === shared]).to.eql([true, false]);
    expect(copy.slice(2)).to.have.ordered.members(kept);
  });
});
