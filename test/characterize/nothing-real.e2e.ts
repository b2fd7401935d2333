import { pbkdf2 } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer, get } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { expect } from 'chai';
import { scope } from '../../src';
import { withAgent } from '../agent/support/load';
import { departs, refused, studio } from './support';

describe('work that the code leaves running', () => {
  const { run, notices } = studio();
  let sent: string[];
  const mail = { send: (text) => void sent.push(text) };
  const server = createServer(
    (_request, response) => void setTimeout(() => response.setHeader('connection', 'close').end(), 5),
  );
  const url = () => `http://127.0.0.1:${(server.address() as any).port}/`;
  before(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  after(() => server.close());
  beforeEach(() => {
    sent = [];
  });

  const waits = {
    'a file': () => fs.promises.readFile(__filename),
    'a file, by callback': () => promisify(fs.readFile)(__filename),
    'a look-up': () => lookup('localhost'),
    'a hash': () => promisify(pbkdf2)('a', 'b', 5000, 8, 'sha1'),
    compression: () => promisify(gzip)(Buffer.alloc(100_000)),
    'an HTTP request': () => new Promise((resolve) => get(url(), (response) => response.resume().on('end', resolve))),
    fetch: () => fetch(url()),
  };
  for (const [what, wait] of Object.entries(waits)) {
    const leaving = (text) => () =>
      void wait()
        .then(() => mail.send(text))
        .catch(() => {});

    it(`fails a replay with a new call behind ${what}`, async () => {
      await run({ mail }, () => {});
      await departs(run({ mail }, leaving('new')), 'the code did more than was recorded');
      expect(sent).to.eql([]);
    });

    it(`is recorded behind ${what}`, async () => {
      await run({ mail }, leaving('audit'));
      await run({ mail }, leaving('audit'));
      await departs(run({ mail }, leaving('other')), 'an argument differs');
      expect(sent).to.eql(['audit']);
    });
  }

  it('fails the test with a call that comes after the verdict, even if the code swallows the error', async () => {
    await run({ mail }, () => {});
    const test = scope(async () => {
      let release: (text: string) => void;
      const held = new Promise((resolve) => {
        release = resolve;
      });
      await run({ mail }, () => void held.then(mail.send).catch(() => {}), { timeout: 5 });
      await sleep(50);
      release('late');
      await sleep(1);
    });
    await refused(test, 'mail.send was used after characterize() had ended');
    expect(sent).to.eql([]);
  });

  it('gets a notice, and no real collaborator, where it outlived the recording too', async () => {
    const test = () =>
      scope(async () => {
        let late: Promise<unknown>;
        await run(
          { mail },
          () => {
            late = sleep(60)
              .then(() => mail.send('late'))
              .catch(() => {});
          },
          { timeout: 5 },
        );
        await late;
      });
    await test();
    expect(await notices()).to.include('had work running when the recording ended');
    await test();
    expect(await notices()).to.include('mail.send was used after');
    expect(sent).to.eql(['late']);
  });
});

describe('the parts of a collaborator', () => {
  const { run, steps, text } = studio();
  let real: unknown[];
  beforeEach(() => {
    real = [];
  });
  const calls = () => steps().flatMap((step) => (step.call ? `${step.call}.${step.member}` : []));
  /** Records `work(1)`, replays it, and sees `work(2)` fail, with one real call in all. */
  const pins = async (collaborators, work) => {
    expect([await run(collaborators, () => work(1)), await run(collaborators, () => work(1))]).to.eql([1, 1]);
    await departs(
      run(collaborators, () => work(2)),
      'an argument differs',
    );
    expect(real).to.eql([1]);
  };
  class Table {
    remove(id) {
      return real.push(id);
    }
  }
  class Db {
    users = new Table();
    billing = { invoices: { lines: new Table() } };
    config = { host: 'db', credentials: { secretKey: 'hunter2' } };
    log = console;
    ping = (id) => real.push(id);
    use(plugin) {
      return plugin(this.config);
    }
  }

  it('are collaborators where they were destructured earlier', async () => {
    const db = new Db();
    const { lines } = db.billing.invoices;
    await pins({ db }, (id) => lines.remove(id));
    expect(calls()).to.eql(['db.billing.invoices.lines.remove']);
  });

  it('replay by either way to them', async () => {
    const db = new Db();
    const { users } = db;
    await run({ db }, () => db.users.remove(1) && db.users === users);
    expect([await run({ db }, () => users.remove(1) && true), real]).to.eql([true, [1]]);
  });

  it('replay where the object has lost them', async () => {
    const db = new Db();
    await run({ db }, () => db.users.remove(1));
    db.users = null;
    expect(await run({ db }, () => db.users.remove(1))).to.equal(1);
  });

  it('do not include what the whole process shares', async () => {
    await run({ db: new Db() }, () => console.assert(true));
    expect(calls()).to.eql([]);
  });

  it('do not include a built-in class that a package holds', async () => {
    const client = { Map, get() {} };
    await run({ client }, () => new client.Map().size);
    expect(steps()).to.have.length(1);
  });

  it('include configuration, of which only what the code reads is written', async () => {
    const db = new Db();
    const work = () => [db.config.host, db.use((config) => config.host)];
    expect(await run({ db }, work)).to.eql(['db', 'db']);
    db.config.host = 'elsewhere';
    expect(await run({ db }, work)).to.eql(['db', 'db']);
    expect(text()).to.not.include('hunter2');
  });

  describe('that is backed by proxies', () => {
    /** Like Prisma's: it lists its members, makes their values up as they are read, and keeps what is written to it. */
    const backed = (members) =>
      new Proxy(
        {},
        {
          get: (target, key, receiver) => (key in target ? Reflect.get(target, key, receiver) : members[key]),
          ownKeys: (target) => [...new Set([...Reflect.ownKeys(target), ...Object.keys(members)])],
          getOwnPropertyDescriptor: (target, key) =>
            Reflect.getOwnPropertyDescriptor(target, key) ??
            (Object.keys(members).includes(key as string)
              ? { enumerable: true, configurable: true, writable: true }
              : undefined),
        },
      ) as any;
    const remove = (id) => real.push(id);
    const client = () => backed({ user: backed(Object.assign(Object.create({ unlisted: remove }), { remove })) });

    it('are recorded', async () => {
      const prisma = client();
      await pins({ prisma }, (id) => prisma.user.remove(id));
      expect(calls()).to.eql(['prisma.user.remove']);
      expect(prisma.user.remove).to.equal(remove);
    });

    it('are recorded where they were destructured earlier', () => {
      const prisma = client();
      const { user } = prisma;
      return pins({ prisma }, (id) => user.remove(id));
    });

    it('are recorded with the members that they do not list', () => {
      const prisma = client();
      return pins({ prisma }, (id) => prisma.user.unlisted(id));
    });
  });

  describe('that is an instance from before the run', () => {
    withAgent(join(__dirname, 'support.ts'));

    it('are named in the order of use, as are its own methods', async () => {
      const [unused, one, other] = [new Db(), new Db(), new Db()];
      const work = (id) => [other.users.remove(id), one.ping(id)];
      await run({ Db }, () => work(1));
      await departs(
        run({ Db }, () => work(2)),
        'step 1: an argument differs',
      );
      await departs(
        run({ Db }, () => [work(1), unused.users.remove(3)]),
        'existing Db#3.users.remove(3)',
      );
      expect([calls(), real]).to.eql([
        ['existing Db#1.users.remove', 'existing Db#2.ping'],
        [1, 1],
      ]);
    });
  });
});
