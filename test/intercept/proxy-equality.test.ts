import { expect } from 'chai';
import { newProxy } from '../../src/entries/intercept';
import { captor, mock, mockFn, never, same, spy, VerificationError, verify, when } from '../../src/index';
import { accounts, eachInAScope } from './support';

describe('a proxy as an argument', () => {
  eachInAScope();
  const { Account } = accounts();
  const untouchable = () => expect.fail('The handler ran.');
  const over = (target: object) => newProxy(untouchable, { target });
  class Opaque {}
  const kinds: Record<string, (variant: number) => object> = {
    'plain data': (id) => ({ id }),
    'an instance': (id) => Object.assign(new Account(), { owner: String(id) }),
    'an instance without visible state': () => new Opaque(),
    'a frozen array': (id) => Object.freeze([id]),
    'a Map': (id) => new Map([[id, 1]]),
    'a Date': (id) => new Date(id),
    'a function': (id) => () => id,
    'a mock': () => mock(Account),
    'a spy': () => spy(new Account()),
    'a proxy without a target': () => newProxy(untouchable),
    'a proxy with only a type': () => newProxy(untouchable, { type: Account }),
  };
  const places = [
    (value: unknown) => value,
    (value: unknown) => ({ list: [value] }),
    (value: unknown) => new Set([value]),
  ];

  for (const [name, make] of Object.entries(kinds)) {
    it(`equals its target both ways, and nothing else: ${name}`, () => {
      const [target, other] = [make(1), make(2)];
      const forms = [target, over(target), over(over(target))];
      for (const snapshotArguments of [false, true]) {
        for (const [place, expected, actual] of places.flatMap((p) =>
          forms.flatMap((e) => forms.map((a) => [p, e, a] as any)),
        )) {
          const take = mockFn<(value: unknown) => string>({ snapshotArguments });
          when(() => take(place(expected))).thenReturn('hit');
          expect([actual, other, over(other), {}].map((value) => take(place(value)))).to.eql([
            'hit',
            undefined,
            undefined,
            undefined,
          ]);
          verify(take)(place(expected));
        }
      }
    });
  }

  it('is the `same` as its target, but not as an equal object', () => {
    const target = { id: 1 };
    const take = mockFn<(...values: unknown[]) => void>();
    take(over(target), target);
    verify(take)(same(target), same(over(target)));
    verify(take, never())(same({ id: 1 }), same(target));
    verify(take, never())(same(target), same(over({ id: 1 })));
  });

  it('is compared to the end where a cycle runs through it', () => {
    const ring = (id: number) => {
      const node: any = { next: undefined, id };
      node.next = over(node);
      return node;
    };
    const take = mockFn<(value: unknown) => void>();
    take(ring(1));
    verify(take)(ring(1));
    expect(() => verify(take)(ring(2))).to.throw(VerificationError, '"id": 1');
  });

  it('is captured as it is, and printed as its target', () => {
    const proxy = over(new Date(0));
    const taken = captor();
    const take = mockFn<(value: unknown) => void>();
    take(proxy);
    verify(take)(taken.capture());
    expect(taken.value === proxy).to.equal(true);
    expect(() => verify(take)(1)).to.throw(VerificationError, '1970-01-01T00:00:00.000Z');
  });
});
