import assert from 'node:assert/strict';
import { annotate, intercept, isAnnotatedWith } from 'doublecast/intercept';
import { Account, Traced } from '../src/account';

it('traces the methods that are annotated', () => {
  const trace: string[] = [];
  annotate(Account, 'canAfford', Traced, 'check');
  intercept(Account, isAnnotatedWith(Traced), (call) => {
    const label = call.annotation(Traced);
    trace.push(`${label === true ? String(call.member) : label}(${call.args})`);
    return call.proceed();
  });

  const account = new Account();
  account.setLimit(50);
  account.deposit(20);
  account.withdraw(5);

  assert.deepEqual(trace, ['deposit(20)', 'payment(5)', 'check(5)']);
});
