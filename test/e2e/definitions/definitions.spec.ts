import { deepStrictEqual, strictEqual } from 'node:assert';
import { exec } from 'node:child_process';
import {
  any,
  mock,
  mockConstruction,
  mockStatic,
  scope,
  spyConstruction,
  spyStatic,
  stubConstructor,
  times,
  verify,
  verifyNew,
  when,
  whenCalled,
} from 'doublecast';
import { admin, bus, fetchUser, Pool, pool, queries, ran, run, send, Users } from './office';

// It stands for a container in a dependency, since the agent does not see this text.
const create = new Function('Class', 'return new Class(1)');

function check(title: string, expected: string[], test: () => unknown): void {
  it(title, () =>
    scope(async () => {
      ran.length = 0;
      await test();
      deepStrictEqual(ran, expected);
    }),
  );
}

check('diverts the listeners of an emitter', ['guest'], () => {
  mockStatic(send);
  mockStatic(fetchUser);
  mockStatic(admin);
  bus.emit('send', 'a');
  bus.emit('user', 7);
  bus.emit('role');
  verify(send)('a');
  verify(fetchUser)(7);
  verify(admin, times(1))();
});

check('runs a spied listener once', ['default', 'send', 'fetchUser'], () => {
  spyStatic(send);
  spyStatic(fetchUser);
  bus.emit('send', 'a');
  bus.emit('user', 7);
  verify(send, times(1))('a');
  verify(fetchUser, times(1))(7);
});

check('reaches an earlier promisify', [], async () => {
  mockStatic(exec);
  whenCalled(exec).thenCallback(null, 'out', '');
  strictEqual((await run('echo real')).stdout, 'out');
});

check("mocks a container's new", [], () => {
  const pools = mockConstruction(Pool, { subclasses: true });
  strictEqual(create(Pool), pools.instances[0]);
  strictEqual(create(Users), pools.instances[1]);
});

check("spies on a container's new", ['field', 'Pool 1', 'query'], () => {
  const pools = spyConstruction(Pool);
  create(Pool).query('a');
  verify(pools.instances[0]).query('a');
});

check('stubs a base constructor', ['query'], () => {
  stubConstructor(Pool);
  strictEqual(new Users().all(), 'users');
  strictEqual(new Pool(3).isOpen, undefined);
  verifyNew(Pool)(2);
  verifyNew(Pool)(3);
});

check('mocks an instance from before', [], () => {
  const pools = mockConstruction(Pool, { existing: true });
  when(pools.anyInstance.query(any())).thenReturn('mocked');
  queries.emit('ping');
  queries.emit('query', 'a');
  strictEqual(pool.query('b'), 'mocked');
  verify(pools.instances[0], times(2)).query(any());
  verify(pool).ping();
});

check('reads a literal field as undefined', [], () => {
  const users = mock(Users);
  strictEqual(users.isOpen, undefined);
  strictEqual(users.table, undefined);
});
