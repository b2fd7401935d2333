import { EventEmitter, once } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect, promisify } from 'node:util';
import { expect } from 'chai';
import { expectMisuse, rejectionOf } from '../support/checks';
import { departs, refused, studio } from './support';

const later = (value?, milliseconds = 1) => sleep(milliseconds, value);

describe('the conversation with a collaborator', () => {
  const { run, record, replay, twice, gives, steps, text } = studio();

  it('has arguments as they were at call time', async () => {
    await twice(
      () => ({ log: { add() {} } }),
      ({ log }) => {
        const list = [1];
        log.add(list);
        list.push(2);
        log.add(list);
      },
    );
    expect(steps().map((step) => step.args)).to.eql([[[1]], [[1, 2]], undefined]);
  });

  it('has returns, throws, resolutions and rejections, of undefined and null too', () => {
    const fail = (reason) => {
      throw reason;
    };
    const world = () => ({
      db: { give: (value) => value, fail, resolve: async (value) => value, reject: async (reason) => fail(reason) },
    });
    const endings = ['give', 'fail', 'resolve', 'reject'].flatMap((member) =>
      [1, null, undefined].map((value) => [member, value]),
    );
    const expected = endings.map(([member, value]) => [member === 'fail' || member === 'reject', value]);
    return gives(expected, world, async ({ db }) => {
      const seen = [];
      for (const [member, value] of endings) {
        seen.push(
          await (async () => db[member](value))().then(
            (result) => [false, result],
            (error) => [true, error],
          ),
        );
      }
      return seen;
    });
  });

  it('rejects with what the function threw, in both runs', async () => {
    const error = new Error('no stock');
    const work = () => {
      throw error;
    };
    expect(await rejectionOf(record(() => ({}), work))).to.equal(error);
    expect(await rejectionOf(replay(work))).to.equal(error);
  });

  it("leaves out a collaborator's calls to itself and to others, at once and later", async () => {
    const world = () => {
      const clock = { now: () => 1 };
      class Db {
        #key = 'k';
        count = 0;
        check() {
          this.count += clock.now();
        }
        async find() {
          this.check();
          await later();
          this.check();
          return this.#key + this.count;
        }
      }
      return { db: new Db(), clock };
    };
    await gives('k2', world, ({ db }) => db.find());
    expect(steps().map((step) => Object.keys(step)[0])).to.eql(['call', 'settle', 'outcome']);
  });

  describe('in time', () => {
    const slow = () => ({ api: { get: (value, wait) => later(value, wait), now: async (value) => value } });

    it('settles promises in the recorded order, before any timer can go off', async () => {
      const work = async ({ api }) => {
        const order = [];
        await Promise.all([api.get('slow', 60), api.get('fast', 1)].map(async (answer) => order.push(await answer)));
        return order;
      };
      expect(await record(slow, work)).to.eql(['fast', 'slow']);
      let hasLoopTurned = false;
      setImmediate(() => {
        hasLoopTurned = true;
      });
      expect([await replay(work), hasLoopTurned]).to.eql([['fast', 'slow'], false]);
    });

    it('replays chains that race through microtasks', async () => {
      const [first, second] = await twice(slow, ({ api }) =>
        Promise.all(
          [9, 0, 4, 1].map(async (hops) => {
            await api.now(hops);
            for (let hop = 0; hop < hops; hop++) await null;
            return api.now(hops * 2);
          }),
        ),
      );
      expect([first, second]).to.eql([
        [18, 0, 8, 2],
        [18, 0, 8, 2],
      ]);
    });

    it('notices a dropped await', async () => {
      await record(slow, async ({ api }) => [await api.now(1), await api.now(2)]);
      await departs(
        replay(({ api }) => Promise.all([api.now(1), api.now(2)])),
        'step 2: the code went on without waiting',
      );
    });

    it('reports a call that never comes while the code waits', async () => {
      await record(slow, ({ api }) => Promise.all([api.now(1), api.now(2)]));
      const inTurn = async ({ api }) => [await api.now(1), await api.now(2)];
      await departs(replay(inTurn, { timeout: 20 }), ['step 2: the code did not get there in 20 ms', '`timeout`']);
    });

    it("waits for the code's own timers, beyond the timeout", () =>
      gives(2, slow, async ({ api }) => api.now(await later(await api.now(2), 50)), { timeout: 10 }));

    it('follows work that the function leaves running', async () => {
      const work =
        (last) =>
        ({ api }) =>
          void api.get(1, 5).then(() =>
            setTimeout(
              () =>
                Promise.resolve()
                  .then(() => api.now(last))
                  .catch(() => {}),
              5,
            ),
          );
      await twice(slow, work('audit'), { timeout: 30_000 });
      await departs(replay(work('other')), 'step 4: an argument differs');
    });

    it('ends without a promise that never settles', () =>
      gives(
        'won',
        () => ({ api: { hang: () => new Promise(() => {}) } }),
        ({ api }) => Promise.race([api.hang(), 'won']),
        { timeout: 10 },
      ));

    it('keeps a timer that outlives the replay from the real collaborator', async () => {
      let calls = 0;
      const db = { drop: () => calls++ };
      await record(
        () => ({ db }),
        () => 1,
      );
      let fire: Promise<unknown>;
      await run(
        { db },
        () => {
          fire = later(undefined, 60).then(() => db.drop());
          return 1;
        },
        { timeout: 10 },
      );
      expect(db.drop()).to.equal(0);
      await refused(fire, 'db.drop was used after characterize() had ended');
      expect(calls).to.equal(1);
    });
  });

  describe('with callbacks', () => {
    const world = () => ({
      db: {
        each: (visit) => [1, 2].map((n) => visit(n)),
        read: (done) => void setTimeout(done, 1, null, 'row'),
        tick: (done) => process.nextTick(done),
        get: (n) => n * 10,
        async transaction(work) {
          await null;
          await null;
          return work({ run: async (sql) => sql.length });
        },
        subscribe: (observer) => later().then(() => observer.handlers.next(5)),
        notify: (handler) => later().then(() => handler.handle(7)),
        bound: (fn) => fn.call({ lastID: 3 }),
      },
    });

    it('has those called at once, with the steps inside them', async () => {
      await gives([10, 20], world, ({ db }) => db.each((n) => db.get(n)));
      await departs(
        replay(({ db }) => db.each((n) => db.get(n) + 1)),
        'step 2: the result differs',
      );
      await departs(
        replay(({ db }) => db.each((n) => n * 10)),
        ['step 3: the code left it out', '(the callback returns)'],
      );
      await departs(
        replay(({ db }) => db.each((n) => db.get(n) + 0 * db.get(n))),
        'step 4: the code did more',
      );
    });

    it('has those called later', () =>
      gives(
        ['returned', [null, 'row']],
        world,
        ({ db }) =>
          new Promise((resolve) => {
            const seen = [];
            db.read((...args) => resolve([...seen, args]));
            seen.push('returned');
          }),
      ));

    const nested = ({ db }) =>
      new Promise((resolve) => db.read((_error, row) => db.read(() => resolve(db.get(row.length))) ?? 'unused'));
    const awaited = async ({ db }) => {
      const row: any = await promisify(db.read)();
      await promisify(db.read)();
      return db.get(row.length);
    };
    for (const [change, before, after] of [
      ['promises', nested, awaited],
      ['callbacks', awaited, nested],
    ] as const) {
      it(`lets code be turned to ${change}`, async () => {
        await record(world, before);
        expect([await replay(after), await run(world(), after, { live: true })]).to.eql([30, 30]);
      });
    }

    it('does not let a step leave a callback that a collaborator waits for', async () => {
      const work =
        (isPutOff) =>
        ({ db }) =>
          db.transaction(
            () =>
              void (isPutOff
                ? Promise.resolve()
                    .then(() => db.get(1))
                    .catch(() => {})
                : db.get(1)),
          );
      await record(world, work(false));
      await departs(replay(work(true)), 'step 3: the code left it out');
      await departs(run(world(), work(true), { live: true }), 'step 3');
    });

    it('has those called on the next tick, and notices code that stops waiting for them', async () => {
      const work = ({ db }) => new Promise((resolve) => db.tick(() => resolve(db.get(1))));
      await new Promise(setImmediate);
      await gives(10, world, work);
      await departs(
        replay(({ db }) => db.tick(() => {}) ?? db.get(1)),
        'without waiting',
      );
    });

    it('has asynchronous ones, and compares what they resolve to', async () => {
      const work =
        (extra) =>
        ({ db }) =>
          Promise.all(['a', 'bc'].map((sql) => db.transaction(async (tx) => (await tx.run(await sql)) + extra)));
      await gives([1, 2], world, work(0));
      await departs(replay(work(1)), ['the result differs', 'task#1 resolves with 2']);
    });

    it('has those deep in an argument, and methods of an argument', () =>
      gives([50, 70], world, async ({ db }) => {
        class Handler {
          #seen = [];
          handle(n) {
            this.#seen.push(db.get(n));
          }
          first() {
            return this.#seen[0];
          }
        }
        const handler = new Handler();
        const next = await db.subscribe({ handlers: { next: (n) => db.get(n) } });
        await db.notify(handler);
        return [next, handler.first()];
      }));

    it('fails when the method that was called back is gone', async () => {
      const handlerWith = (name) =>
        new (class Handler {
          [name]() {}
        })();
      await record(world, ({ db }) => db.notify(handlerWith('handle')));
      await departs(
        replay(({ db }) => db.notify(handlerWith('renamed'))),
        'needs a method handle',
      );
    });

    it('has their `this`', () =>
      gives(3, world, ({ db }) =>
        db.bound(function () {
          return this.lastID;
        }),
      ));

    it('has an error that passes through the collaborator as itself', () =>
      gives(true, world, ({ db }) => {
        const error = new Error('stop');
        try {
          db.each(() => {
            throw error;
          });
        } catch (caught) {
          return caught === error;
        }
      }));

    describe('as listeners', () => {
      class Feed extends EventEmitter {
        start() {
          setTimeout(() => ['a', 'b'].map((item) => this.emit('item', item)) && this.emit('end'), 1);
        }
      }
      const feed = () => ({ feed: new Feed() });

      it('has events, and ignores what listeners return', async () => {
        const work =
          (listen) =>
          async ({ feed }) => {
            const items = [];
            feed.on('item', listen(items)).start();
            await once(feed, 'end');
            return items;
          };
        await gives(
          ['a', 'b'],
          feed,
          work((items) => (item) => items.push(item)),
        );
        expect(await replay(work((items) => (item) => void items.push(item)))).to.eql(['a', 'b']);
      });

      it('fires events of one turn together', () =>
        gives(['a', 'b'], feed, ({ feed }) =>
          new Promise((resolve) => {
            const items = [];
            feed.on('item', (item) => resolve(items.push(item) && items)).start();
            feed.once('end', () => {});
          }).then((items: any[]) => [...items]),
        ));

      it('notices a step that is put off past the next event', async () => {
        const work =
          (putOff) =>
          ({ feed }) =>
            new Promise((resolve) => {
              const defer = (step) =>
                putOff
                  ? Promise.resolve()
                      .then(step)
                      .catch(() => {})
                  : step();
              feed
                .on('item', () => defer(() => feed.listenerCount('item')))
                .on('end', () => resolve(feed.listenerCount('end')))
                .start();
            });
        await record(feed, work(false));
        await departs(replay(work(true)), 'step 5: the code left it out');
      });

      it('notices that another function is removed than was added', async () => {
        const listener = () => {};
        await twice(feed, ({ feed }) => void feed.on('item', listener).off('item', listener));
        await departs(
          replay(({ feed }) => void feed.on('item', listener).off('item', () => {})),
          'step 2: an argument',
        );
      });
    });
  });

  describe('with changes to arguments', () => {
    const world = () => {
      const queued = [];
      return {
        db: {
          save(order) {
            order.id = 7;
            delete order.draft;
            order.lines.shift();
            order.lines.push({ sku: 'b' });
            order.tags.add('saved');
            order.at.setTime(5);
          },
          read: (buffer, done) => void setTimeout(() => done(buffer.write('abc')), 1),
          persist: (entity) => void queued.push(entity),
          flush: () => later().then(() => queued.forEach((entity, id) => void Object.assign(entity, { id }))),
          attach: (request) => void Object.assign(request, { session: { user: () => 'ann' } }),
          wait: () => later(),
        },
      };
    };

    it('makes them again', () => {
      const expected = { id: 7, lines: [{ sku: 'b' }], tags: new Set(['saved']), at: new Date(5) };
      return gives(expected, world, ({ db }) => {
        const order = { draft: true, lines: [{ sku: 'a' }], tags: new Set(), at: new Date(0) };
        db.save(order);
        return order;
      });
    });

    it('makes them when they were made', () =>
      gives(
        ['---', 'abc'],
        world,
        ({ db }) =>
          new Promise((resolve) => {
            const buffer = Buffer.from('---');
            db.read(buffer, () => resolve([before, String(buffer)]));
            const before = String(buffer);
          }),
      ));

    it('has those that a later call makes', () =>
      gives([0, 1], world, async ({ db }) => {
        const entities: any[] = [{}, { onSave() {} }];
        for (const entity of entities) db.persist(entity);
        await db.flush();
        return entities.map(({ id }) => id);
      }));

    it('has a collaborator that is put into an argument', () =>
      gives(['ann', 'ann'], world, ({ db }) =>
        [{}, { next() {} }].map((request: any) => db.attach(request) ?? request.session.user()),
      ));

    it("does not take the code's own changes for the collaborator's", async () => {
      const work =
        (counts) =>
        async ({ db }) => {
          const stats = { done: 0 };
          await Promise.all(
            [1, 2].map(async () => {
              await db.wait(stats);
              await null;
              if (counts) stats.done++;
            }),
          );
          return stats;
        };
      await gives({ done: 2 }, world, work(true));
      await departs(replay(work(false)), 'the outcome differs');
    });

    it('watches every call that is still open, however many there are', async () => {
      const many = () => ({
        db: { save: (row) => later().then(() => void Object.assign(row, { id: row.cells.length })) },
      });
      await gives(30_000, many, async ({ db }) => {
        const rows: any[] = Array.from({ length: 30 }, () => ({ cells: Array(1000).fill(0) }));
        await Promise.all(rows.map((row) => db.save(row)));
        for (const row of rows) await db.save({ cells: row.cells.slice() });
        return rows.reduce((sum, row) => sum + row.id, 0);
      });
    });
  });

  describe('with properties', () => {
    class Connection {
      port = 5432;
      limits = { rows: 10 };
      lastId = 0;
      socket?: { write(): number };
      get status() {
        return `sent ${this.lastId}`;
      }
      insert() {
        this.lastId++;
      }
      open() {
        this.socket = { write: () => 4 };
      }
    }
    const world = () => ({ db: new Connection() });

    it('has reads and writes, of fields and accessors', async () => {
      const work =
        (port) =>
        ({ db }) => {
          const seen = [db.lastId, db.lastId, db.status];
          db.insert();
          db.port = port;
          return [...seen, db.lastId, db.status, db.port];
        };
      await gives([0, 0, 'sent 0', 1, 'sent 1', 1], world, work(1));
      await departs(replay(work(2)), ['step 5: an argument differs', 'db.port = 2']);
    });

    it('lets a field that never changes be read at any time, and answers from the recording', async () => {
      await record(world, ({ db }) => db.insert() ?? db.port + db.port + db.limits.rows);
      const other = Object.assign(new Connection(), { port: 1, limits: undefined });
      const hoisted = ({ db }) => [db.limits.rows + 2 * db.port, db.insert()][0];
      expect(await run({ db: other }, hoisted)).to.equal(10_874);
    });

    it('does not let the read of a changing field move', async () => {
      await record(world, ({ db }) => [db.insert(), db.lastId][1]);
      await departs(
        replay(({ db }) => [db.lastId, db.insert()][0]),
        'step 1: the code did something else',
      );
    });

    it('has a field that only the real collaborator gains', async () => {
      const lean = () => ({ db: { open: Connection.prototype.open } });
      await gives(4, lean, ({ db }) => db.open() ?? db.socket.write());
    });

    it('puts every descriptor back, with the values of now', async () => {
      const db = new Connection();
      const expected = Object.getOwnPropertyDescriptors(Object.assign(new Connection(), { lastId: 1 }));
      await run({ db }, () => db.insert());
      expect(Object.getOwnPropertyDescriptors(db)).to.eql(expected);
    });
  });

  describe('with objects that it returns', () => {
    class Statement {
      #runs = 0;
      columns = ['id'];
      constructor(public sql: string) {}
      run() {
        return ++this.#runs;
      }
      *[Symbol.iterator]() {
        yield* [1, 2];
      }
    }
    const world = () => ({
      db: {
        prepare: (sql) => new Statement(sql),
        batch: (options) => options.statements.map((statement) => statement instanceof Statement && statement.run()),
        pool: () => ({ size: 1, clients: new Map([['a', { release: () => 'released' }]]) }),
        watch: () => Object.assign(() => 'stopped', { id: 4 }),
        query: () => Object.assign(Promise.resolve('rows'), { cancel() {} }),
        stream: () => Readable.from(['a', 'b']),
        upload: (source) => source.toArray(),
        model: () => new Proxy({}, { get: (_target, key) => (key === 'find' ? () => 'found' : undefined) }),
      },
    });

    it('keeps each apart', async () => {
      await gives([1, 2, 1], world, ({ db }) => {
        const [one, other] = [db.prepare('a'), db.prepare('a')];
        return [one.run(), one.run(), other.run()];
      });
      const mixed = ({ db }) => [db.prepare('a'), db.prepare('a')].map((statement) => statement.run());
      await departs(replay(mixed), ['step 4', /Statement#1.run\(\) +Statement#2.run\(\)/]);
    });

    it('gives the real one back to the collaborator', () =>
      gives([1], world, ({ db }) => db.batch({ statements: [db.prepare('a')] })));

    it('finds them inside data, and takes functions, proxies and promises with methods', () =>
      gives(['released', 'stopped', 4, 'rows', 'found'], world, async ({ db }) => {
        const stop = db.watch();
        return [db.pool().clients.get('a').release(), stop(), stop.id, await db.query(), db.model().find()];
      }));

    it('lets the code treat them as any object', () =>
      gives(
        [[1, 2], { sql: 'a', columns: ['id'] }, true, true, 'function', undefined, '[object Object]', 'Statement', 'b'],
        world,
        ({ db }) => {
          const statement = db.prepare('a');
          const facts = [
            [...statement],
            { ...statement },
            'run' in statement,
            delete statement.columns,
            typeof statement.run,
          ];
          Object.defineProperty(statement, 'sql', { value: 'b' });
          return [...facts, statement.absent, String(statement), statement.constructor.name, statement.sql];
        },
      ));

    it('reports a method that was not recorded as a call, and a property as a read', async () => {
      await record(world, ({ db }) => db.prepare('a').run());
      await departs(
        replay(({ db }) => db.prepare('a').all(1)),
        'Statement#1.all(1)',
      );
      await departs(
        replay(({ db }) => [db.prepare('a').sql, 1][1]),
        /Statement#1.sql$/m,
      );
    });

    it('refuses instanceof without the class', async () => {
      const work = ({ db }) => [Error, Statement].map((type) => db.prepare('a') instanceof type);
      await refused(record(world, work), 'instanceof Statement');
      await gives([false, true], world, work, { classes: [Statement] });
    });

    it('streams, in both directions', () =>
      gives(['ab', 'ab', ['c']], world, async ({ db }) => {
        let [iterated, piped] = ['', ''];
        for await (const chunk of db.stream()) iterated += chunk;
        const write = (chunk, _encoding, done) => {
          piped += chunk;
          done();
        };
        await pipeline(db.stream(), new Writable({ write }));
        return [iterated, piped, await db.upload(Readable.from(['c']))];
      }));

    it('leaves the test the plain fields of one in the outcome, and nothing real', async () => {
      for (const statement of await twice(world, ({ db }) => db.prepare('a'))) {
        expect({ ...statement }).to.eql({ sql: 'a', columns: ['id'] });
        expect(['sql' in statement, inspect(statement), String(statement)]).to.eql([
          true,
          'Statement#1',
          '[object Object]',
        ]);
        expectMisuse(() => statement.run(), 'Statement#1.run was used after characterize() had ended');
      }
    });
  });

  it('is written the same, byte for byte, whatever the waits were', async () => {
    const recordWith = (wait) =>
      record(
        () => ({ api: { get: (n) => later({ n }, wait) } }),
        async ({ api }) => api.get(await api.get(1)),
      );
    await recordWith(1);
    const first = text();
    process.env.DOUBLECAST_UPDATE = '1';
    await recordWith(30);
    expect(text()).to.equal(first);
  });
});
