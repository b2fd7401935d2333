import { expect } from 'chai';
import fc from 'fast-check';
import { configure, mockFn, scope, verify, verifyAll } from '../../src';
import { check } from '../support/property';
import { Pool } from '../support/subjects';
import { classFrom, Money, verdictOn } from './support';

const Serialized = classFrom('{ id = 1; #v; constructor(v) { this.#v = v; } toJSON() { return this.#v; } }');
const Bag = classFrom('{ #v; constructor(v) { this.#v = v; } *[Symbol.iterator]() { yield* this.#v; } }');
const url = (n) => `http://127.0.0.1/${n}`;

/** Each makes a value in which the number can be observed. */
const LEAVES: ((n: number) => unknown)[] = [
  (n) => n,
  (n) => `${n}`,
  (n) => BigInt(n),
  (n) => [0, -0, null, false, Number.NaN][n],
  (n) => Symbol.for(`${n}`),
  (n) => Object(n),
  (n) => ({ [`key${n}`]: 1 }),
  (n) => Array(n).fill(0),
  (n) => new Date(n),
  (n) => new RegExp(`${n}`),
  (n) => Buffer.of(n),
  (n) => Float64Array.of(n),
  (n) => Uint8Array.of(n).buffer,
  (n) => new [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array][n](),
  (n) => new URL(url(n)),
  (n) => new URLSearchParams({ a: `${n}` }),
  (n) => new Headers({ [`x-${n}`]: 'a' }),
  (n) => new Request(url(n)),
  (n) => new Response(null, { statusText: `${n}` }),
  (n) => new Error(`${n}`),
  (n) => new [Error, TypeError, RangeError, SyntaxError, URIError][n]('a'),
  (n) => new DOMException('a', `${n}`),
];

/** Each makes a value in which both parts can be observed. */
const HOLDERS: ((one: unknown, other: unknown) => unknown)[] = [
  (one, other) => [one, other],
  (one, other) => ({ one, [Symbol.for('other')]: other }),
  (one, other) => Object.assign(Object.create(null), { one, other }),
  (one, other) => new Set([[one], { other }]),
  (one, other) => new Map([[[one], other]]),
  (one, other) => Object.assign(new Pool(one), { other }),
  (one, other) => new Money(one, other),
  (one, other) => new Serialized([one, other]),
  (one, other) => new Bag([one, other]),
  (one, other) => Object.assign(new Error('a', { cause: one }), { other }),
  (one, other) => new AggregateError([one, other]),
  (one, other) => {
    const ring: any = { one, next: { other } };
    ring.next.next = ring;
    return ring;
  },
];

const { plan } = fc.letrec((again) => ({
  plan: fc.oneof(
    { maxDepth: 3 },
    fc.record({ leaf: fc.nat(LEAVES.length - 1), n: fc.nat(3) }),
    fc.record({ holder: fc.nat(HOLDERS.length - 1), parts: fc.tuple(again('plan'), again('plan')) }),
  ),
}));

/** With `turns`, the leaf that they lead to is changed. */
function build({ leaf, n, holder, parts }: any, turns?: number[]) {
  if (parts === undefined) return LEAVES[leaf](turns ? n + 1 : n);
  const [one, other] = parts.map((part, side) => build(part, turns?.[0] === side ? turns.slice(1) : undefined));
  return HOLDERS[holder](one, other);
}

describe('a generated value', () => {
  const turns = fc.array(fc.nat(1), { minLength: 4, maxLength: 4 });
  const settings = fc.record({ equality: fc.constantFrom('default', 'strict'), snapshotArguments: fc.boolean() });

  it('matches its twin, and stops matching when any one observable part is changed', () => {
    const holds = (value, change, chosen) =>
      scope(() => {
        configure(chosen);
        const fn = mockFn();
        fn(build(value));
        verify(fn)(build(value));
        verifyAll(() => fn(build(value)));
        expect(verdictOn(build(value, change), build(value))).to.equal('different');
        expect(verdictOn(build(value), build(value, change))).to.equal('different');
      });
    check(600, fc.property(plan, turns, settings, holds));
  });
});
