import crypto from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import sinon from 'sinon';
import { mockStatic, restoreAll, scope, spy, verify, when } from '../../src';
import { state } from '../../src/replace/runtime/state';
import { load, withAgent } from '../agent/support/load';
import { departs, refused, studio } from './support';

describe('what can be a collaborator', () => {
  const stage = studio();
  const { run, steps, files } = stage;
  const bothRuns = async (collaborators, work, options?) => [
    await run(collaborators, work, options),
    await run(collaborators, work, options),
  ];
  const uses = () => steps().map((step) => [step.call ?? step.new ?? step.get, step.member].filter(Boolean).join('.'));

  describe('without the agent', () => {
    it('takes Date, and leaves dates that are given their time alone', async () => {
      const work = () => [Date.now(), new Date(), Date(), new Date(5), Date.UTC(1970, 0), new Date() instanceof Date];
      const original = Date;
      const first = await run({ Date }, work);
      await sleep(5);
      expect(await run({ Date }, work)).to.eql(first);
      expect(first.slice(3)).to.eql([new Date(5), 0, true]);
      expect(uses()).to.eql(['Date.now', 'Date', 'Date', 'Date', '']);
      expect(Date).to.equal(original);
    });

    const sources = { Math: { Math }, 'Math.random': { random: Math.random } };
    for (const [name, collaborators] of Object.entries(sources)) {
      it(`takes ${name}, and leaves the rest of Math alone`, async () => {
        const [first, second] = await bothRuns(collaborators, () => Math.max(Math.random(), 0));
        expect(second).to.equal(first);
        expect(steps()).to.have.length(2);
      });
    }

    it('takes the global crypto, and setTimeout, whose waits a replay skips', async () => {
      const collaborators = () => ({ crypto: globalThis.crypto, setTimeout });
      const work = () => new Promise((resolve) => setTimeout(() => resolve(globalThis.crypto.randomUUID()), 30));
      const first = await run(collaborators(), work);
      expect(await Promise.race([run(collaborators(), work), sleep(0, 'too late')])).to.equal(first);
    });

    it('takes node:fs with its promises, while it reads and writes recordings through it', async () => {
      const file = join(stage.dir, 'note.txt');
      const work = async () => {
        await fs.promises.writeFile(file, 'text');
        return [fs.readFileSync(file, 'utf8'), await fs.promises.readFile(`${file}?`).catch(({ code }) => code)];
      };
      expect(await run({ fs }, work)).to.eql(['text', 'ENOENT']);
      fs.rmSync(file);
      expect(await run({ fs }, work)).to.eql(['text', 'ENOENT']);
      expect(fs.existsSync(file)).to.equal(false);
    });

    it('has the bytes that another thread writes into a buffer', async () => {
      const work = async () => {
        const [file, buffer] = [await fs.promises.open(__filename), Buffer.alloc(6)];
        const reading = file.read(buffer, 0, 6, 0);
        // The thread gets its turn while the code is running.
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
        await reading;
        await file.close();
        return String(buffer);
      };
      expect(await bothRuns({ fs }, work)).to.eql(['import', 'import']);
    });

    for (const id of ['child_process', 'console', 'crypto', 'dns', 'http', 'https', 'net', 'os', 'process', 'timers']) {
      it(`takes node:${id}, and puts it back as it was`, async () => {
        const module = require(`node:${id}`);
        await run({ module }, () => 1);
        const before = Object.getOwnPropertyDescriptors(module);
        expect(await run({ module }, () => 1)).to.equal(1);
        for (const [key, descriptor] of Object.entries(before))
          expect(Object.getOwnPropertyDescriptor(module, key), key).to.include(descriptor);
      });
    }

    it("leaves out what Node's loader reads", async () => {
      const file = join(stage.dir, 'lazy.js');
      fs.writeFileSync(file, 'module.exports = require("node:fs").existsSync("absent");');
      expect(await run({ fs }, () => require(file))).to.equal(false);
      expect(uses()).to.eql(['fs.existsSync', '']);
    });

    it('takes the objects and classes that a plain object holds', async () => {
      let made = 0;
      class Client {
        static ping = () => ++made;
        id = ++made;
        send() {}
      }
      const services = { Client, cache: { get: () => ++made } };
      const { cache } = services;
      const results = await bothRuns({ services }, () => [new services.Client().id, Client.ping(), cache.get()]);
      expect([results, made]).to.eql([
        [
          [1, 2, 3],
          [1, 2, 3],
        ],
        3,
      ]);
      expect(uses()).to.eql(['services.Client', 'Client#1.id', 'services.Client.ping', 'services.cache.get', '']);
    });

    it('takes a spy, which sees only what really runs', () =>
      scope(async () => {
        const db = spy({ count: () => 1 });
        when(() => db.count()).thenReturn(2);
        expect(await bothRuns({ db }, () => db.count())).to.eql([2, 2]);
        verify(db).count();
      }));

    it('refuses a class or a function, which it could not reach', async () => {
      await refused(
        run({ send: () => 1 }, () => 1),
        ['The collaborator send', 'needs the doublecast agent'],
      );
    });
  });

  describe('with the agent', () => {
    withAgent(join(__dirname, 'support.ts'));

    const SOURCE = `
      const { randomUUID } = require('node:crypto');
      const real = (exports.real = []);
      class Mailer {
        static of(host) { real.push('of'); return new Mailer(host); }
        #host;
        constructor(host) { real.push('new'); this.#host = host; }
        get host() { real.push('host'); return this.#host; }
        send(to) { real.push('send'); return to + '@' + this.host; }
      }
      class Bulk extends Mailer {}
      function Legacy() { if (!new.target) return new Legacy(); real.push('legacy'); }
      Legacy.prototype.ping = () => 'pong';
      const early = new Mailer('early');
      function audit(text) { real.push('audit'); return text.length; }
      Object.assign(exports, { Mailer, Bulk, Legacy, audit, early });
      exports.two = () => [new Mailer('a'), Mailer.of('b')].map((mailer) => [mailer instanceof Mailer, mailer.send('x')]);
      exports.bulk = () => new Bulk('c').send('y');
      exports.legacy = () => Legacy().ping();
      exports.audited = (text) => [audit(text), ['ab'].map(audit)[0], randomUUID()];
      exports.later = async (text) => { await null; return audit(text); };`;
    let legacy: any;
    beforeEach(() => {
      state.files.add(__filename);
      legacy = load(SOURCE);
    });
    const replayed = async (collaborators, work) => {
      const first = await run(collaborators, work);
      legacy.real.length = 0;
      expect([await run(collaborators, work), legacy.real]).to.eql([first, []]);
      return first;
    };

    it('takes a class: its constructions, each instance apart, and its statics', async () => {
      expect(await replayed({ Mailer: legacy.Mailer }, legacy.two)).to.eql([
        [true, 'x@a'],
        [true, 'x@b'],
      ]);
      expect(uses()).to.eql(['Mailer', 'Mailer.of', 'Mailer#1.send', 'Mailer#2.send', '']);
    });

    it('takes its instances from before the run', async () => {
      const { early, Mailer } = legacy;
      expect(await replayed({ Mailer }, () => [early.send('x'), early.host])).to.eql(['x@early', 'early']);
      expect(uses()).to.eql(['existing Mailer#1.send', 'existing Mailer#1.host', '']);
    });

    it('takes an ES5 class that is called without new', async () => {
      expect(await replayed({ Legacy: legacy.Legacy }, legacy.legacy)).to.equal('pong');
    });

    it('refuses a subclass, unless that is a collaborator too', async () => {
      const { Mailer, Bulk } = legacy;
      await refused(run({ Mailer }, legacy.bulk), 'Add Bulk to the collaborators');
      expect(await replayed({ Bulk, Mailer }, legacy.bulk)).to.equal('y@c');
    });

    it('takes functions, called or passed on', async () => {
      await replayed({ audit: legacy.audit, randomUUID: crypto.randomUUID }, () => legacy.audited('abc'));
      await departs(
        run({ audit: legacy.audit }, () => legacy.audited('abd')),
        'step 1: an argument differs',
      );
    });

    it("takes a module's functions where they were destructured", async () => {
      await replayed({ audit: legacy.audit, crypto }, () => legacy.audited('abc'));
      expect(uses()).to.include('crypto.randomUUID');
    });

    it('takes a module namespace', async () => {
      const namespace = await new Function('url', 'return import(url)')(
        'data:text/javascript,export const now = () => Math.random()',
      );
      const user = load("const { now } = require('clock'); exports.tell = () => now();", { clock: namespace });
      await replayed({ namespace }, user.tell);
    });

    it('keeps runs that overlap apart', async () => {
      const { audit, later } = legacy;
      const both = () =>
        Promise.all([
          run({ audit }, () => later('a')),
          run({ audit }, () => later('bc'), { dir: join(stage.dir, 'other') }),
        ]);
      expect(await both()).to.eql([1, 2]);
      legacy.real.length = 0;
      expect([await both(), legacy.real]).to.eql([[1, 2], []]);
      expect([await later('d'), legacy.real]).to.eql([1, ['audit']]);
    });

    for (const order of [
      'mock replay recording',
      'recording replay mock',
      'replay mock recording',
      'mock recording replay',
    ]) {
      it(`runs beside other tests that use the same function and object, and end in the order ${order}`, async () => {
        const { audit, later } = legacy;
        const store = { size: () => legacy.real.push('size') && 7 };
        const before = Object.getOwnPropertyDescriptors(store);
        const work = (name) => async () => {
          const first = [await later('a'), store.size()];
          await sleep(10 * order.split(' ').indexOf(name) + 5);
          return [...first, await later('bc'), store.size()];
        };
        await run({ audit, store }, work('replay'));
        legacy.real.length = 0;
        const tests = {
          mock() {
            mockStatic(audit);
            mockStatic(store);
            when(() => store.size()).thenReturn(0);
            return work('mock')();
          },
          replay: () => run({ audit, store }, work('replay')),
          recording: () => run({ audit, store }, work('recording'), { dir: join(stage.dir, 'other') }),
        };

        expect(await Promise.all(Object.values(tests).map((test) => scope(test)))).to.eql([
          [undefined, 0, undefined, 0],
          [1, 7, 2, 7],
          [1, 7, 2, 7],
        ]);
        expect(legacy.real.sort()).to.eql(['audit', 'audit', 'size', 'size']);
        expect(Object.getOwnPropertyDescriptors(store)).to.eql(before);
      });
    }

    it('is not undone by restoreAll', async () => {
      await replayed({ audit: legacy.audit }, () => {
        restoreAll();
        return legacy.later('a');
      });
    });

    it('refuses a function that is mocked, and leaves the mock as it is', () =>
      scope(async () => {
        mockStatic(legacy.audit);
        await refused(
          run({ audit: legacy.audit }, () => 1),
          'The collaborator audit is mocked already',
        );
        expect(await legacy.later('a')).to.equal(undefined);
      }));
  });

  describe('beside a server of the same process', () => {
    const serve = async (handle) => {
      const server = createServer((_request, response) =>
        response.setHeader('connection', 'close').end(String(handle())),
      );
      await once(server.listen(0, '127.0.0.1'), 'listening');
      const url = `http://127.0.0.1:${(server.address() as any).port}/`;
      return { url, close: () => new Promise((resolve) => server.close(resolve)) };
    };

    it('takes fetch, and leaves out what the server does', async () => {
      const { url, close } = await serve(() => Date.now());
      const work = async () => {
        const response = await fetch(url, { signal: AbortSignal.timeout(60_000), headers: new Headers({ a: '1' }) });
        return [response.status, response instanceof Response, await response.text()];
      };
      const first = await run({ fetch, Date }, work).finally(close);
      expect(await run({ fetch: globalThis.fetch, Date }, work)).to.eql(first);
    });

    it('records a server that is the code under test', async () => {
      let count = 0;
      const db = { next: () => ++count };
      const { url, close } = await serve(() => db.next());
      const results = await bothRuns({ db }, async () => (await fetch(url)).text(), { timeout: 200 }).finally(close);
      expect([results, count]).to.eql([['1', '1'], 1]);
    });
  });

  it('works under fake timers', async () => {
    const clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'setImmediate', 'nextTick', 'queueMicrotask', 'Date'] });
    const db = { find: async () => 1 };
    expect(await bothRuns({ db }, () => db.find()).finally(() => clock.restore())).to.eql([1, 1]);
  });

  const unfit: [string, unknown, string][] = [
    ['a number', 5, 'The collaborator it is 5'],
    ['an array', [], 'The collaborator it is []'],
    ['a frozen object', Object.freeze({ send() {} }), 'has a fixed method (it.send)'],
    ['a proxy', new Proxy({}, {}), 'is a proxy'],
    ['process.env', process.env, 'does not let its properties be watched'],
  ];
  for (const [what, value, message] of unfit) {
    it(`refuses ${what}, and leaves the others as they were`, async () => {
      const db = { find() {}, port: 1 };
      const before = Object.getOwnPropertyDescriptors(db);
      await refused(
        run({ db, it: value }, () => expect.fail('it ran')),
        message,
      );
      expect([Object.getOwnPropertyDescriptors(db), files()]).to.eql([before, []]);
    });
  }
});
