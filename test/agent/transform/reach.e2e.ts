import { EventEmitter } from 'node:events';
import { expect } from 'chai';
import { interceptConstruction, replaceFunction } from '../../../src/replace/runtime/replacements';
import { compilerNamed } from '../support/compilers';
import { load, whileReplaced } from '../support/load';

const send = () => 'real';
const double = () => 'double';
const mail = { send, deep: { send }, getSender: () => send, self: () => mail };
const outside = (callback: any) => callback();
const modules = { mail, outside, holder: (options: any) => options.handler(), list: (all: any) => all[0]() };
const HEADER = `const mail = require('mail'), { send } = mail, outside = require('outside'), holder = require('holder');
  const list = require('list'); const key = 'send'; const alias = send; const table = { send }, early = { exec: send };`;

describe('a replaced function', () => {
  const reached = [
    'send()',
    '(send)()',
    'send?.()',
    'send``',
    'alias()',
    'mail.send()',
    'mail.deep.send()',
    'mail[key]()',
    'mail\n.deep\n.send()',
    '(mail.send)()',
    '(mail?.send)()',
    'mail?.send()',
    'mail.deep?.send()',
    'mail.send?.()',
    'mail.send``',
    'table.send()',
    '(0, mail.send)()',
    '(null ?? send)()',
    'mail.getSender()()',
    'mail.self().send()',
    "require('mail').send()",
    'send.call(null)',
    'mail.send.apply(null, [])',
    'send?.call(null)',
    'outside(send.bind(null))',
    'Reflect.apply(send, null, [])',
    'outside(send)',
    'outside(mail.send)',
    "outside(require('mail').send)",
    '(mail  ).send()',
    '(send  ).call(null)',
    '(key ? mail : table).send()',
    '(null ?? mail).deep.send()',
    'outside((mail  ).send)',
    '(() => { const local = (mail  ); return local.send(); })()',
    'outside((function* () { yield send; })().next().value)',
    'outside(mail[key])',
    'outside(mail?.deep.send)',
    '(() => { const local = table; return local.send(); })()',
    '(() => { const { send: local } = table; return outside(local); })()',
    '((given = mail) => given.send())()',
    '(() => { var a = b, b = a; return a?.send() ?? send(); })()',
    'outside(key ? send : null)',
    'outside(null ?? send)',
    'outside((() => send)())',
    'holder({ handler: send })',
    'list([send])',
    "[...mail.send()].join('')",
    "[...send()].join('')",
    '({ send }).send()',
    '((deps) => deps.exec())({ ...early })',
    '((deps) => [...deps.exec()].join(""))(early)',
    '(() => { const local = send; return outside(local); })()',
    "(() => { const local = require('mail'); return local.send(); })()",
    "(() => { let later; later = require('mail'); return later.send(); })()",
    '((given = send) => outside(given))()',
    'new (class { kept = send; use() { return this.kept(); } })().use()',
    'new (class { constructor() { this.kept = send; } use() { return this.kept(); } })().use()',
  ];
  for (const expression of reached) {
    it(`is reached by ${JSON.stringify(expression)}`, () => {
      const { use } = load(`${HEADER} exports.use = () => ${expression};`, modules);
      expect([use(), whileReplaced(send, double, use), use()]).to.eql(['real', 'double', 'real']);
    });
  }

  it('is reached in its own file, also inside a module wrapper', () => {
    const body = "function own() { return 'real'; } exports.own = own; exports.use = () => [own(), [1].map(own)[0]];";
    for (const source of [
      body,
      `(function (exports) { ${body} })(exports);`,
      `__filename = ''; (() => { (() => { ${body} })(); })()`,
    ]) {
      const { own, use } = load(source);
      expect(whileReplaced(own, double, use)).to.eql(['double', 'double']);
    }
  });

  it('is reached when it is a global, or Math.random', () => {
    const { use } = load("exports.use = () => [parseInt('1'), Date.now(), Math.random()];");
    const undo = [parseInt, Date.now, Math.random].map((original) => replaceFunction(original, () => 'double'));
    const results = use();
    for (const step of undo) step();
    expect(results).to.eql(['double', 'double', 'double']);
  });

  it('is reached through a callback that was handed over before', () => {
    const { make } = load('exports.make = (callback) => () => [callback(), callback.call(1), callback.apply(1)];');
    expect(whileReplaced(send, double, make(send))).to.eql(['double', 'double', 'double']);
  });

  const keeping = [
    'constructor(private f = send) {} use() { return this.f(); }',
    'constructor(private m = mail) {} use() { return this.m.send(); }',
    'f: any; constructor(options: any = {}) { this.f = options.f ?? send; } use() { return [1].map(() => this.f?.())[0]; }',
    'f = send; use() { return this.f(); }',
    'use() { return mail.deep?.send(); }',
    'm = mail; use() { return this.m.send(); }',
  ];
  for (const name of ['tsc ES2022, fields defined', 'tsc ES2017, fields assigned', 'esbuild es2017', 'swc es2017']) {
    it(`is reached in a field that was given it before, as compiled by ${name}`, () => {
      for (const body of [...keeping, ...(name.includes('2022') ? ['#f = send; use() { return this.#f(); }'] : [])]) {
        const { code } = compilerNamed(name).compile(
          `import * as mail from 'mail'; import { send } from 'mail'; export class Service { ${body} }`,
        );
        const service = new (load(code, modules).Service)();
        expect(
          whileReplaced(send, double, () => service.use()),
          body,
        ).to.equal('double');
      }
    });
  }

  for (const name of ['tsc ES2017', 'Babel for node 8']) {
    it(`is reached in a module that is imported late, as compiled by ${name}`, async () => {
      const { code } = compilerNamed(name).compile(`export const uses = [
        () => import('mail').then((mail) => mail.send()),
        async () => [1].map(await require('mail').send)[0],
        async () => { const mail = await import('mail'); return mail.send(); },
        async () => { const [mail] = await Promise.all([import('mail')]); return mail.send(); },
      ];`);
      const { uses } = load(code, modules);
      const undo = replaceFunction(send, double);
      expect(await Promise.all(uses.map((use: any) => use())).finally(undo)).to.eql([
        'double',
        'double',
        'double',
        'double',
      ]);
    });
  }

  it('is reached as a method of an object that was given it before and is passed in', () => {
    const { Service } = load(
      'exports.Service = class { constructor(d) { this.d = d; } use() { return this.d.send(); } };',
    );
    const service = new Service({ send });
    expect(whileReplaced(send, double, () => service.use())).to.equal('double');
  });

  it("is reached in the form that Vite's SSR transform gives an import", () => {
    const { use } = load(
      `const __vite_ssr_import_0__ = require('mail'), __vi_import_0__ = require('mail');
      exports.use = () => [(0,__vite_ssr_import_0__.send)(), __vi_import_0__.send(), [1].map(__vi_import_0__.send)[0]];`,
      modules,
    );
    expect(whileReplaced(send, double, use)).to.eql(['double', 'double', 'double']);
  });

  it('keeps the receiver and the arguments', () => {
    const { use } = load(
      `${HEADER} exports.use = () => [mail.send(1, ...[2]), mail?.deep.send(3), send.call(key, 4), (0, mail.send)(5)];`,
      modules,
    );
    const echo = function (this: unknown, ...args: unknown[]) {
      return [this, ...args];
    };
    expect(whileReplaced(send, echo, use)).to.eql([
      [mail, 1, 2],
      [mail.deep, 3],
      ['send', 4],
      [undefined, 5],
    ]);
  });

  it('is exported as itself by a module that loads meanwhile', () => {
    const source = `${HEADER} module.exports = { send }; module.exports.again = send;
      Object.defineProperty(module.exports, 'got', { enumerable: true, get: function () { return mail.send; } });`;
    expect(whileReplaced(send, double, () => Object.values(load(source, modules)))).to.eql([send, send, send]);
  });

  it('is reached through the substitute of an earlier replacement', () => {
    const { grab, use } = load(`${HEADER} exports.grab = () => send; exports.use = (f) => f();`, modules);
    const stale = whileReplaced(send, () => 'stale', grab);
    expect(whileReplaced(send, double, () => use(stale))).to.equal('double');
  });

  it('stays replaced when an earlier undo is called again', () => {
    const { use } = load(`${HEADER} exports.use = () => send();`, modules);
    const undo = replaceFunction(send, () => 'first');
    undo();
    const result = whileReplaced(send, double, () => {
      undo();
      return use();
    });
    expect(result).to.equal('double');
  });
});

describe('the identity of a replaced function', () => {
  const source = `${HEADER}
    exports.on = (emitter) => emitter.on('x', send);
    exports.off = (emitter) => emitter.off('x', send);
    exports.route = (app) => app.get('/', send);
    exports.is = (value) => { switch (0, value) { case 1: case send: return value === send && !(mail.send !== value); default: return false; } };`;

  for (const [onDuring, offDuring] of [
    [false, true],
    [true, true],
    [true, false],
  ]) {
    it(`lets a listener added ${onDuring ? 'during' : 'before'} a mock be removed ${offDuring ? 'during' : 'after'} it`, () => {
      const { on, off } = load(source, modules);
      const emitter = new EventEmitter();
      const step = (work: any, during: boolean) =>
        during ? whileReplaced(send, double, () => work(emitter)) : work(emitter);
      step(on, onDuring);
      expect(emitter.listeners('x')).to.eql([onDuring ? double : send]);
      step(off, offDuring);
      expect(emitter.listeners('x')).to.eql([]);
    });
  }

  it('does not keep a handler given to `get` from being replaced', () => {
    const { on, route } = load(source, modules);
    on(new EventEmitter());
    expect(whileReplaced(send, double, () => route({ get: (_: string, handler: any) => handler }))).to.equal(double);
  });

  it('holds in comparisons with the original and with the substitute', () => {
    const { is } = load(source, modules);
    expect(whileReplaced(send, double, () => [send, double, outside].map((value) => is(value)))).to.eql([
      true,
      true,
      false,
    ]);
  });
});

describe('an intercepted construction', () => {
  class Real {}
  class Double {
    args: unknown[];
    constructor(...args: unknown[]) {
      this.args = args;
    }
  }
  function whileIntercepted<T>(work: () => T): T {
    const undo = interceptConstruction((Class) => (Class === Real ? Double : undefined));
    try {
      return work();
    } finally {
      undo();
    }
  }
  const pool = { Real, get: () => Real };

  for (const expression of [
    'new Real(1)',
    'new pool.Real(1)',
    'new (pool.get())(1)',
    "new pool['Real'](...[1])",
    '((Local) => new Local(1))(Real)',
    'Reflect.construct(Real, [1])',
  ]) {
    it(`is reached by ${expression}`, () => {
      const { make } = load(`const pool = require('pool'), { Real } = pool; exports.make = () => ${expression};`, {
        pool,
      });
      expect(whileIntercepted(make)).to.be.instanceOf(Double).with.deep.property('args', [1]);
      expect(make()).to.be.instanceOf(Real);
    });
  }

  for (const name of ['tsc ES5', 'Babel for ie 11', 'swc es5']) {
    it(`is reached with spread arguments, and not by super(), as compiled by ${name}`, () => {
      const { code } = compilerNamed(name).compile(`import { Real } from 'pool';
        export const make = (args: any[]) => new Real(...args);
        export class Base {}
        export class Sub extends Base {}`);
      const { make, Base, Sub } = load(code, { pool });
      expect(whileIntercepted(() => make([1])))
        .to.be.instanceOf(Double)
        .with.deep.property('args', [1]);
      const undo = interceptConstruction((Class) => (Class === Base ? Double : undefined));
      const made = new Sub();
      undo();
      expect(made).to.be.instanceOf(Base).and.not.have.property('args');
    });
  }

  it('asks the newest interceptor first, and each can be undone', () => {
    const { make } = load('exports.make = () => new Date();');
    const undoOlder = interceptConstruction(() => Real);
    const undoNewer = interceptConstruction(() => Double);
    const undoSilent = interceptConstruction(() => undefined);
    const made = [undoNewer, undoOlder, undoSilent].map((undo) => [make().constructor, undo()][0]);
    expect(made).to.eql([Double, Real, Date]);
  });
});

describe('the hooks', () => {
  it('call no built-in that a test can mock', () => {
    const { use } = load(
      `${HEADER} exports.use = () => [send(), mail.deep.send(), mail?.send(), outside(send), new mail.Made().ok, key === send];`,
      {
        ...modules,
        mail: {
          ...mail,
          Made: class {
            ok = true;
          },
        },
      },
    );
    const holders = [Map.prototype, WeakMap.prototype, Array.prototype, Function.prototype, Object, Reflect];
    const members = holders.flatMap((holder) =>
      Object.entries(Object.getOwnPropertyDescriptors(holder))
        .filter(([key, { value }]) => typeof value === 'function' && key !== 'constructor')
        .map(([key, { value }]) => ({ holder: holder as any, key, value })),
    );
    let results: unknown;
    for (let index = 0; index < members.length; index++) members[index].holder[members[index].key] = undefined;
    try {
      const undo = interceptConstruction(() => undefined);
      results = whileReplaced(send, double, use);
      undo();
    } finally {
      for (let index = 0; index < members.length; index++)
        members[index].holder[members[index].key] = members[index].value;
    }
    expect(results).to.eql(['double', 'double', 'double', 'double', true, false]);
  });
});
