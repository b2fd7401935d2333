import { expect } from 'chai';
import * as toolkit from '../../src/entries/intercept';
import { scope } from '../../src/scope/lifecycle';
import { compilerNamed, compilers } from '../agent/support/compilers';
import { run } from '../agent/support/load';
import { accounts, eachInAScope, expectMisuse, through } from './support';

const { annotate, annotation, intercept, isAnnotatedWith, isMethod, named, newProxy } = toolkit;

const SOURCE = `import { Traced, Retry, wrapped } from 'marks';
export class Client {
  @Traced get() {}
  @Retry(3) @Traced() put() {}
  @wrapped @Retry(0) post() {}
  plain() {}
  static get() {}
  @Retry(1) static connect() {}
  @Traced get status() { return 200; }
}
export class Heir extends Client { put() {} }
export class Sibling extends Client { @Retry(9) plain() {} }`;

function wrapped(first: any, _second: unknown, descriptor?: PropertyDescriptor) {
  const method = descriptor?.value ?? first;
  const value = function (this: unknown) {
    return method.call(this);
  };
  return descriptor ? { ...descriptor, value } : value;
}

describe('annotations', () => {
  eachInAScope();
  const Traced = annotation('Traced');
  const Retry = annotation<number>('Retry');
  const marks = { marks: { Traced, Retry, wrapped } };
  const read = (call: toolkit.Call) => `${call.annotation(Traced)} ${call.annotation(Retry)}`;

  for (const compiler of compilers.filter(({ name }) => /(ES|es)20\d\d, fields defined$|node 20$/.test(name))) {
    for (const style of ['standard', 'legacy'] as const) {
      it(`work as ${style} decorators with ${compiler.name}, and survive interception`, () => {
        const { Client, Heir } = run(compiler.compile(SOURCE, style).code, marks);
        intercept(Heir, named(/./), through);
        intercept(Heir, isAnnotatedWith(Traced).or(isAnnotatedWith(Retry)), read);
        const heir = new Heir();
        expect([heir.get(), heir.post(), heir.status, Heir.connect()]).to.eql([
          'true undefined',
          'undefined 0',
          'true undefined',
          'undefined 1',
        ]);
        expect([heir.put(), heir.plain(), Heir.get()]).to.eql([undefined, undefined, undefined]);
        expect(newProxy<any>(read, { type: Client }).put()).to.equal('true 3');
        expect(newProxy<any>(read, { target: new Client() }).put()).to.equal('true 3');
      });
    }
  }

  it('are found on the function where a compiler has no decorator metadata', () => {
    const { Account } = accounts();
    const { get } = Object.getOwnPropertyDescriptor(Account.prototype, 'balance') as any;
    const context = { static: false, private: false } as const;
    Retry(2)(Account.prototype.label, { ...context, kind: 'method', name: 'label' } as any);
    Retry(4)({ get }, { ...context, kind: 'accessor', name: 'balance' } as any);
    intercept(Account, isMethod(), through);
    intercept(Account, isAnnotatedWith(Retry), read);
    expect([new Account().label(), new Account().balance]).to.eql(['undefined 2', 'undefined 4']);
  });

  it('are refused where they could never be selected', () => {
    const define = (source: string, style: any, compiler = 'tsc ES2022') =>
      run(compilerNamed(compiler).compile(`import { Traced } from 'marks'; ${source}`, style).code, marks);
    for (const style of ['standard', 'legacy']) {
      for (const source of [
        'class A { @Traced field = () => {} }',
        '@Traced() class A {}',
        '@Traced class A {}; new A()',
      ]) {
        expectMisuse(() => define(source, style), '@Traced can decorate only');
      }
    }
    expectMisuse(() => define('class A { @Traced field = 1 }', 'legacy', 'Babel for node 20'), '@Traced');
    expectMisuse(() => define('class A { m(@Traced a) {} }', 'legacy'), '@Traced');
    expectMisuse(() => define('class A { @Traced #m() {} }', 'standard'), "annotate(Class, '#method', Traced)");
  });

  it('added at run time leave the class untouched, and keep to it', () => {
    const { Account, Savings, Checking } = accounts();
    const state = () =>
      [Account, Savings].flatMap((Class) => [Class, Class.prototype].map(Object.getOwnPropertyDescriptors));
    const before = state();
    annotate(Savings, 'deposit', Retry, 2);
    annotate(Savings, 'open', Traced);
    expect(state()).to.eql(before);
    intercept(Savings, isAnnotatedWith(Retry).or(isAnnotatedWith(Traced)), read);
    expect([new Savings().deposit(1), Savings.open()]).to.eql(['undefined 2', 'true undefined']);
    for (const Class of [Account, Checking]) {
      expectMisuse(() => intercept(Class, isAnnotatedWith(Retry), through), 'isAnnotatedWith(Retry) matches no member');
    }
  });

  it('added at run time are read at each call, the newest first, until their scope or handle ends', () => {
    const { Account } = accounts();
    intercept(Account, named('label'), read);
    const handle = annotate(Account, 'label', Retry, 1);
    const inner = scope(() => annotate(Account, 'label', Retry, 2) && new Account().label());
    expect([inner, new Account().label()]).to.eql(['undefined 2', 'undefined 1']);
    handle.restore();
    expect(new Account().label()).to.equal('undefined undefined');
  });

  it('are told apart by identity, and refuse bad arguments', () => {
    const { Account } = accounts();
    annotate(Account, 'label', annotation('Traced'));
    expectMisuse(() => intercept(Account, isAnnotatedWith(Traced), through), 'matches no member');
    expectMisuse(() => annotation(undefined as any), "annotation('Traced')");
    expectMisuse(() => annotate(Account, 'lable' as any, Traced), '"lable"', 'label()');
    expectMisuse(() => annotate(Account, 5 as any, Traced), 'the name of a member');
    expectMisuse(() => annotate(Account, 'label', Retry(1) as any), 'needs an annotation');
    expectMisuse(() => isAnnotatedWith('Traced' as any), 'needs an annotation');
    expectMisuse(() => newProxy((call) => call.annotation({} as any)).go(), 'call.annotation() needs an annotation');
  });
});

describe("other decorators' metadata", () => {
  eachInAScope();
  const before = Object.getOwnPropertyNames(Reflect);
  after(() => {
    for (const key of Object.getOwnPropertyNames(Reflect))
      if (!before.includes(key)) Reflect.deleteProperty(Reflect, key);
  });

  it('survives interception', () => {
    require('reflect-metadata');
    const reflect = Reflect as any;
    const route = (_method: unknown, context: any) => {
      context.metadata[context.name] = '/users';
    };
    class Controller {
      @route list() {}
    }
    const { prototype } = Controller;
    reflect.defineMetadata('verb', 'GET', prototype.list);
    reflect.defineMetadata('design:paramtypes', [String], prototype, 'list');
    intercept(Controller, isMethod(), through);
    intercept(Controller, isMethod(), through);
    expect(reflect.getOwnMetadata('verb', prototype.list)).to.equal('GET');
    expect(reflect.getMetadata('design:paramtypes', prototype, 'list')).to.eql([String]);
    expect((Controller as any)[(Symbol as any).metadata]).to.eql({ list: '/users' });
  });
});
