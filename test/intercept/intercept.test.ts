import { promisify } from 'node:util';
import { expect } from 'chai';
import { isAsync } from '../../src/base/reflection';
import { fixedValue, intercept, isGetter, isMethod, isSetter, isStatic, named } from '../../src/entries/intercept';
import { errorOf } from '../support/checks';
import { AUDIT, accounts, eachInAScope, expectMisuse, noting, tag, through } from './support';

describe('intercept', () => {
  eachInAScope();

  it('serves instances old and new, and tells the interceptor about the call', () => {
    const { Account } = accounts();
    const old = new Account();
    const calls: any[] = [];
    intercept(Account, named('deposit'), ({ self, member, kind, args, proceed }) => {
      calls.push([self === old, member, kind, args]);
      return proceed() * 10;
    });
    expect([old.deposit(1), new Account().deposit(2, 'gift')]).to.eql([10, 20]);
    expect(calls).to.eql([
      [true, 'deposit', 'call', [1]],
      [false, 'deposit', 'call', [2, 'gift']],
    ]);
  });

  it('passes on any number of arguments: the same, others, or none', () => {
    const echo = { list: (...args: unknown[]) => args };
    let interceptor = through;
    intercept(echo, named('list'), (call) => interceptor(call), through);
    for (let count = 0; count < 7; count++) {
      const args = Array.from({ length: count }, (_, index) => index);
      expect(echo.list(...args)).to.eql(args);
    }
    interceptor = (call) => call.proceed('other');
    expect(echo.list(1, 2)).to.eql(['other']);
    interceptor = (call) => Object.assign(call, { args: [] }).proceed();
    expect(echo.list(1, 2)).to.eql([]);
  });

  it('runs the first interceptor outermost, and lets it retry with unspoilt arguments', () => {
    const { Account } = accounts();
    intercept(Account, named('label'), tag('a'), tag('b'), tag('c'));
    expect(new Account().label()).to.equal('a(b(c(account)))');
    const doubling = (call: any) => {
      call.args[0] *= 2;
      return call.proceed();
    };
    intercept(Account, named('deposit'), (call) => call.proceed() && call.proceed(), doubling);
    expect(new Account().deposit(1)).to.equal(4);
  });

  it('intercepts an inherited or overridden method once for each call', () => {
    const { Savings, Checking } = accounts();
    const seen: string[] = [];
    intercept(Savings, isMethod(), noting(seen));
    intercept(Checking, isMethod(), noting(seen));
    new Savings().addInterest();
    expect(new Checking().label()).to.equal('checking account');
    expect(seen).to.eql(['call addInterest', 'call deposit', 'call label']);
  });

  it('leaves the parent and siblings of a subclass alone, and other instances of an object', () => {
    const { Account, Savings, Checking } = accounts();
    const one = new Checking();
    intercept(Savings, named('label').or(named('bank')), tag('savings'));
    intercept(one, named('label'), tag('one'));
    const labels = [new Savings(), new Account(), new Checking(), one].map((account) => account.label());
    expect(labels).to.eql(['savings(account)', 'account', 'checking account', 'one(checking account)']);
    expect([Savings.bank, Account.bank, Checking.bank]).to.eql(['savings(First)', 'First', 'First']);
    expect(Object.keys(one)).to.eql(['owner']);
  });

  it('follows later changes to the parent, and a change of parent', () => {
    const { Account, Savings, Checking } = accounts();
    const savings = new Savings();
    intercept(savings, named('label'), tag('own'));
    expect(savings.label()).to.equal('own(account)');
    intercept(Account, named('label'), tag('parent'));
    expect(savings.label()).to.equal('own(parent(account))');
    expect(Object.setPrototypeOf(savings, Checking.prototype).label()).to.equal('own(checking parent(account))');
  });

  it('reaches statics, accessors and symbol keys', () => {
    const { Account, Savings } = accounts();
    const seen: string[] = [];
    intercept(Account, isStatic().or(named('balance')).or(named(AUDIT)), noting(seen));
    const account = Savings.open();
    account.balance = 5;
    expect([account instanceof Savings, account.balance, account[AUDIT]()]).to.eql([true, 5, 'audited']);
    expect(seen).to.eql(['call open', 'set balance', 'get balance', 'call Symbol(audit)']);
  });

  it('serves every instance with one interception of all setters, each with its own state', () => {
    const { Savings } = accounts();
    const [first, second, third] = [new Savings(), new Savings(), new Savings()];
    const dirty = new Set();
    intercept(Savings, isSetter(), (call) => dirty.add(call.self) && call.proceed());
    first.balance = 1;
    second.balance = 2;
    expect([first, second, third].map((one) => [one.balance, dirty.has(one)])).to.eql([
      [1, true],
      [2, true],
      [0, false],
    ]);
  });

  it('gives a read-only accessor no setter', () => {
    const { Account } = accounts();
    intercept(Account, isGetter(), fixedValue('x'));
    expect([Account.bank, Reflect.set(Account, 'bank', 'y')]).to.eql(['x', false]);
  });

  it('keeps an async method async, whatever the interceptor returns or throws', async () => {
    const store = { load: async (id: number) => id };
    const error = new Error('down');
    intercept(store, named('load'), (call) => {
      if (call.args[0] === 0) throw error;
      return call.args[0] === 1 ? ('plain' as any) : call.proceed();
    });
    expect(await store.load(0).catch((reason) => reason)).to.equal(error);
    expect(await store.load(1).then((value) => value)).to.equal('plain');
    expect([await store.load(2), isAsync(store.load)]).to.eql([2, true]);
  });

  it('works on generators, async ones too', async () => {
    class Pages {
      *[Symbol.iterator]() {
        yield* [1, 2];
      }
      async *stream() {
        yield 3;
      }
    }
    intercept(Pages, named(Symbol.iterator), function* (call) {
      for (const page of call.proceed()) yield page * 10;
    });
    intercept(Pages, named('stream'), through);
    expect([...new Pages(), (await new Pages().stream().next()).value]).to.eql([10, 20, 3]);
  });

  it('lets an error through as the same object, untouched', async () => {
    const error = new Error('real');
    const { stack } = error;
    const fail = () => {
      throw error;
    };
    const device = Object.defineProperty({ fail, later: async () => fail() } as any, 'level', {
      get: fail,
      set: fail,
      configurable: true,
    });
    intercept(device, named(/./), through, through);
    for (const use of [() => device.fail(), () => device.level, () => Reflect.set(device, 'level', 1)]) {
      expect(errorOf(use)).to.equal(error);
    }
    expect(await device.later().catch((reason: unknown) => reason)).to.equal(error);
    expect(error.stack).to.equal(stack);
  });

  it('keeps names, lengths and properties', () => {
    const { Account } = accounts();
    const { deposit } = Account.prototype;
    Object.assign(deposit, { route: '/deposit' });
    intercept(Account, named(/./), through);
    const { get, set } = Object.getOwnPropertyDescriptor(Account.prototype, 'balance') as any;
    const shapes = [Account.prototype.deposit, get, set].map(({ name, length }) => `${name}/${length}`);
    expect(shapes).to.eql(['deposit/2', 'get balance/0', 'set balance/1']);
    expect(Account.prototype.deposit).to.have.property('route', '/deposit').and.not.equal(deposit);
  });

  it('is not bypassed by a promisified form', async () => {
    const run = Object.assign(() => 'callback', { [promisify.custom]: async () => 'promise' });
    const shell = { run };
    intercept(shell, named('run'), async (call: any) => `seen ${await call.proceed()}`);
    expect(await promisify(shell.run)()).to.equal('seen promise');
  });

  it('leaves classes in properties alone, and functions fit for `new`', () => {
    function Point(this: any, x: number) {
      this.x = x;
    }
    class Shape {}
    const library = { Point: Point as any, Shape };
    intercept(library, isMethod(), fixedValue('called'));
    expect([library.Shape, library.Point(1)]).to.eql([Shape, 'called']);
    expect(new library.Point(1)).to.be.instanceOf(Point).and.include({ x: 1 });
  });

  it('refuses bad arguments, at the line of the user', () => {
    const { Account } = accounts();
    const loosely = intercept as any;
    expectMisuse(() => loosely(undefined, isMethod(), through), 'a class or an object');
    expectMisuse(() => loosely(Account, 'deposit', through), 'needs a selector', "named('save')");
    expectMisuse(() => loosely(Account, isMethod, through), 'needs a selector');
    expectMisuse(() => loosely(Account, isMethod()), 'needs a function', 'intercept.test.ts');
    expectMisuse(() => loosely(Account, isMethod(), through, 5), 'but got 5');
    expectMisuse(() => loosely({ [Symbol.toStringTag]: 'Module' }, isMethod(), through), 'namespace', 'spyStatic');
  });

  it('changes nothing if one selected member cannot be replaced', () => {
    const target = Object.defineProperty({ loose() {} }, 'fixed', { value() {} });
    const before = Object.getOwnPropertyDescriptors(target);
    expectMisuse(() => intercept(target, isMethod(), through), 'fixed() of the object', 'newProxy');
    expect(Object.getOwnPropertyDescriptors(target)).to.eql(before);
    expectMisuse(
      () => intercept(Object.freeze(new (accounts().Account)()), isSetter(), through),
      'set balance of Account',
    );
  });
});
