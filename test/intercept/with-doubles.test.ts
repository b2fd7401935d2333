import { expect } from 'chai';
import { expect as jestExpect } from 'expect';
import { fixedValue, intercept, isGetter, isMethod, named, newProxy } from '../../src/entries/intercept';
import * as doublecast from '../../src/index';
import { compilerNamed } from '../agent/support/compilers';
import { load, run, withAgent } from '../agent/support/load';
import { accounts, eachInAScope, expectMisuse, noting, tag, through } from './support';

const { any, mock, mockFn, never, restore, spy, times, VerificationError, verify, when } = doublecast;

describe('interception beside doubles', () => {
  eachInAScope();

  for (const first of ['spy', 'interception']) {
    for (const leaving of ['spy', 'interception']) {
      it(`stacks with a spy: the ${first} first on, the ${leaving} first off`, () => {
        const account = new (accounts().Account)();
        const before = Object.getOwnPropertyDescriptors(account);
        if (first === 'spy') spy(account);
        const handle = intercept(account, named('label').or(isGetter()), tag('seen'));
        spy(account);
        expect([account.label(), account.balance]).to.eql(['seen(account)', 'seen(0)']);
        verify(account).label();

        restore(leaving === 'spy' ? account : handle);
        expect(account.label()).to.equal(leaving === 'spy' ? 'seen(account)' : 'account');
        verify(account, times(leaving === 'spy' ? 1 : 2)).label();
        restore(account, handle);
        expect(Object.getOwnPropertyDescriptors(account)).to.eql(before);
      });
    }
  }

  it('of a class lies under the stubs of a spy', () => {
    const { Account } = accounts();
    const account = spy(new Account());
    intercept(Account, named('deposit'), fixedValue(-1));
    when(() => account.deposit(5)).thenReturn(500);
    expect([account.deposit(5), account.deposit(6)]).to.eql([500, -1]);
    verify(account, times(2)).deposit(any());
  });

  const layers = {
    'a spy': (Account: any, handler: any) => {
      const account = spy(new Account());
      intercept(account, isMethod(), handler);
      return [account, account];
    },
    'a mock': (Account: any, handler: any) => {
      const account = mock<any>(Account);
      intercept(account, isMethod(), handler);
      return [account, account];
    },
    'a mock, in a proxy': (Account: any, handler: any) => {
      const target = mock<any>(Account);
      return [newProxy(handler, { target }), target];
    },
  };
  for (const [name, make] of Object.entries(layers)) {
    it(`over ${name} sees stubbed calls, but not those that set up or verify`, () => {
      const seen: string[] = [];
      const [account, double] = make(accounts().Account, noting(seen));
      when(account.deposit(any())).thenReturn(7);
      when(() => account.label()).thenReturn('stub');
      expect([account.deposit(1), account.label()]).to.eql([7, 'stub']);
      verify(double).deposit(1);
      doublecast.verifyCalled(account.label);
      doublecast.verifyAllInOrder(() => [account.deposit(1), account.label()]);
      jestExpect(account.deposit).toHaveBeenCalledWith(1);
      expect(() => doublecast.verifyCalled(account.label, never())).to.throw(VerificationError);
      expect(seen).to.eql(['call deposit', 'call label']);
    });
  }

  it('of a mock runs no real code, whichever layer comes off first', () => {
    const account = mock(accounts().Account);
    const handles = [intercept(account, isMethod(), tag('a')), intercept(account, isMethod(), tag('b'))];
    const labels = [account.label(), ...handles.map((handle) => handle.restore() ?? account.label())];
    expect(labels).to.eql(['b(a(undefined))', 'b(undefined)', undefined]);
    verify(account, times(3)).label();
    expectMisuse(() => intercept(account, isGetter(), through), 'get balance', 'accessor of a mock');
  });

  it('of a plain object still gives the arguments of a described call', () => {
    const account = new (accounts().Account)();
    intercept(account, isGetter(), fixedValue(3));
    const send = mockFn<(amount: number) => string>();
    when(() => send(account.balance)).thenReturn('three');
    expect([send(3), send(0)]).to.eql(['three', undefined]);
  });

  it('leaves a method async to a mock, also where the compiler has lowered it', async () => {
    const { Store } = run(compilerNamed('tsc ES5').compile('export class Store { async load() { return 1; } }').code);
    intercept(Store, isMethod(), through);
    expect(await mock<any>(Store).load().then(String)).to.equal('undefined');
  });

  it('is refused on a proxy, as a spy is, and leaves the target alone', () => {
    const { Account } = accounts();
    const target = new Account();
    for (const proxy of [newProxy(through, { target }), newProxy(through, { type: Account })]) {
      expectMisuse(() => intercept(proxy, named('label'), through), 'cannot be spied on or intercepted', 'unwrap');
      expectMisuse(() => spy(proxy), 'cannot be spied on or intercepted');
    }
    expect(Reflect.ownKeys(target)).to.eql(['owner']);
  });

  it('is undone by restoreAll', () => {
    const { Account } = accounts();
    intercept(Account, named('label'), tag('seen'));
    doublecast.restoreAll();
    expect(new Account().label()).to.equal('account');
  });

  describe('under the agent', () => {
    withAgent(__filename);

    it('proceeds to the double of a function that is mocked by reference', () => {
      const { mail, notify } = load(
        "const mail = { send: () => 'real' }; Object.assign(exports, { mail, notify: () => mail.send() });",
      );
      const { send } = mail;
      doublecast.mockStatic(send, { answer: () => 'mocked' });
      intercept(mail, named('send'), tag('seen'));
      expect(notify()).to.equal('seen(mocked)');
    });
  });
});
