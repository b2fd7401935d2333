import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { expect } from 'chai';
import * as dc from '../../src';
import { Command, Money } from '../matchers/support';
import { errorOf, scoped } from '../support/checks';
import { expectSnapshot } from '../support/snapshot';
import { Pool, Repo } from '../support/subjects';

const { any, mock, never, times, verify, when } = dc;
const db = { Pool };

function repoWith(...saved) {
  const repo = mock(Repo);
  for (const user of saved) repo.save(user);
  return repo;
}

function twoPools() {
  dc.mockConstruction(db, 'Pool');
  const [first, second] = [new db.Pool(), new db.Pool()];
  first.query(1);
  second.query(2);
}

function strictRepo(strictness) {
  const repo = mock(Repo, { strictness });
  when(() => repo.find(1)).thenReturn('ann');
  return repo;
}

const CASES = {
  'no calls': () => verify(repoWith()).save('ann'),
  'other arguments': () => {
    const repo = repoWith({ name: 'Bob', age: 40 }, { name: 'Ann', age: 31, tags: ['new'] });
    repo.find(1);
    verify(repo).save({ name: dc.startsWith('A'), age: 30, tags: ['new'] });
  },
  'a missing argument': () => verify(repoWith('ann')).save('ann', true),
  'an extra argument': () => verify(repoWith('ann')).save(),
  'other varargs': () => verify(repoWith('ann')).save(...dc.eachArg(dc.anyNumber())),
  'a long string': () =>
    verify(repoWith(`${'x'.repeat(500)}a${'y'.repeat(500)}`)).save(`${'x'.repeat(500)}b${'y'.repeat(500)}`),
  'values that look alike': () => verify(repoWith(mock(Pool))).save(mock(Pool)),
  'too many': () => verify(repoWith('a', 'b', 'c'), dc.atMost(2).describedAs('One retry at most')).save(any()),
  'too few': () => verify(repoWith('a'), dc.between(2, 3)).save(any()),
  never: () => verify(repoWith('a'), never()).save(any()),
  only: () => verify(repoWith('a', 'b'), dc.only()).save('a'),
  'a long log': () => verify(repoWith(...Array(5000).keys()), dc.atLeast(3)).save(-1),
  'a property': () => (verify(Object.assign(mock(Repo), { size: 2 })).size = 3),
  'a new': () => [twoPools(), dc.verifyNew(Pool)({ max: 5 })],
  'no interactions': () => dc.verifyNoInteractions(repoWith('a'), dc.mockFn()),
  'no more interactions': () => dc.verifyNoMoreInteractions(repoWith('a', 'b')),
  'instances swapped': () => {
    twoPools();
    dc.verifyAllInOrder(() => {
      const [first, second] = [new db.Pool(), new db.Pool()];
      second.query(1);
      first.query(2);
    });
  },
  'an instance that was never made': () => [twoPools(), dc.verifyInOrder(() => new db.Pool('other').close())],
  'out of order': () => {
    const repo = repoWith('a', 'b', 'c');
    dc.verifyInOrder(() => [repo.save('b'), repo.save('a')]);
  },
  'a call left out of a full order': () => {
    const repo = repoWith('a', 'b', 'c');
    dc.verifyAllInOrder(() => [repo.save('a'), repo.save('c')]);
  },
  'a call after the last line': () => {
    const repo = repoWith('a', 'b');
    dc.verifyAllInOrder(() => repo.save('a'));
  },
  'a line after the last call': () => {
    const repo = repoWith('a');
    dc.verifyAllInOrder(() => [repo.save('a'), repo.find(1)]);
  },
  'a broken run': () => {
    const repo = repoWith('a', 'b', 'a');
    dc.verifyAllInOrder(() => [verify(repo, times(2)).save('a'), repo.save('b')]);
  },
  'a forbidden call between two lines': () => {
    const repo = repoWith('a', 'x', 'b');
    dc.verifyInOrder(() => [repo.save('a'), verify(repo, never().describedAs('No x')).save('x'), repo.save('b')]);
  },
  'a long conversation': () => {
    const numbers = [...Array(100).keys()];
    const repo = repoWith(...numbers);
    dc.verifyAllInOrder(() => numbers.map((n) => repo.save(n === 50 ? -1 : n)));
  },
  'two mocks of one class': () => {
    const [first, second] = [repoWith('a'), repoWith('b')];
    dc.verifyAll(() => [first.save('b'), second.save('a')]);
  },
  'lines that compete': () => {
    const repo = repoWith('a');
    dc.verifyInAnyOrder(() => [repo.save(any()), repo.save('a')]);
  },
  'one too many in any order': () => {
    const repo = repoWith('a', 'b', 'a');
    dc.verifyInAnyOrder(() => repo.save('a'));
  },
  'a step out of order': () => {
    const repo = repoWith('a', 'b');
    const order = dc.inOrder(repo);
    order.verify(repo).save('b');
    order.verify(repo).save('a');
  },
  'a difference out of sight': () => verify(repoWith(new Money('EUR', 1))).save(new Money('EUR', 2)),
  'a difference in a closure': () => verify(repoWith(new Command(1))).save(new Command(1)),
  'a difference from a part': () => verify(repoWith({ a: [{ b: 1 }], c: 2 })).save(dc.like({ a: [{ b: 2 }] })),
  'a failed assertion': () => verify(repoWith({ id: 1 })).save(dc.assertArg((user) => expect(user.id).to.equal(2))),
  'an unused stub': () => strictRepo('strict-stubs').find('1'),
  'an unstubbed call': () => strictRepo('strict').find(2),
  'when of a real value': () => when(42),
  'verify of a result': () => verify(repoWith().save('a')),
  'an unfinished verify': () => void verify(repoWith()).save,
  'mocked twice': () => [dc.mockConstruction(db, 'Pool'), dc.mockConstruction(db, 'Pool')],
};

describe('messages', () => {
  const errors = () => Object.entries(CASES).map(([name, work]) => [name, errorOf(() => dc.scope(work))]);

  it('read as in the snapshot', () => {
    const text = errors()
      .map(([name, error]) => `── ${name} ──\n${error.name}: ${error.message}\n`)
      .join('\n');
    expectSnapshot(
      join(__dirname, 'messages.txt'),
      text.replace(/test.errors.messages\.test\.ts:\d+:\d+/g, 'a.test.ts:1:1'),
    );
  });

  it("have a stable code and the user's line on top of the stack, and can leave the process", () => {
    for (const [name, error] of errors()) {
      const code = error instanceof dc.MisuseError ? 'ERR_DOUBLECAST_MISUSE' : 'ERR_DOUBLECAST_VERIFICATION';
      expect(
        error.stack.split('\n').find((line) => /^\s+at /.test(line)),
        name,
      ).to.include('messages.test.ts');
      expect(JSON.parse(JSON.stringify(error)), name).to.include({ name: error.name, code, message: error.message });
      expect(deserialize(serialize(error)).message, name).to.equal(error.message);
      expect(structuredClone({ ...error }), name).to.include({ code });
    }
  });
});

describe('formatting', () => {
  const messageFor = (value) => errorOf(() => verify(repoWith(value)).save({ other: [1] })).message;
  const cycle: any = { list: [] };
  cycle.list.push(cycle);
  const { proxy: revoked, revoke } = Proxy.revocable({}, {});
  revoke();
  const throws = () => {
    throw new Error('unreadable');
  };
  const nested = Array(50_000)
    .fill(0)
    .reduce((inner) => ({ inner }), {});

  for (const [name, value, shown] of [
    ['a cycle', cycle, '[Circular]'],
    ['a BigInt and -0', [1n, -0], '[1n, -0]'],
    [
      'a throwing getter',
      Object.defineProperty({ a: 1 }, 'b', { get: throws, enumerable: true }),
      '"b": [getter that throws]',
    ],
    [
      'a cycle through a getter',
      {
        get self() {
          return this;
        },
      },
      '[Circular]',
    ],
    ['a throwing toJSON and toString', { toJSON: throws, toString: throws }, 'toJSON'],
    ['a revoked proxy', revoked, '[unreadable object]'],
    ['a revoked proxy inside', { revoked }, '[unreadable object]'],
    ['a proxy whose every trap throws', new Proxy({}, new Proxy({}, { get: () => throws })), '[unreadable object]'],
    ['an object with no prototype', Object.assign(Object.create(null), { a: 1 }), '"a": 1'],
    ['an error and a URL', [new TypeError('bad'), new URL('file:///a')], '[[TypeError: bad], URL "file:///a"]'],
    ['headers', new Headers({ Accept: 'text/csv' }), 'Headers [["accept", "text/csv"]]'],
    ['a query', new URLSearchParams('a=1&a=2'), 'URLSearchParams [["a", "1"], ["a", "2"]]'],
    ['a form', new FormData(), 'FormData []'],
    ['a huge string', 'x'.repeat(1e6), '(999920 more)'],
    ['a huge array', Array(1e6).fill(0), '…'],
    ['a huge buffer', Buffer.alloc(1e6), '…'],
    ['a huge object', Object.fromEntries(Array.from({ length: 1e4 }, (_, n) => [`k${n}`, n])), '9990 more'],
    ['very deep nesting', nested, '[Object]'],
  ]) {
    scoped(`shows ${name} in a short message`, () => {
      const message = messageFor(value);
      expect(message)
        .to.match(/^Wanted/)
        .and.include(shown);
      expect(message.length).to.be.below(5000);
    });
  }

  scoped('shows doubles and odd keys by name', () => {
    const api = mock<any>({ name: 'api' });
    api['x-y'](api, api.run);
    api[Symbol('s')]();
    expect(errorOf(() => dc.verifyNoInteractions(api)).message)
      .to.include('api["x-y"](api, api.run)')
      .and.include('api[s]()');
  });
});
