import assert from 'node:assert/strict';
import { fixedValue, intercept, named } from 'doublecast/intercept';
import { Account } from '../src/account';

it('fixes a fee that depends on the day of the week', () => {
  intercept(Account, named('#fee'), fixedValue(7));

  const account = new Account();
  account.deposit(100);
  account.withdraw(10);

  assert.equal(account.balance, 83);
});
