import { expect } from 'chai';
import {
  fixedValue,
  intercept,
  isDeclaredBy,
  isGetter,
  isMethod,
  isSetter,
  isStatic,
  named,
  type Selector,
  takesArguments,
} from '../../src/entries/intercept';
import { objectContaining } from '../../src/matchers/contents';
import { anyNumber, anyString, eq } from '../../src/matchers/values';
import { anyArgs } from '../../src/matchers/varargs';
import { AUDIT, accounts, eachInAScope, expectMisuse, noting, through } from './support';

describe('selectors', () => {
  eachInAScope();
  let classes: ReturnType<typeof accounts>;
  beforeEach(() => {
    classes = accounts();
  });

  function selectedBy(selector: Selector): string {
    const seen: string[] = [];
    using _handle = intercept(classes.Checking, selector, noting(seen));
    const account = classes.Checking.open();
    account.balance += classes.Checking.bank.length;
    account.deposit(1);
    account.label();
    account[AUDIT]();
    return seen.join(', ');
  }

  it('choose by name, kind and place', () => {
    expect(selectedBy(named('balance'))).to.equal('get balance, set balance');
    expect(selectedBy(named(/ba/g))).to.equal('get balance, get bank, set balance');
    expect(selectedBy(isMethod())).to.equal('call open, call deposit, call label, call Symbol(audit)');
    expect(selectedBy(isGetter())).to.equal('get balance, get bank');
    expect(selectedBy(isSetter())).to.equal('set balance');
    expect(selectedBy(isStatic())).to.equal('call open, get bank');
  });

  it('know where a member was declared, whatever has been intercepted since', () => {
    intercept(classes.Checking, named(/./), through);
    expect(selectedBy(isDeclaredBy(classes.Checking))).to.equal('call label');
    expect(selectedBy(isDeclaredBy(classes.Account).and(isMethod()))).to.equal(
      'call open, call deposit, call Symbol(audit)',
    );
  });

  it('combine, and leave their parts unchanged', () => {
    const getters = isGetter();
    expect(selectedBy(getters.and(isStatic().negate()))).to.equal('get balance');
    expect(selectedBy(getters.or(named('label')))).to.equal('get balance, get bank, call label');
    expect(selectedBy(getters.or(isMethod()).negate())).to.equal('set balance');
    expect(selectedBy(getters.and(named('absent').negate()))).to.equal('get balance, get bank');
    expect(selectedBy(takesArguments(1))).to.equal('set balance, call deposit');
  });

  it('tell calls apart by what is passed', () => {
    const calls = [[], [5], ['a'], [5, 'a'], [{ id: 1, more: 2 }], [5, undefined]];
    const taken = (selector: Selector) => {
      const target = { send: (..._args: unknown[]) => false };
      intercept(target, selector, fixedValue(true));
      return calls.flatMap((args, index) => (target.send(...args) ? index : []));
    };
    expect(taken(takesArguments(0))).to.eql([0]);
    expect(taken(takesArguments())).to.eql([0]);
    expect(taken(takesArguments(2))).to.eql([3, 5]);
    expect(taken(takesArguments(eq(5)))).to.eql([1, 5]);
    expect(taken(takesArguments(5, 'a'))).to.eql([3]);
    expect(taken(takesArguments(objectContaining({ id: 1 })))).to.eql([4]);
    expect(taken(takesArguments(anyNumber(), ...anyArgs()))).to.eql([1, 3, 5]);
    expect(taken(takesArguments(1).and(takesArguments(anyString()).negate()))).to.eql([1, 4]);
    expect(taken(takesArguments(0).or(takesArguments(2)).and(named('send')))).to.eql([0, 3, 5]);
  });

  it('that match nothing are an error that lists the members', () => {
    expectMisuse(
      () => intercept(classes.Savings, isSetter().and(isStatic()), through),
      'isSetter().and(isStatic()) matches no member of Savings.',
      '  addInterest()\n  get balance\n  set balance\n  deposit()\n  label()\n  [audit]()\n  static open()\n  static get bank\n',
      'intercept the instance',
    );
    expectMisuse(() => intercept(classes.Account, isGetter().and(takesArguments(2)), through), 'takesArguments(2)');
    expectMisuse(() => intercept({ size: 1 }, isSetter(), through), 'no methods or accessors', 'plain field');
  });

  it('do not let a misspelt name hide in `or`, but let an expression match nothing there', () => {
    expectMisuse(() => selectedBy(named('label').or(named('depsoit'))), '"depsoit" matches no method', 'deposit()');
    expect(selectedBy(isSetter().or(named(/^set/)))).to.equal('set balance');
  });

  it('refuse bad arguments', () => {
    expectMisuse(() => named(5 as any), 'a string, a symbol or a regular expression');
    expectMisuse(() => takesArguments(-1), 'a whole number', 'eq(-1)');
    expectMisuse(() => isDeclaredBy({} as any), 'isDeclaredBy(Account)');
    expectMisuse(() => isMethod().and('save' as any), '.and() needs a selector');
    expect(String(named(/a/).or(isMethod()).negate())).to.equal('named(/a/).or(isMethod()).negate()');
  });
});
