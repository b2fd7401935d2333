import { deepStrictEqual, strictEqual, throws } from 'node:assert';
import { internals, loadFresh, mockStatic, replace, scope, verify, when } from 'doublecast';
import * as barrel from './barrel';
import { seen } from './checkout';
import * as limits from './limits';

const pause = (): Promise<void> => new Promise((done) => setTimeout(done, 1));

it('reaches an exported const for its module and its importers', () => {
  scope(() => {
    replace(limits, 'LIMIT', 1);
    strictEqual(seen(), '1 1 up to 1');
    strictEqual(barrel.LIMIT, 1);
  });
  strictEqual(seen(), '5 5 up to 5');
  strictEqual(barrel.LIMIT, 5);
});

it('reaches it through internals, and through a module that passes it on', () => {
  const first = replace(internals(limits), 'LIMIT', 2);
  strictEqual(seen(), '2 2 up to 2');
  replace(barrel, 'LIMIT', 3);
  first.restore();
  strictEqual(seen(), '3 3 up to 3');
});

it('reaches an exported function', () => {
  replace(limits, 'describeLimit', () => 'none');
  strictEqual(seen(), '5 5 none');
  strictEqual(limits.report().slice(0, 4), 'none');
});

it('reaches what is not exported, and gives it back', () => {
  scope(() => {
    const inside = internals(limits);
    replace(inside, 'RATE', 2);
    replace(inside, 'calls', 10);
    replace(inside, 'Ledger', Object);
    strictEqual(limits.price(10), 25);
    strictEqual(inside.calls, 11);
    strictEqual(limits.report(), 'up to 5, 11 calls, undefined');
  });
  strictEqual(internals(limits).RATE, 0.5);
  strictEqual(internals('./limits').calls < 10, true);
});

it('mocks a function that is not exported', () => {
  const { fee } = internals(limits);
  mockStatic(fee);
  when(fee(10)).thenReturn(100);
  strictEqual(limits.price(10), 105);
  verify(fee)(10);
});

it('lists the names that were written', () => {
  const names = ['LIMIT', 'Ledger', 'RATE', 'calls', 'describeLimit', 'fee', 'price', 'report', 'settings'];
  deepStrictEqual(Object.keys(internals(limits)), names);
  throws(() => internals(limits).fees, /no top-level function, class or variable "fees". It has: LIMIT, Ledger, RATE/);
});

it('tells the copies of a module apart', async () => {
  const first = await loadFresh(() => import('./limits'));
  const second = await loadFresh(() => import('./limits'));
  replace(first, 'LIMIT', 1);
  replace(internals(second), 'LIMIT', 2);
  strictEqual([first, second, limits].map((copy) => copy.describeLimit()).join(), 'up to 1,up to 2,up to 5');
});

it('gives the real value to a module that loaded meanwhile', async () => {
  const handle = replace(limits, 'LIMIT', 1);
  const late = await loadFresh(() => import('./late'));
  strictEqual(late.limit(), 1);
  handle.restore();
  strictEqual(late.limit(), 5);
});

it('gives each of two concurrent scopes its own value', async () => {
  const watch = (limit?: number) =>
    scope(async () => {
      const begunEarlier = pause().then(seen);
      if (limit) replace(limits, 'LIMIT', limit);
      if (limit) replace(limits.settings, 'retries', limit);
      const first = await begunEarlier;
      await Promise.resolve();
      return `${first}, ${seen()}, ${limits.settings.retries}`;
    });
  deepStrictEqual(await Promise.all([watch(), watch(1), watch(2)]), [
    '5 5 up to 5, 5 5 up to 5, 3',
    '1 1 up to 1, 1 1 up to 1, 1',
    '2 2 up to 2, 2 2 up to 2, 2',
  ]);
});

it('replaces the environment, the process and globals', () => {
  const before = [process.platform, process.argv, process.env.PATH];
  scope(() => {
    replace(process.env, 'PATH', undefined);
    replace(process.env, 'ONLY_IN_A_TEST', 'yes');
    replace(process, 'platform', 'aix');
    replace(process, 'argv', ['node', 'cli']);
    replace(globalThis, 'onlyInATest', 7);
    strictEqual(`${'PATH' in process.env} ${process.env.ONLY_IN_A_TEST}`, 'false yes');
    strictEqual(`${process.platform} ${process.argv} ${Reflect.get(globalThis, 'onlyInATest')}`, 'aix node,cli 7');
  });
  deepStrictEqual([process.platform, process.argv, process.env.PATH], before);
  strictEqual('ONLY_IN_A_TEST' in process.env || 'onlyInATest' in globalThis, false);
});
