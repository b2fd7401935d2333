import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { intercept, isGetter, isMethod, isSetter, named, newProxy, takesArguments } from '../../src/entries/intercept';
import { scope } from '../../src/scope/lifecycle';
import { errorOf } from '../support/checks';
import { accounts, tag, through } from './support';

describe('interceptions', () => {
  it('stack, and come off in any order, down to the exact descriptors', () => {
    const layers = fc.array(fc.tuple(fc.nat(2), fc.nat(2), fc.nat()), { minLength: 1, maxLength: 7 });
    const property = fc.property(layers, (plans) => {
      const { Account, Savings } = accounts();
      const savings = new Savings();
      const descriptors = () =>
        [Account.prototype, Savings.prototype, savings].map((holder) => Object.getOwnPropertyDescriptors(holder));
      const original = descriptors();
      let seen: number[] = [];
      const live = plans.map(([depth, use, turn], id) => {
        const selector = [named('label'), isGetter(), isSetter()][use];
        const handle = intercept(
          [Account, Savings, savings][depth],
          selector,
          (call) => seen.push(id) && call.proceed(),
        );
        return { id, depth, use, turn, handle };
      });
      for (const leaving of [...live].sort((one, other) => one.turn - other.turn)) {
        seen = [];
        savings.label();
        savings.balance += 1;
        const expected = [...live].sort((a, b) => a.use - b.use || b.depth - a.depth || b.id - a.id);
        expect(seen).to.eql(expected.map(({ id }) => id));
        leaving.handle.restore();
        live.splice(live.indexOf(leaving), 1);
      }
      expect([descriptors(), savings.balance]).to.eql([original, plans.length]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('stand down in references that outlive them, and can be restored twice', () => {
    const account = new (accounts().Account)();
    const first = intercept(account, named('label'), tag('a'));
    const bound = account.label.bind(account);
    first.restore();
    using _second = intercept(account, named('label'), tag('b'));
    first.restore();
    expect([bound(), account.label()]).to.eql(['account', 'b(account)']);
  });

  it('end with their scope, also when it throws, and with `using`', () => {
    const { Account } = accounts();
    const { label } = Account.prototype;
    const failing = () => {
      intercept(Account, named('label'), tag('scoped'));
      throw new Error(new Account().label());
    };
    expect(() => scope(failing)).to.throw('scoped(account)');
    {
      using _handle = intercept(Account, named('label'), tag('used'));
      expect(scope(() => new Account().label())).to.equal('used(account)');
    }
    expect(Account.prototype.label).to.equal(label);
  });

  it('are not seen by a concurrent test', async () => {
    const { Account } = accounts();
    const test = (name?: string) =>
      scope(async () => {
        if (name) intercept(Account, named('label'), tag(name));
        await setImmediate();
        const label = new Account().label();
        await setImmediate();
        return label;
      });
    const labels = await scope(() => {
      intercept(Account, named('label'), tag('suite'));
      return Promise.all([test('a'), test(), test('b')]);
    });
    expect(labels).to.eql(['a(suite(account))', 'suite(account)', 'b(suite(account))']);
  });

  it('are not seen by what an abandoned test left running', async () => {
    const { Account } = accounts();
    let leftover: unknown;
    const forgetToAwait = () => {
      leftover = scope(async () => {
        await setImmediate();
        return new Account().label();
      });
    };
    expect(() => scope(forgetToAwait)).to.throw('await');

    const labels = await scope(async () => {
      intercept(Account, named('label'), tag('next'));
      return [await leftover, new Account().label()];
    });

    expect(labels).to.eql(['account', 'next(account)']);
  });

  it('stand aside for the library while the built-ins that it uses are intercepted', async () => {
    const { Account } = accounts();
    const used: unknown[] = [];
    let watching = false;
    const work = () => {
      for (const builtIn of [Array, Map, Set, WeakMap, Object, Reflect, String, RegExp, AsyncLocalStorage]) {
        intercept(builtIn, isMethod(), (call) => {
          if (watching) used[used.length] = call.member;
          return call.proceed();
        });
      }
      watching = true;
      const handle = intercept(Account, named('deposit').and(takesArguments(1, { a: 1 })), through, () => 7);
      const results = [
        newProxy(through, { target: new Account() }).deposit(1, { a: 1 }),
        errorOf(() => intercept(Account, named(/none/), through)).code,
      ];
      handle.restore();
      [1].includes(1);
      watching = false;
      return results;
    };
    // Beside another scope, each call has to look its own up.
    const other = scope(() => setImmediate());
    expect(scope(work)).to.eql([7, 'ERR_DOUBLECAST_MISUSE']);
    expect(used).to.eql(['includes']);
    await other;
  });
});
