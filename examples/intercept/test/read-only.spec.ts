import assert from 'node:assert/strict';
import { newProxy } from 'doublecast/intercept';
import { Account } from '../src/account';

function readOnly<T extends object>(target: T, ...queries: (keyof T)[]): T {
  return newProxy<T>(
    (call) => {
      if (call.kind === 'get' || (call.kind === 'call' && queries.includes(call.member))) return call.proceed();
      throw new TypeError(`Read-only: cannot ${call.kind} ${String(call.member)}`);
    },
    { target },
  );
}

it('shows an account, and lets nothing change it', () => {
  const account = new Account();
  const view = readOnly(account, 'canAfford');
  account.deposit(10);

  assert.throws(() => view.withdraw(1), /cannot call withdraw/);
  assert.throws(() => Object.assign(view, { dirty: true }), /cannot set dirty/);
  assert.deepEqual([view.balance, view.canAfford(10), view.dirty], [10, true, false]);
});
