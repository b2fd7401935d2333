import { expect } from 'chai';
import { internals, mock, mockStatic, replace, restoreAll, scope, when } from '../../../src';
import { project, refusal, withProjects } from './support';

const untyped: any = replace;
const pause = () => new Promise((done) => setImmediate(done));

describe('replace', () => {
  describe('on an object', () => {
    class Clock {
      get zone() {
        return 'UTC';
      }
    }
    const key = Symbol('key');
    const holders: Record<string, () => [any, PropertyKey]> = {
      'a field': () => [{ a: 1 }, 'a'],
      'a symbol': () => [{ [key]: 1 }, key],
      'an element': () => [[1, 2], 1],
      'an inherited getter': () => [new Clock(), 'zone'],
      'a read-only field': () => [Object.defineProperty({}, 'a', { value: 1, configurable: true }), 'a'],
      'a field of a sealed object': () => [Object.seal({ a: 1 }), 'a'],
      'a property of a function': () => [Object.assign(() => {}, { a: 1 }), 'a'],
    };
    for (const [name, make] of Object.entries(holders)) {
      it(`changes ${name}, and leaves the object as it was`, () => {
        const [holder, property] = make();
        const before = Object.getOwnPropertyDescriptors(holder);
        scope(() => {
          replace(holder, property, 'new');
          expect(holder[property]).to.equal('new');
        });
        expect(Object.getOwnPropertyDescriptors(holder)).to.eql(before);
      });

      it(`gives concurrent scopes their own value of ${name}`, async () => {
        const [holder, property] = make();
        const real = holder[property];
        const watch = (value?: string) =>
          scope(async () => {
            if (value) replace(holder, property, value);
            await pause();
            return holder[property];
          });
        expect(await Promise.all([watch('a'), watch(), watch('b')])).to.eql(['a', real, 'b']);
        expect(holder[property]).to.equal(real);
      });
    }

    it('is undone by its handle in any order, and by restoreAll', () => {
      const holder = { a: 0 };
      scope(() => {
        const [first, second] = [replace(holder, 'a', 1), replace(holder, 'a', 2)];
        replace(holder, 'a', 3);
        first.restore();
        expect(holder.a).to.equal(3);
        restoreAll();
        second.restore();
        expect(holder.a).to.equal(0);
      });
    });

    it('refuses what it cannot do', () => {
      expect(refusal(() => untyped({ retries: 1 }, 'retires', 0))).to.include(
        'no property "retires". There are: retries',
      );
      expect(refusal(() => replace(Object.freeze({ a: 1 }), 'a', 2))).to.include('its object is frozen');
      expect(refusal(() => replace([1], 'length', 0))).to.include('length of an array');
      expect(refusal(() => untyped(null, 'a', 0))).to.include('but got null');
      expect(refusal(() => untyped({ a: 1 }, 'a'))).to.include('three arguments');
      expect(refusal(() => untyped({ a: 1 }, {}, 1))).to.include('three arguments');
    });

    it('gives a mock a field', () => {
      const queue = mock<{ size: number }>();
      scope(() => {
        replace(queue, 'size', 3);
        expect(queue.size).to.equal(3);
      });
      expect(queue.size).not.to.equal(3);
    });

    it('needs the agent for a compiled module', () => {
      expect(refusal(() => replace({ __esModule: true, a: 1 }, 'a', 2))).to.include('needs the doublecast agent');
    });

    it('adds what a standard stream has only on a terminal', () => {
      const before = Object.getOwnPropertyDescriptor(process.stdout, 'isTTY');
      scope(() => {
        replace(process.stdout, 'isTTY', true);
        expect(process.stdout.isTTY).to.equal(true);
      });
      expect(Object.getOwnPropertyDescriptor(process.stdout, 'isTTY')).to.eql(before);
    });
  });

  describe('on process.env', () => {
    const use = (value: string) =>
      scope(async () => {
        replace(process.env, 'REPLACED', value);
        await pause();
        return process.env.REPLACED;
      });

    it('undoes what the code under test assigns afterwards', () => {
      scope(() => {
        replace(process.env, 'REPLACED', undefined);
        process.env.REPLACED = 'assigned';
      });
      expect(process.env).not.to.have.property('REPLACED');
    });

    it('refuses a concurrent scope another value, but not the same', async () => {
      const [first, same, other] = await Promise.allSettled([use('a'), use('a'), use('b')]);
      expect([first, same].map((result: any) => result.value)).to.eql(['a', 'a']);
      expect((other as any).reason.message).to.include('at the same time');
      expect(process.env).not.to.have.property('REPLACED');
    });

    it('refuses what is no text', () => {
      expect(refusal(() => untyped(process.env, 'PORT', 80))).to.include('PORT was given 80');
      expect(refusal(() => replace(process.env, 'A=B', ''))).to.include('cannot be the name');
    });
  });

  describe('on CommonJS', () => {
    withProjects(__filename);

    for (const exporting of [
      'module.exports = { max: LIMIT, own };',
      'exports.max = LIMIT; exports.own = own;',
      'Object.assign(exports, { max: LIMIT, own });',
    ]) {
      it(`follows ${exporting} both ways, and into importers`, () => {
        const load = project({
          './limits': `const LIMIT = 5; const own = () => LIMIT; ${exporting}`,
          './user': `const { max: a } = require('./limits'), max = require('./limits').max, all = require('./limits');
            const { max: b = 0 } = all, realMax = require('./limits').max;
            module.exports = () => [all.own(), all.max, a, max, b, realMax].join('');`,
          './other': "const { max } = require('./five'); module.exports = () => max;",
          './five': 'exports.max = 5;',
        });
        const [limits, seen, other] = ['./limits', './user', './other'].map(load);
        for (const change of [() => replace(limits, 'max', 1), () => replace(internals(limits), 'LIMIT', 1)]) {
          scope(() => {
            change();
            expect([seen(), other()]).to.eql(['111115', 5]);
          });
          expect(seen()).to.equal('555555');
        }
      });
    }

    it('reaches into a function that wraps the whole file', () => {
      const source = `;(function () { 'use strict'; const LIMIT = 5; var rate = 2;
        exports.LIMIT = LIMIT; exports.own = () => LIMIT * rate; exports.raise = () => LIMIT++; }).call(this);`;
      const limits = project({ './limits': source })('./limits');
      scope(() => {
        replace(limits, 'LIMIT', 1);
        replace(internals(limits), 'rate', 3);
        expect(limits.own()).to.equal(3);
      });
      expect(limits.raise).to.throw(TypeError, 'constant');
    });

    it('reaches into a UMD factory', () => {
      const source = `(function (root, factory) { module.exports = factory(); })(this, function () {
        var LIMIT = 5; return { LIMIT: LIMIT, own: function () { return LIMIT; } }; });`;
      const limits = project({ './limits': source })('./limits');
      expect(scope(() => replace(limits, 'LIMIT', 1) && limits.own())).to.equal(1);
      expect(limits.own()).to.equal(5);
    });

    it("changes an importer's own variable alone, when that is what it is given", () => {
      const load = project({
        './a': 'exports.max = 5;',
        './b': "const { max } = require('./a'); exports.get = () => max;",
      });
      scope(() => {
        replace(internals(load('./b')), 'max', 1);
        expect([load('./b').get(), load('./a').max]).to.eql([1, 5]);
      });
    });

    it('keeps what the module assigns meanwhile with the scope that saw it', async () => {
      const counter = project({ './c': 'let count = 0; exports.next = () => ++count;' })('./c');
      const countFrom = (start: number) =>
        scope(async () => {
          internals(counter).count = start;
          counter.next();
          await pause();
          return counter.next();
        });
      expect(await Promise.all([countFrom(10), countFrom(20)])).to.eql([12, 22]);
      expect(counter.next()).to.equal(1);
    });

    it('ends in either order beside a mock of the same export', () => {
      const mail = project({ './m': "function send() { return 'real'; } module.exports = { send };" })('./m');
      const { send } = mail;
      scope(() => {
        const handle = replace(mail, 'send', () => 'replaced');
        mockStatic(mail);
        when(mail.send()).thenReturn('mocked');
        handle.restore();
      });
      expect(Object.getOwnPropertyDescriptor(mail, 'send').value).to.equal(send);
    });

    it('refuses, and changes nothing, where some code would keep the old value', () => {
      const load = project({
        './frozen': 'const A = 1; const get = () => A; module.exports = Object.freeze({ A, get });',
        './whole': 'const config = {}; module.exports = config;',
        './eval': 'const A = 1; exports.run = (code) => eval(code);',
        './with': 'const A = 1; exports.run = (o) => { with (o) A = 2; };',
        './early': 'exports.a = 1; return; const A = 1;',
      });
      const change = (id: string, name = 'A') => refusal(() => replace(internals(load(id)), name, 2));
      expect(change('./frozen')).to.include('frozen');
      expect(load('./frozen').get()).to.equal(1);
      expect(change('./whole', 'config')).to.include('the whole of module.exports');
      expect(change('./eval')).to.include('`eval` or `with`');
      expect(change('./with')).to.include('`eval` or `with`');
      expect(change('./early')).to.include('has no value yet');
      expect(() => load('./eval').run('A = 2')).to.throw(TypeError, 'constant');
    });

    it('refuses an export of a module that is not instrumented', () => {
      const exports = Object.defineProperty({ __esModule: true }, 'a', { get: () => 1 });
      expect(refusal(() => untyped(exports, 'a', 2))).to.include('leads to no variable');
    });
  });
});
