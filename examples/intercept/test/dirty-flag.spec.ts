import assert from 'node:assert/strict';
import { intercept, isSetter, named } from 'doublecast/intercept';
import { Account } from '../src/account';

it('marks an account dirty when any setter runs', () => {
  const [renamed, limited, untouched] = [new Account(), new Account(), new Account()];
  intercept(Account, isSetter().or(named(/^set/)), (call) => {
    call.proceed();
    call.self.dirty = true;
  });

  renamed.owner = 'Ann';
  limited.setLimit(100);
  untouched.canAfford(1);

  assert.deepEqual([renamed.dirty, limited.dirty, untouched.dirty], [true, true, false]);
  assert.deepEqual([renamed.owner, limited.owner], ['Ann', '']);
});
