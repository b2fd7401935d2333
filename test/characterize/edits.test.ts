import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { departs, studio } from './support';

describe("the code's changes to a collaborator's data", () => {
  const stage = studio();
  const { gives, record, replay, steps, text } = stage;
  const world = () => ({
    db: {
      options: { retry: { times: 1 }, seen: new Set(), byId: new Map(), since: new Date(0) },
      log: [],
      user: () => ({ tags: ['old'], save() {} }),
      run() {},
      note() {
        this.log.push('noted');
      },
      async noteLater() {
        await sleep(1);
        this.log.push('later');
      },
    },
  });
  const edits = () => steps().filter((step) => step.edit);

  const cases = {
    'an array of an object that it gave': ({ db }, value) => {
      const user = db.user();
      user.tags.push(value);
      user.save();
    },
    'an object deep in a field': ({ db }, value) => {
      db.options.retry.times = value;
      db.run();
    },
    'a set': ({ db }, value) => db.run(void db.options.seen.add(value)),
    'a map': ({ db }, value) => db.run(void db.options.byId.set('a', value)),
    'a date': ({ db }, value) => db.run(void db.options.since.setTime(value)),
    'what the code assigned before': ({ db }, value) => {
      const log = [];
      db.log = log;
      log.push(value);
      db.run();
    },
    'what the code put into it before': ({ db }, value) => {
      const entry = { count: 0 };
      db.log.push(entry);
      db.run();
      entry.count = value;
      db.run();
    },
    'a field, with no call after it': ({ db }, value) => void db.log.push(value),
    'a field that the code adds': ({ db }, value) => {
      db.level = value;
      db.run(db.level > 0);
    },
    'a field that the code has added': ({ db }, value) => {
      db.level = 0;
      db.run();
      db.level = value;
      db.run();
    },
    'a field that the world changes too': async ({ db }, value) => {
      const { log } = db;
      const noted = db.noteLater();
      log.push(value);
      await noted;
      db.run();
    },
  };
  for (const [name, work] of Object.entries(cases)) {
    it(`count in ${name}`, async () => {
      await gives(undefined, world, (collaborators) => work(collaborators, 2));
      await departs(
        replay((collaborators) => work(collaborators, 3)),
        'an argument differs',
      );
    });
  }

  const tagging =
    (...tags) =>
    ({ db }) => {
      const user = db.user();
      for (const tag of tags) user.tags.push(tag);
      user.save();
      return user.tags.length > 0;
    };

  it('are one step before the next call, however they were made', async () => {
    await record(world, tagging('a', 'b'));
    expect(edits()).to.eql([{ set: 'object#1', member: 'tags', edit: true, args: [['old', 'a', 'b']] }]);
    await replay(({ db }) => {
      const user = db.user();
      user.tags = [...user.tags, 'a', 'b'];
      user.save();
      return true;
    });
  });

  it('fail the replay that leaves one out', async () => {
    await record(world, tagging('a'));
    await departs(replay(tagging()), /object#1\.tags = \["old", "a"\] +object#1\.save\(\)/);
  });

  it('fail the replay that adds one', async () => {
    await record(world, tagging());
    await departs(replay(tagging('a')), /object#1\.save\(\) +object#1\.tags = \["old", "a"\]/);
  });

  it('fail the replay that leaves out a new field', async () => {
    await record(world, (collaborators) => cases['a field that the code adds'](collaborators, 2));
    await departs(
      replay(({ db }) => db.run(true)),
      /db\.level = 2 +db\.run\(true\)/,
    );
  });

  it('fail a live run', async () => {
    await record(world, tagging('a'));
    await stage.run(world(), tagging('a'), { live: true });
    await departs(stage.run(world(), tagging('b'), { live: true }), 'an argument differs');
  });

  it('may come in any order between two calls', async () => {
    const changes = [(db) => db.log.push(1), (db) => db.options.seen.add(1)];
    const making =
      (ordered) =>
      ({ db }) => {
        for (const change of ordered) change(db);
        db.run();
      };
    await record(world, making(changes));
    expect(edits().map(({ member }) => member)).to.eql(['log', 'options']);
    await replay(making(changes.toReversed()));
  });

  it("do not include the collaborator's own", async () => {
    await gives(['noted', 'later'], world, async ({ db }) => {
      const { log } = db;
      db.note();
      await db.noteLater();
      db.run();
      return log;
    });
    expect(edits()).to.eql([]);
  });

  it('keep secrets out, also where a replay cannot see them change', async () => {
    const tokens = ['first-secret', 'second-secret'];
    const api = () => ({ api: { headers: {}, login: (turn) => ({ token: tokens[turn] }), get() {} } });
    const work = ({ api }) => {
      for (const turn of [0, 1]) {
        api.headers.authorization = `Bearer ${api.login(turn).token}`;
        api.get();
      }
    };
    await gives(undefined, api, work, { redact: ['token'] });
    expect(edits()).to.have.length(2);
    expect(text()).not.to.include('secret');
  });

  it('count for each of more objects than are watched at once', async () => {
    const work =
      (first) =>
      ({ db }) => {
        const users = Array.from({ length: 1000 }, () => db.user());
        users.forEach((user, index) => void user.tags.push(index === 0 ? first : 'a'));
        db.run(users[0].tags.length);
      };
    await gives(undefined, world, work('a'));
    expect(edits()).to.have.length(1000);
    await departs(replay(work('b')), 'an argument differs');
  });
});
