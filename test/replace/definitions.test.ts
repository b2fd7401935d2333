import { exec } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { expect } from 'chai';
import {
  any,
  MisuseError,
  mock,
  mockConstruction,
  mockStatic,
  never,
  scope,
  spy,
  spyConstruction,
  spyStatic,
  stubConstructor,
  times,
  verify,
  verifyNew,
  when,
  whenCalled,
} from '../../src';
import { guardModuleCopies } from '../../src/replace/runtime/definitions';
import { load, withAgent } from '../agent/support/load';

// This file is not instrumented, so each call in it is one by a dependency: only a guard can divert it.
let files = 0;
const ran: string[] = [];

/** Gives a function that evaluates the source as one file, each time anew. */
function file(source: string, modules = {}) {
  const filename = `/project/definitions/${files++}.js`;
  const loadIt = () => load(`const ran = require('ran');\n${source}`, { ran, ...modules }, { filename });
  return Object.assign(loadIt, { filename });
}

function scoped(title: string, test: () => unknown) {
  it(title, () => scope(async () => test()));
}

describe('interception at the definition', () => {
  withAgent(__filename);
  beforeEach(() => {
    ran.length = 0;
  });

  describe('of a function', () => {
    const BODY = "{ ran.push('real'); return 'real'; }";
    const shapes = {
      declaration: `function send(a, b) ${BODY} exports.send = send;`,
      'strict declaration': `'use strict'; function send(a, b) ${BODY} exports.send = send;`,
      'function without parameters': `exports.send = function () ${BODY};`,
      'arrow function': `exports.send = (a, b,) => ${BODY};`,
      'arrow function with a bare parameter': "exports.send = a => (ran.push('real'), 'real');",
      'arrow function with defaults': `exports.send = (a, b = 1, c = ran.push('real') && ran.pop(), ...d) => ${BODY};`,
      'function that destructures': `exports.send = function ({ length }, b, c, { d } = [ran.push('real'), ran.pop()]) ${BODY};`,
      method: `module.exports = { send(a) ${BODY} };`,
      'static method': `exports.send = class { static send(a) ${BODY} }.send;`,
      closure: `const make = () => (a) => ${BODY}; exports.send = make();`,
      'function in a UMD wrapper': `(function (make) { make(exports); })(function (e) { e.send = (a) => ${BODY}; });`,
    };
    for (const [title, source] of Object.entries(shapes)) {
      scoped(`diverts a ${title}, with its arguments`, () => {
        const { send } = file(source)();
        const handle = mockStatic(send);
        when(() => send('a', 2, 3)).thenReturn('mocked');
        expect([send('a', 2, 3), send.bind(null, 'b')(), ran]).to.eql(['mocked', undefined, []]);
        verify(send)('a', 2, 3);
        verify(send)('b');
        handle.restore();
        expect(send('a')).to.equal('real');
      });

      scoped(`runs a spied ${title} once`, () => {
        const { send } = file(source)();
        spyStatic(send);
        expect([send('a'), ran]).to.eql(['real', ['real']]);
        verify(send, times(1))('a');
      });
    }

    scoped('runs no default value of a diverted call', () => {
      const { send } = file("exports.send = function (a = ran.push('a'), { b = ran.push('b') } = ran.push('c')) {};")();
      mockStatic(send);
      send();
      expect(ran).to.eql([]);
    });

    scoped("gives the caller's line as the place of the call", () => {
      const { send } = file(shapes.declaration)();
      mockStatic(send);
      send('a');
      expect(() => verify(send, never())('a')).to.throw(/send\(.a.\).*definitions\.test\.ts/);
    });

    scoped('records each step of a recursion under a spy', () => {
      const { count } = file(
        'const table = { count: (n) => n && [n - 1].map(table.count)[0] + 1 }; module.exports = table;',
      )();
      spyStatic(count);
      expect(count(3)).to.equal(3);
      expect((count as any).length).to.equal(1);
      verify(count)(3);
      verify(count)(0, 0, [0]);
    });

    const closures = {
      'calls of a function': 'const make = (n) => function () { return n; }; module.exports = [make(1), make(2)];',
      'turns of a loop without braces': 'module.exports = []; for (const n of [1, 2]) module.exports[n - 1] = () => n;',
      'callbacks at the top level': 'module.exports = [1, 2].map((n) => ({ get({} = {}) { return n; } }).get);',
      'instances of a class':
        'let n = 0; class A { n = ++n; get = () => this.n; } module.exports = [new A().get, new A().get];',
    };
    for (const [title, source] of Object.entries(closures)) {
      scoped(`tells apart the closures of two ${title}`, () => {
        const [first, second] = file(source)();
        mockStatic(first);
        expect([first(), second()]).to.eql([undefined, 2]);
        verify(first, times(1))();
      });
    }

    scoped('diverts an async function', async () => {
      const { send } = file(`exports.send = async (a) => ${BODY};`)();
      mockStatic(send);
      whenCalled(send).thenResolve('mocked');
      expect([await send('a'), ran]).to.eql(['mocked', []]);
    });

    scoped('diverts a generator at its first step, and lets a spy run it', async () => {
      const { one, other } = file(
        "exports.one = function* () { yield 'real'; }; exports.other = async function* (n) { yield n; };",
      )();
      mockStatic(one);
      spyStatic(other);
      expect([...one()]).to.eql([]);
      whenCalled(one).thenReturn(['mocked']);
      expect([[...one()], (await other(1).next()).value]).to.eql([['mocked'], 1]);
      verify(other, times(1))(1);
    });

    it('refuses a call of an arrow function that destructures, and fails the scope if that is swallowed', () => {
      const { send, use } = file(
        `const send = ({ to }) => ${BODY}; exports.use = () => send({ to: 1 }); exports.send = send;`,
      )();
      const test = () => {
        mockStatic(send);
        expect(use()).to.equal(undefined);
        expect(() => send({})).to.throw(
          MisuseError,
          'send is mocked, and was called by code that got hold of it earlier',
        );
        ran.push('end');
      };
      expect(() => scope(test)).to.throw(MisuseError, 'destructures');
      expect(ran).to.eql(['end']);
    });

    it("leaves another test's calls real", async () => {
      const { send } = file(`exports.send = ({ to }) => ${BODY};`)();
      const pause = () => new Promise((resolve) => setImmediate(resolve));
      const [, result] = await Promise.all([
        scope(async () => [mockStatic(send), await pause(), await pause()]),
        scope(async () => pause().then(() => send({}))),
      ]);
      expect(result).to.equal('real');
    });

    scoped('reaches a method that was bound before its object became a spy', () => {
      const { Users } = file("exports.Users = class { list() { return 'real'; } show = () => 'real'; };")();
      const [users, others] = [new Users(), new Users()];
      const handlers = [users.list.bind(users), users.show, others.list.bind(others), others.show];
      spy(users);
      when(() => users.list()).thenReturn('list');
      when(() => users.show()).thenReturn('show');
      expect(handlers.map((handler) => handler())).to.eql(['list', 'show', 'real', 'real']);
      verify(users, times(1)).list();
    });
  });

  describe('of a function that is defined elsewhere', () => {
    const foreign = () => ({
      read(name: string, callback: any) {
        ran.push('real');
        callback(null, name);
      },
      async later() {
        ran.push('real');
      },
    });
    const EARLY = `const { promisify, callbackify } = require('node:util'), lib = require('lib');
      exports.promised = promisify(lib.read); exports.bound = lib.read.bind(lib, 'b'); exports.back = callbackify(lib.later);
      const deps = { load: lib.read }; exports.stored = () => ((given) => given.load('s', () => {}))(deps);`;

    scoped('reaches what was promisified, callbackified, bound or stored earlier', async () => {
      const lib = foreign();
      const { promised, bound, back, stored } = file(EARLY, { lib })();
      const handle = mockStatic(lib);
      whenCalled(lib.read).thenCallback(null, 'mocked');
      expect(await promised('a')).to.equal('mocked');
      bound(() => {});
      stored();
      await new Promise((resolve) => back(resolve));
      verify(lib).read('b', any());
      verify(lib).read('s', any());
      verify(lib).later();
      expect(ran).to.eql([]);
      handle.restore();
      expect(await promised('a')).to.equal('a');
    });

    scoped('gives a promisified exec its own shape of result', async () => {
      const { run } = file("exports.run = require('node:util').promisify(require('node:child_process').exec);")();
      mockStatic(exec);
      whenCalled(exec).thenCallback(null, 'out', 'err').thenCallback(new Error('failed'), '', 'why');
      expect(await run('true')).to.eql({ stdout: 'out', stderr: 'err' });
      expect(await run('true').catch((error: any) => error.stderr)).to.equal('why');
    });

    for (const expression of ['new Bound()', 'new Proxied()', 'construct(Pool, [])', 'Pool()']) {
      scoped(`mocks ${expression}`, () => {
        function Pool() {
          ran.push('real');
        }
        const { make } = file(
          `const Pool = require('Pool'), Bound = Pool.bind(null), Proxied = new Proxy(Pool, {}), { construct } = Reflect;
          exports.make = () => ${expression};`,
          { Pool },
        )();
        const pools = mockConstruction(Pool as any);
        expect([make() === pools.instances[0], pools.instances.length, ran]).to.eql([true, 1, []]);
      });
    }

    it('keeps working while the built-ins that it uses are spies', () => {
      const { send } = file("exports.send = () => 'real';")();
      const results = scope(() => {
        for (const target of [Array.prototype, String.prototype, Map.prototype, send]) spyStatic(target);
        return [send(), [1, 2].slice(1)];
      });
      expect(results).to.eql(['real', [2]]);
    });

    scoped('takes a method that is replaced in place for the function that it was', () => {
      const lib = foreign();
      const { same } = file("const lib = require('lib'), { read } = lib; exports.same = () => lib.read === read;", {
        lib,
      })();
      mockStatic(lib);
      expect(same()).to.equal(true);
    });
  });

  describe('of a class', () => {
    const FIELD = "log = ran.push('field');";
    const classes = {
      'base class': `exports.Pool = class { ${FIELD} constructor(size = ran.push('default')) { ran.push('body'); } size() {} };`,
      'class without a constructor': `exports.Pool = class Pool { ${FIELD} size() {} };`,
      subclass: `class Base { ${FIELD} size() {} } exports.Pool = class extends Base { more = ran.push('more'); };`,
      'ES5 class': "function Pool() { ran.push('body'); } Pool.prototype = { size() {} }; exports.Pool = Pool;",
      'class from a factory': `const make = () => class { ${FIELD} size() {} }; exports.Pool = make();`,
    };
    for (const [title, source] of Object.entries(classes)) {
      scoped(`mocks the new of a ${title}, also bound and proxied`, () => {
        const { Pool } = file(source)();
        const pools = mockConstruction<any>(Pool);
        const made = [new Pool(1), new (Pool.bind(null))(), new new Proxy(Pool, {})(2)];
        expect([made.map((pool) => pools.instances.indexOf(pool)), ran]).to.eql([[0, 1, 2], []]);
        verifyNew(Pool)(1);
      });

      scoped(`runs the constructor of a spied ${title} once`, () => {
        const { Pool } = file(source)();
        new Pool();
        const plain = ran.splice(0);
        const pools = spyConstruction<any>(Pool);
        new Pool().size();
        expect(ran).to.eql(plain);
        verify(pools.anyInstance, times(1)).size();
      });

      scoped(`stubs the constructor of a ${title}, under new and super()`, () => {
        const { Pool } = file(source)();
        class Mine extends Pool {
          own = 'set';
          constructor() {
            super(2);
          }
        }
        stubConstructor(Pool);
        const [pool, mine] = [new Pool(1), new Mine()];
        expect([pool instanceof Pool, mine instanceof Mine, mine.own, pool.log, ran]).to.eql([
          true,
          true,
          'set',
          undefined,
          [],
        ]);
        verifyNew(Pool)(1);
        verifyNew(Pool)(2);
      });
    }

    scoped('leaves another class of the same factory real', () => {
      const { make } = file(`exports.make = () => class { ${FIELD} };`)();
      const [One, Other] = [make(), make()];
      mockConstruction(One);
      expect(new Other().log).to.equal(1);
    });

    scoped('mocks a subclass in another file with subclasses, and else runs it', () => {
      const { Pool } = file(classes['base class'])();
      const { Sub } = file(
        "exports.Sub = class extends require('Pool') { constructor() { ran.push('sub'); super(1); } };",
        { Pool },
      )();
      const plain = mockConstruction(Pool);
      expect([new Sub().log, ran.splice(0)]).to.eql([2, ['sub', 'field', 'body']]);
      plain.restore();
      const pools = mockConstruction(Pool, { subclasses: true });
      expect([new Sub() === pools.instances[0], ran]).to.eql([true, []]);
    });

    scoped('keeps the private methods of a class whose constructor is stubbed', () => {
      const { Sub } = file(`class Base { constructor() { ran.push('base'); } }
        exports.Sub = class extends Base { #n = ran.push('n'); #read() { return [this.#n]; } show() { return this.#read(); } };`)();
      const parent = Object.getPrototypeOf(Sub);
      stubConstructor(Sub);
      expect([new Sub().show(), ran, Object.getPrototypeOf(Sub) === parent]).to.eql([[undefined], [], true]);
    });

    for (const [title, source] of Object.entries({
      class: 'exports.Sub = class extends Base { constructor() { super(1); this.n = 2; } };',
      'ES5 class':
        'function Sub() { Base.call(this, 1); this.n = 2; } Sub.prototype = Object.create(Base.prototype, { constructor: { value: Sub } }); exports.Sub = Sub;',
    })) {
      scoped(`stubs the constructor of a dependency under a ${title}`, () => {
        function Base() {
          ran.push('base');
        }
        const { Sub } = file(`const Base = require('Base'); ${source}`, { Base })();
        const parent = Object.getPrototypeOf(Sub);
        const handle = stubConstructor(Base as any);
        expect([new Sub().n, ran, Object.getPrototypeOf(Sub) === parent]).to.eql([2, [], true]);
        verifyNew(Base as any)(1);
        handle.restore();
        expect([new Sub().n, ran]).to.eql([2, ['base']]);
      });
    }

    scoped('refuses to stub what is no class, or is mocked already', () => {
      const { Pool } = file(classes['base class'])();
      expect(() => stubConstructor((() => {}) as any)).to.throw(MisuseError, 'a class');
      mockConstruction(Pool);
      expect(() => stubConstructor(Pool)).to.throw(MisuseError, 'already mocked');
    });

    scoped('reads a field with a literal as undefined on a mock', () => {
      const { Admin } =
        file(`class Account { isAdmin = false; owner = null; send = null; constructor(send) { this.send = send; this.tries = -1; } }
        exports.Admin = class extends Account { level = 1; };`)();
      const admin = mock<any>(Admin);
      expect([admin.isAdmin, admin.owner, admin.tries, admin.level]).to.eql(Array(4).fill(undefined));
      when(admin.send()).thenReturn(1);
      when(() => admin.isAdmin).thenReturn(true);
      expect([admin.send(), admin.isAdmin]).to.eql([1, true]);
    });
  });

  describe('of instances from before', () => {
    const POOL = `exports.Pool = class Pool {
      constructor() { this.end = this.end.bind(this); }
      query(sql) { ran.push('query'); return sql; }
      end() { ran.push('end'); }
      get size() { return ran.push('size'); }
      ping = () => ran.push('ping');
    };`;

    for (const use of ['query', 'end', 'ping']) {
      scoped(`makes a double of each at its first call, of ${use}`, () => {
        const { Pool } = file(POOL)();
        const [one, other] = [new Pool(), new Pool()];
        const early = use === 'query' ? other.query.bind(other) : other[use];
        const pools = mockConstruction<any>(Pool, { existing: true });
        expect(pools.instances).to.have.length(0);
        early();
        one[use]();
        early();
        expect([one.size, ran, pools.instances.map((pool) => pool === one)]).to.eql([undefined, [], [false, true]]);
        verify(one, times(1))[use]();
        verify(other, times(2))[use]();
        verify(pools.anyInstance, times(3))[use]();
        pools.restore();
        expect([one.query('real'), Object.keys(one)]).to.eql(['real', ['ping', 'end']]);
      });

      scoped(`records the real ${use} once under spyConstruction`, () => {
        const { Pool } = file(POOL)();
        const old = new Pool();
        const pools = spyConstruction<any>(Pool, { existing: true });
        for (const pool of [old, new Pool()]) pool[use]();
        expect(ran).to.eql([use, use]);
        verify(pools.anyInstance, times(2))[use]();
      });
    }

    scoped("serves a dependency's class, and its subclasses only if asked", () => {
      class Pool extends EventEmitter {
        query() {
          return 'real';
        }
      }
      const [pool, sub, emitter] = [new Pool(), new (class extends Pool {})(), new EventEmitter()];
      const pools = mockConstruction(Pool, { existing: true });
      when(pools.anyInstance.query()).thenReturn('mocked');
      expect([pool.query(), sub.query(), emitter.listenerCount('x')]).to.eql(['mocked', 'real', 0]);
      pools.restore();
      mockConstruction(Pool, { existing: true, subclasses: true });
      expect(sub.query()).to.equal(undefined);
    });

    it('gives concurrent tests a double each of one instance', async () => {
      const { Pool } = file(POOL)();
      const pool = new Pool();
      const test = (answer: string) =>
        scope(async () => {
          const pools = mockConstruction<any>(Pool, { existing: true });
          when(pools.anyInstance.query()).thenReturn(answer);
          await new Promise((resolve) => setImmediate(resolve));
          const results = [pool.query(), new Pool().query()];
          await new Promise((resolve) => setImmediate(resolve));
          verify(pool, times(1)).query();
          return [...results, pools.instances.length];
        });
      expect(await Promise.all([test('a'), test('b')])).to.eql([
        ['a', 'a', 2],
        ['b', 'b', 2],
      ]);
    });

    it("hands a mock that outlived its test to the class's next mock", () => {
      const { Pool } = file(POOL)();
      const kept = scope(() => [mockConstruction(Pool), new Pool()][1]);
      scope(() => {
        const pools = mockConstruction<any>(Pool);
        when(() => pools.anyInstance.size).thenReturn(3);
        expect([kept.size, kept.query(), pools.instances.includes(kept)]).to.eql([3, undefined, true]);
        verify(pools.anyInstance, times(1)).query();
      });
      expect([kept.size, ran]).to.eql([undefined, []]);
    });
  });

  describe('in a copy of the module', () => {
    const MAIL = `let sent = 0;
      function count() { return ++sent; }
      exports.count = count;
      exports.send = ({ to }) => ran.push(to);
      exports.next = () => ++sent;
      exports.own = function () { ran.push(this); };
      class Base { static make() { ran.push('make'); } }
      exports.Mailer = class Mailer extends Base { constructor() { super(); ran.push('new'); } static now() { return ran.push(this); } };`;

    scoped("mocks a module's functions, a class's statics and its new", () => {
      const loadMail = file(MAIL);
      const mail = loadMail();
      mockStatic(mail);
      mockStatic(mail.Mailer);
      const mailers = mockConstruction(mail.Mailer);
      const copy = loadMail();
      file("const mail = require('mail'); mail.send({ to: 1 }); new mail.Mailer(1);", { mail: copy })();
      copy.count();
      copy.own();
      copy.Mailer.now();
      copy.Mailer.make();
      new copy.Mailer(2);
      expect([ran, mailers.instances.length]).to.eql([[], 2]);
      verify(mail).send({ to: 1 });
      verify(mail).count();
      verify(mail.Mailer).now();
      verify(mail.Mailer).make();
    });

    scoped("runs the copy's own code under a spy", () => {
      const loadMail = file(MAIL);
      const [mail, copy] = [loadMail(), loadMail()];
      const [{ count, next }, original] = [copy, mail.next];
      spyStatic(mail);
      expect([count(), count(), original()]).to.eql([1, 2, 1]);
      verify(mail, times(2)).count();
      expect(() => scope(next)).to.throw(MisuseError, 'another copy of its module');
    });

    scoped('mocks what each load makes: a singleton, a closure, and a static getter', () => {
      const loadIt =
        file(`class Mailer { send() { return ran.push('send'); } static get size() { return ran.push('size'); } }
        const guard = (role) => () => ran.push(role);
        module.exports = { Mailer, mailer: new Mailer(), spare: new Mailer(), admin: guard('admin'), user: guard('user') };`);
      const [earlier, first] = [loadIt(), loadIt()];
      spy(first.mailer);
      mockStatic(first.admin);
      mockStatic(first.Mailer);
      for (const { mailer, spare, admin, user, Mailer } of [earlier, first, loadIt()]) {
        ran.length = 0;
        expect([mailer.send(), spare.send(), admin(), user(), Mailer.size]).to.eql([1, 2, undefined, 3, undefined]);
      }
      verify(first.mailer, times(3)).send();
      verify(first.admin, times(3))();
    });

    scoped('prefers the mock of the copy itself', () => {
      const loadMail = file(MAIL);
      const counts = [loadMail().count, loadMail().count];
      counts.forEach((count, index) => {
        mockStatic(count);
        whenCalled(count).thenReturn(index);
      });
      expect(counts.map((count) => count())).to.eql([0, 1]);
    });

    it('guards the copies that exist, and no later one', () => {
      const loadMail = file(MAIL);
      const [old, seen] = [loadMail(), [] as string[]];
      const undo = guardModuleCopies([loadMail.filename], (filename) => seen.push(filename));
      expect([loadMail().count(), seen.length, old.count()]).to.eql([1, 0, 1]);
      undo();
      old.count();
      expect(seen).to.eql([loadMail.filename]);
    });
  });
});
