import { inspect } from 'node:util';
import { expect } from 'chai';
import { internally } from '../../src/base/activity';
import { fixedValue, handlerOf, isProxy, newProxy, typeOf, unwrap } from '../../src/entries/intercept';
import { formatValue } from '../../src/errors/format';
import { errorOf } from '../support/checks';
import { AUDIT, accounts, expectMisuse, noting, tag, through } from './support';

describe('newProxy', () => {
  const { Account, Savings } = accounts();
  const over = <T extends object>(target: T, handler = through): T => newProxy(handler, { target });

  it('implements an interface', () => {
    const api: any = newProxy((call) => [call.self === api, call.kind, call.member, call.args]);
    expect(api.find(1, 2)).to.eql([true, 'call', 'find', [1, 2]]);
    expect(api[AUDIT]()).to.eql([true, 'call', AUDIT, []]);
    expect(api.find).to.equal(api.find).and.have.property('name', 'find');
    expectMisuse(() => newProxy(through).find(), 'no target with find', '{ target }');
  });

  it('can be awaited, printed and spread without a call of the handler', async () => {
    const seen: string[] = [];
    const api = newProxy<any>(noting(seen));
    expect((await api) === api).to.equal(true);
    expect([JSON.stringify(api), String(api), { ...api }, 'find' in api]).to.eql(['{}', '[object Object]', {}, false]);
    expect([inspect(api), internally(() => formatValue(api)), api.hasAttribute('is')]).to.eql([
      '[proxy of an interface]',
      '{}',
      undefined,
    ]);
    expect(seen).to.eql([]);
  });

  it('is an instance of its type, with its accessors, and runs none of its code', async () => {
    const account = newProxy((call) => `${call.kind} ${String(call.member)}`, { type: Savings });
    expect([account instanceof Account, account.constructor, 'deposit' in account]).to.eql([true, Savings, true]);
    expect([account.balance, account.deposit(1), account.deposit.length]).to.eql(['get balance', 'call deposit', 2]);
    class Store {
      async load() {}
    }
    expect(await newProxy(fixedValue(1), { type: Store }).load().then(String)).to.equal('1');
    expectMisuse(() => newProxy(through, { type: Account, target: {} as any }).label(), 'no target with label');
  });

  it('works over an object with #private fields, and shows the handler all but reads of plain fields', () => {
    const seen: string[] = [];
    const target = new Savings();
    const proxy: any = over(target, noting(seen));
    proxy.balance = 2;
    proxy.owner += '!';
    expect([proxy.addInterest(), proxy.balance, target.owner, proxy.absent]).to.eql([3, 3, 'Ann!', undefined]);
    Object.defineProperty(proxy, 'extra', { value: 1, enumerable: true });
    delete proxy.owner;
    expect([{ ...target }, Object.hasOwn(proxy, 'extra')]).to.eql([{ extra: 1 }, true]);
    expect(seen.join()).to.equal('set balance,set owner,call addInterest,get balance,define extra,delete owner');
  });

  it('works over a Map, a Date, an array and a promise', async () => {
    const map = over(new Map([['a', 1]]));
    expect(map.set('b', 2) === map).to.equal(true);
    expect([map.size, map.get('b'), [...map.keys()], new Map(map).size]).to.eql([2, 2, ['a', 'b'], 2]);
    expect([+over(new Date(5)), formatValue(over(new Date(0)))]).to.eql([5, '1970-01-01T00:00:00.000Z']);
    const list = over([1]);
    list.push(2);
    expect([Array.isArray(list), [...list], Object.keys(list)]).to.eql([true, [1, 2], ['0', '1']]);
    expect([await over(Promise.resolve(3)), inspect(map)]).to.eql([3, "Map(2) { 'a' => 1, 'b' => 2 }"]);
  });

  it('works over a frozen object', () => {
    const frozen: any = over(Object.freeze({ id: 1, name: () => 'real', Account }), tag('seen'));
    expect([frozen.id, frozen.name(), frozen.Account]).to.eql([1, 'seen(real)', Account]);
    expect([Object.keys(frozen), Object.entries(over(Object.freeze([7])))]).to.eql([
      ['id', 'name', 'Account'],
      [['0', 7]],
    ]);
    expect(() => Object.assign(frozen, { id: 2 })).to.throw(TypeError, 'read only');
  });

  it('works over a function and a class', () => {
    const seen: string[] = [];
    function greet(this: any, name: string) {
      return `${this.word} ${name}`;
    }
    expect(over(greet, noting(seen)).call({ word: 'Hi' }, 'Ann')).to.equal('Hi Ann');
    const Proxied = over(Account, noting(seen));
    class Heir extends Proxied {}
    expect([new Proxied() instanceof Proxied, new Heir() instanceof Heir, Proxied.name]).to.eql([
      true,
      true,
      'Account',
    ]);
    expect(seen).to.eql(['call greet', 'new constructor', 'new constructor']);
    function Point() {}
    expect(new (over({ Point }).Point as any)()).to.be.instanceOf(Point);
  });

  it("follows changes to the target's methods, and lets errors through as they are", () => {
    const error = new Error('real');
    const target = { run: () => 'first' };
    const proxy = over(target, tag('seen'));
    expect(proxy.run()).to.equal('seen(first)');
    target.run = () => {
      throw error;
    };
    expect(errorOf(proxy.run)).to.equal(error);
  });

  it('gives the JSON of its target, whatever the handler answers', () => {
    class Money {
      #cents = 5;
      toJSON() {
        return this.#cents;
      }
    }
    for (const target of [
      new Account(),
      new Money(),
      new Date(0),
      [1, { a: 2 }],
      Object.freeze({ a: [1] }),
      new Map(),
    ]) {
      expect(JSON.stringify([over(over(target, fixedValue(0)), fixedValue(0))])).to.equal(JSON.stringify([target]));
    }
  });

  it('nests, and unwraps through any depth', () => {
    const target = new Savings();
    const handler = tag('outer');
    const outer = over(over(over(target, tag('inner'))), handler);
    expect([outer.label(), outer.balance]).to.eql(['outer(inner(account))', 'outer(inner(0))']);
    expect([unwrap(outer), unwrap(target), handlerOf(outer)]).to.have.ordered.members([target, target, handler]);
    expect([outer, target, new Proxy({}, {}), null].map(isProxy)).to.eql([true, false, false, false]);
    const bare = newProxy<any>(fixedValue('bare'));
    expect([unwrap(over(bare)) === bare, over(bare, handler).any(), unwrap(5)]).to.eql([true, 'outer(bare)', 5]);
    const typed = over(newProxy(through, { type: Account }));
    expect([outer, target, typed, bare, over({})].map(typeOf)).to.eql([Savings, Savings, Account, undefined, Object]);
  });

  it('refuses bad arguments, and what would go round the handler', () => {
    expectMisuse(() => newProxy({} as any), 'newProxy() needs a function');
    expectMisuse(() => newProxy(through, new Account() as any), 'an object of options');
    expectMisuse(() => newProxy(through, { target: 5 as any }), '"target"');
    expectMisuse(() => newProxy(through, { type: () => {} }), 'a class');
    expectMisuse(() => handlerOf({}), 'a proxy made by newProxy()');
    expectMisuse(() => typeOf(null as any), 'an object');
    const target = {};
    expectMisuse(() => Object.freeze(over(target)), 'frozen', 'unwrap(proxy)');
    expectMisuse(() => Object.setPrototypeOf(over(target), null), 'prototype');
    expectMisuse(() => Object.defineProperty(over(target), 'a', { configurable: false }), 'not configurable');
    expect([Object.isExtensible(target), Reflect.ownKeys(target)]).to.eql([true, []]);
  });
});
