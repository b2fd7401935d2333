import { setImmediate } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import * as toolkit from '../../src/entries/intercept';
import { errorOf } from '../support/checks';
import { accounts, eachInAScope, expectMisuse } from './support';

const { delegateTo, fixedValue, intercept, isMethod, named, newProxy } = toolkit;

describe('ready interceptors', () => {
  eachInAScope();
  const error = new Error('no');
  const fail = () => {
    throw error;
  };

  it('fixedValue answers without the real member', () => {
    const account = new (accounts().Account)();
    intercept(account, named('deposit'), fixedValue(99));
    expect([account.deposit(1), account.balance]).to.eql([99, 0]);
  });

  it('delegateTo hands methods and accessors to another object or class', () => {
    const { Account } = accounts();
    const [account, other] = [new Account(), new Account()];
    const handle = intercept(account, named(/./), delegateTo(other));
    account.balance = 5;
    expect([account.deposit(1), account.balance]).to.eql([6, 6]);
    handle.restore();
    expect([account.balance, other.balance]).to.eql([0, 6]);
    class Statics {
      static label = () => 'static';
    }
    intercept(account, named('label'), delegateTo(Statics));
    expect(account.label()).to.equal('static');
  });

  it('delegateTo calls a function with the same receiver', () => {
    const { Account } = accounts();
    const fake = function (this: { owner: string }, amount: number) {
      return this.owner.length + amount;
    };
    intercept(Account, named('deposit'), delegateTo(fake));
    expect(new Account().deposit(1)).to.equal(4);
  });

  it('delegateTo says what the delegate lacks', () => {
    const { Account } = accounts();
    intercept(Account, named(/./), delegateTo({}));
    expectMisuse(() => new Account().label(), 'cannot hand on label');
    expectMisuse(() => new Account().balance, 'cannot hand on balance');
    expectMisuse(() => new (newProxy(delegateTo({}), { target: Account }))(), 'cannot hand on constructor');
    expect(new (newProxy(delegateTo(Map), { target: Account }))()).to.be.instanceOf(Map);
  });

  it('before runs first, and can stop the call', () => {
    const account = new (accounts().Account)();
    const balances: number[] = [];
    const check = toolkit.before(({ args }) => (args[0] === 0 ? fail() : balances.push(account.balance)));
    intercept(account, named('deposit'), check);
    expect([account.deposit(2), errorOf(() => account.deposit(0)), balances]).to.eql([2, error, [0]]);
  });

  it('after runs on success only, and keeps the result', async () => {
    const seen: unknown[] = [];
    const target = { one: () => 1, fail, reject: () => Promise.reject(error) };
    const note = toolkit.after((call, result) => seen.push([call.member, result]));
    intercept(target, isMethod(), note);
    expect([target.one(), errorOf(target.fail), await target.reject().catch((reason) => reason)]).to.eql([
      1,
      error,
      error,
    ]);
    expect(seen).to.eql([['one', 1]]);
  });

  it('after waits for a promise of any realm, and for its own action', async () => {
    const seen: unknown[] = [];
    const target = { load: () => runInNewContext('Promise.resolve(2)') };
    const slowly = toolkit.after(async (_call, result) => seen.push(await setImmediate(result)));
    intercept(target, named('load'), slowly);
    expect([await target.load(), seen]).to.eql([2, [2]]);
  });

  it('after does not set off a query builder', () => {
    const builder = { then: fail };
    const seen: unknown[] = [];
    const db = { select: () => builder };
    const note = toolkit.after((_call, result) => seen.push(result));
    intercept(db, named('select'), note);
    expect([db.select(), ...seen]).to.have.ordered.members([builder, builder]);
  });

  it('refuse bad arguments', () => {
    expectMisuse(() => toolkit.before('title' as any), 'before() needs a function');
    expectMisuse(() => toolkit.after(undefined as any), 'after() needs a function');
    expectMisuse(() => delegateTo(null as any), 'an object or a function');
  });
});
