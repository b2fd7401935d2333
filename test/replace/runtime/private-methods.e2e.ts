import { expect } from 'chai';
import { interceptPrivateMethod, privateMethodsOf } from '../../../src/replace/runtime/replacements';
import { compilers } from '../../agent/support/compilers';
import { load, run } from '../../agent/support/load';

const SOURCE = `class Account {
  #balance = 10;
  #secret(add) { return this.#balance + add; }
  get #accessor() { return 1; }
  static #rate() { return 2; }
  use(other = this) { return [this.#secret(1), other.#secret(2), other?.#secret(3), [4].map(this.#secret, this)[0], this.#secret.call(other, 5)]; }
  inner() { return new (class { #secret() { return 'inner'; } use() { return this.#secret(); } })().use(); }
  static rate() { return Account.#rate(); }
}
class Twin { #secret() { return 'twin'; } use() { return this.#secret(); } }
const mixin = () => class { #secret() { return 'mixed'; } use() { return this.#secret(); } };
Object.assign(exports, { Account, Twin, mixin, Plain: class {} });`;

describe('private methods', () => {
  const undoAll: any[] = [];
  const intercept = (...args: Parameters<typeof interceptPrivateMethod>) =>
    undoAll.push(interceptPrivateMethod(...args));
  const doubling = (self: unknown, original: any, args: unknown[]) => 2 * original.apply(self, args);
  afterEach(() => {
    for (const undo of undoAll.splice(0)) undo();
  });

  it('are listed, without fields, accessors and those of inner classes', () => {
    const { Account, Plain } = load(SOURCE);
    expect(privateMethodsOf(Account)).to.eql([
      { name: '#secret', isStatic: false },
      { name: '#rate', isStatic: true },
    ]);
    expect(privateMethodsOf(Plain)).to.eql([]);
  });

  it('are routed however the class uses them, until the undo', () => {
    const { Account } = load(SOURCE);
    const account = new (class extends Account {})();
    intercept(Account, '#secret', doubling);
    intercept(Account, '#rate', doubling);
    expect([account.use(), Account.rate()]).to.eql([[22, 24, 26, 28, 30], 4]);
    undoAll[0]();
    expect([account.use(), Account.rate()]).to.eql([[11, 12, 13, 14, 15], 4]);
  });

  it('go through the newest route first', () => {
    const { Account } = load(SOURCE);
    intercept(Account, '#rate', doubling);
    intercept(Account, '#rate', (self, original) => original.call(self) + 1);
    expect(Account.rate()).to.equal(5);
  });

  it('are told apart from those of the same name in other classes', () => {
    const { Account, Twin, mixin } = load(SOURCE);
    const [First, Second] = [mixin(), mixin()];
    intercept(Account, '#secret', () => 'routed');
    intercept(First, '#secret', () => 'routed');
    expect([new Account().inner(), new Twin().use(), new First().use(), new Second().use()]).to.eql([
      'inner',
      'twin',
      'routed',
      'mixed',
    ]);
  });

  it('say when there is no such method', () => {
    const { Account, Plain } = load(SOURCE);
    const Outer = load('exports.Outer = class { make() { return class { #secret() {} }; } };').Outer;
    const attempts = [
      [Account, '#other'],
      [Account, '#balance'],
      [Plain, '#secret'],
      [Outer, '#secret'],
      [run(SOURCE).Account, '#other'],
    ];
    for (const [Class, name] of attempts)
      expect(interceptPrivateMethod(Class, name, doubling)).to.equal('no-such-member');
  });

  it('say when the class is not instrumented', () => {
    expect(interceptPrivateMethod(run(SOURCE).Account, '#secret', doubling)).to.equal('not-instrumented');
  });

  for (const compiler of compilers.filter(
    ({ name, hasPrivate }) => hasPrivate && /es5|es2017|ie 11|node 8/i.test(name),
  )) {
    it(`say when they were lowered by ${compiler.name}`, () => {
      const { Account } = load(compiler.compile(SOURCE.replace('other?.', 'other.')).code);
      const answers = ['#secret', '#rate', '#other', '#cret'].map((name) =>
        interceptPrivateMethod(Account, name, doubling),
      );
      expect(answers).to.eql(['lowered', 'lowered', 'no-such-member', 'no-such-member']);
    });
  }
});
