import { expect } from 'chai';
import {
  annotate,
  annotation,
  intercept,
  isAnnotatedWith,
  isDeclaredBy,
  isMethod,
  named,
} from '../../src/entries/intercept';
import { compilerNamed } from '../agent/support/compilers';
import { load, run, withAgent } from '../agent/support/load';
import { eachInAScope, expectMisuse, noting, tag, through } from './support';

const SOURCE = `class Vault {
  #field = 1;
  #secret(word) { return word; }
  static #code() { return 'code'; }
  async #fetch() { return 1; }
  open() { return this.#secret('open'); }
  load() { return this.#fetch().catch((error) => error.message); }
  static code() { return Vault.#code(); }
}
class Safe extends Vault {}
class Locker extends Vault {}
Object.assign(exports, { Vault, Safe, Locker });`;

describe('intercepting a #private method', () => {
  eachInAScope();
  const lowered = () => compilerNamed('tsc ES2017').compile(SOURCE).code;

  it('says so where there is no agent', () => {
    for (const { Vault } of [run(SOURCE), load(SOURCE)]) {
      expectMisuse(() => intercept(Vault, named('#secret'), through), '"#secret" needs the doublecast agent', 'mocha');
      expectMisuse(() => intercept(Vault, named(/^#/).or(isMethod()), through), 'needs the doublecast agent');
    }
  });

  describe('under the agent', () => {
    withAgent(__filename);

    it("is seen by the class's own callers, stacks, and is restored", () => {
      const { Vault } = load(SOURCE);
      const vault = new Vault();
      const first = intercept(Vault, named('#secret').or(named('#code')), tag('a'));
      const second = intercept(Vault, named('#secret'), (call) => call.proceed(`${String(call.member)}:${call.args}`));
      expect([vault.open(), Vault.code()]).to.eql(['a(#secret:open)', 'a(code)']);
      first.restore();
      expect([vault.open(), Vault.code()]).to.eql(['#secret:open', 'code']);
      second.restore();
      expect(vault.open()).to.equal('open');
    });

    it('keeps to the subclass or the object that was named', () => {
      const { Vault, Safe, Locker } = load(SOURCE);
      const one = new Locker();
      intercept(Safe, named('#secret').and(isDeclaredBy(Vault)), tag('safe'));
      intercept(one, named('#secret'), tag('one'));
      const opened = [new Safe(), one, new Locker(), new Vault()].map((vault) => vault.open());
      expect(opened).to.eql(['safe(open)', 'one(open)', 'open', 'open']);
    });

    it('keeps an async one async', async () => {
      const { Vault } = load(SOURCE);
      intercept(Vault, named('#fetch'), () => expect.fail('down'));
      expect(await new Vault().load()).to.equal('down');
    });

    it('happens only for a selector that singles it out', () => {
      const Marked = annotation('Marked');
      const selected = (selector: any) => {
        const { Vault } = load(SOURCE);
        annotate(Vault, '#secret', Marked);
        const seen: string[] = [];
        intercept(Vault, selector, noting(seen));
        new Vault().open();
        return seen;
      };
      for (const selector of [isMethod(), named(/./), named('#code').negate()]) {
        expect(selected(selector)).to.eql(['call open']);
      }
      for (const selector of [named(/^#s/), isAnnotatedWith(Marked), named('#secret').negate().negate()]) {
        expect(selected(selector)).to.eql(['call #secret']);
      }
    });

    it('says why one is out of reach', () => {
      const attempt = (Class: any, name: any) => () => intercept(Class, named(name).or(isMethod()), through);
      expectMisuse(attempt(load(lowered()).Safe, '#secret'), 'Vault.#secret', 'lowered', 'ES2022');
      expectMisuse(attempt(run(SOURCE).Vault, '#secret'), 'did not instrument', '"include"');
      expectMisuse(attempt(load(SOURCE).Vault, '#field'), 'matches no private method', '#secret()', 'static #code()');
      expectMisuse(attempt(load(SOURCE).Safe, '#code'), 'matches no private method of Safe');
      expectMisuse(attempt(load(SOURCE).Vault, /^#x/), '/^#x/ matches no private method');
    });
  });
});
