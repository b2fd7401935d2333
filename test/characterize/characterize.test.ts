import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { mockFn, scope, verify } from '../../src';
import { fileNameFor } from '../../src/characterize/format/file-name';
import { characterize } from '../../src/entries/characterize';
import { expectMisuse } from '../support/checks';
import { departs, NAME, refused, studio } from './support';

const shop = () => ({ db: { find: (id) => ({ id, cents: 5 }), save() {} }, mailer: { send: async () => true } });

async function checkout({ db, mailer }, change?: string) {
  const order = db.find(1);
  if (change === 'order') await mailer.send('ann');
  if (change !== 'dropped') db.save({ ...order, lines: [{ paid: change !== 'argument' }] });
  await mailer.send('ann');
  if (change === 'added') db.find(2);
  if (change === 'throws') throw new Error('no');
  return change === 'result' ? 6 : order.cents;
}

describe('characterize', () => {
  const stage = studio();
  const { run, record, replay, text, files } = stage;

  describe('at a departure', () => {
    beforeEach(() => record(shop, checkout));

    it('shows the steps before it, recorded beside actual, and how to record again', async () => {
      const error = await departs(
        replay((world) => checkout(world, 'argument')),
        [],
      );
      expect(error.message).to.equal(
        [
          '"the case" departs from its recording at step 2: an argument differs.',
          '',
          '  1. db.find(1) → { id: 1, cents: 5 }',
          '     recorded                                                actual',
          '> 2. db.save({ id: 1, cents: 5, lines: [{ paid: true }] })   db.save({ id: 1, cents: 5, lines: [{ paid: false }] })',
          '',
          'args[0].lines[0].paid differs (- recorded, + actual):',
          '  - true',
          '  + false',
          '',
          `Recording: ${stage.file}`,
          'If the change is meant, run the test with DOUBLECAST_UPDATE=1 to record it again.',
        ].join('\n'),
      );
      expect(/^ +at .*/m.exec(error.stack)[0]).to.match(/at checkout .*characterize\.test\.ts/);
    });

    const changes = {
      order: ['step 2: the code did something else', 'The recording has that later, at step 3.'],
      dropped: ['step 2: the code did something else'],
      added: ['step 5: the code did more than was recorded', /returns 5 +db.find\(2\)/],
      result: ['step 5: the outcome differs', '- 5\n  + 6'],
      throws: ['step 5: the outcome differs', /returns 5 +throws Error\("no"\)/],
    };
    for (const [change, message] of Object.entries(changes)) {
      it(`names the step (${change}), and leaves the file alone`, async () => {
        const before = [text(), statSync(stage.file).mtimeMs, files()];
        await departs(
          replay((world) => checkout(world, change)),
          message,
        );
        expect([text(), statSync(stage.file).mtimeMs, files()]).to.eql(before);
      });
    }

    it('fails although the code catches the error, and every later call throws it', async () => {
      const caught = [];
      const work = ({ db }) => {
        for (const id of [2, 1]) {
          try {
            db.find(id);
          } catch (error) {
            caught.push(error);
          }
        }
        return 5;
      };
      const error = await departs(replay(work), 'step 1');
      expect(caught).to.eql([error, error]);
    });

    it("reports missing calls at the end, at the test's line", async () => {
      const error = await departs(
        replay(({ db }) => db.find(1).cents),
        'step 2: the code left it out',
      );
      expect(/^ +at .*/m.exec(error.stack)[0]).to.include('support.ts');
    });
  });

  it('abridges a long run, and says what is missing from or new in a value', async () => {
    const work =
      (last) =>
      ({ db }) =>
        [...Array(20).keys(), last].forEach((id) => void db.save(id));
    await record(shop, work({ note: 'x'.repeat(80) }));
    await departs(replay(work({})), [
      '… 12 earlier steps',
      '> 21. recorded: db.save({ note',
      'args[0].note is missing',
    ]);
    await departs(replay(work({ note: 'x'.repeat(80), more: 1 })), 'args[0].more is new: 1');
  });

  describe('by the environment', () => {
    it('records again with DOUBLECAST_UPDATE, even over a damaged file and with CI set', async () => {
      writeFileSync(stage.file, '<<<<<<<');
      Object.assign(process.env, { DOUBLECAST_UPDATE: '1', CI: 'true' });
      await record(shop, (world) => checkout(world, 'result'));
      process.env.DOUBLECAST_UPDATE = '0';
      await departs(replay(checkout), 'the outcome differs');
    });

    it('makes no recording with CI set, and runs nothing', async () => {
      process.env.CI = 'true';
      await refused(
        run({}, () => expect.fail('it ran')),
        ['There is no recording of "the case"', stage.file],
      );
      process.env.CI = 'false';
      expect(await run({}, () => 1)).to.equal(1);
    });
  });

  describe('live', () => {
    const priced = (cents, rate = 1) => ({ ...shop(), db: { find: (id) => ({ id, cents }), save() {}, rate } });
    const work = (change?) => async (world) => (await checkout(world, change)) * Math.sign(world.db.rate);
    beforeEach(() => record(() => priced(5), work()));

    it('runs the real collaborators', async () => {
      const world = priced(5);
      const send = mockFn({ answer: async () => true });
      expect(await run({ ...world, mailer: { send: () => send() } }, work(), { live: true })).to.equal(5);
      verify(send)();
    });

    it('fails when they or the code have changed, and writes nothing', async () => {
      const before = text();
      await departs(run(priced(6), work(), { live: true }), ['step 1: the result differs', 'result.cents']);
      await departs(run(priced(5, 2), work(), { live: true }), 'step 5: the result differs');
      await departs(run(priced(5), work('dropped'), { live: true }), 'step 2');
      expect(text()).to.equal(before);
    });
  });

  describe('its file', () => {
    it('lies beside the test, or in a folder named from there', async () => {
      const folders = ['__characterizations__', 'elsewhere'].map((folder) => join(__dirname, folder));
      try {
        await characterize(NAME, {}, () => 1);
        await characterize(NAME, {}, () => 1, { dir: 'elsewhere' });
        expect(folders.map((folder) => existsSync(join(folder, fileNameFor(NAME))))).to.eql([true, true]);
      } finally {
        for (const folder of folders) rmSync(folder, { recursive: true, force: true });
      }
    });

    it('has a safe name of its own for any name', () => {
      const names = [
        'a b',
        'a-b',
        'A b',
        '../../etc',
        'CON',
        'nul.txt',
        '.',
        ' ',
        '注文',
        '請求',
        'é',
        'e\u0301',
        '\ud800',
        '\ud801',
      ];
      const fileNames = [...names, 'x'.repeat(999), 'x'.repeat(1000)].map(fileNameFor);
      for (const name of fileNames) expect(name).to.match(/^[a-z\d][a-z\d-]{0,59}-[a-f\d]{12}\.json$/);
      expect(new Set(fileNames).size).to.equal(fileNames.length);
    });

    it('says so when it cannot be written, and leaves no draft', async () => {
      mkdirSync(stage.file);
      await refused(
        run({}, () => 1),
        'it is a folder',
      );
      process.env.DOUBLECAST_UPDATE = '1';
      await refused(
        run({}, () => 1),
        'Cannot write the recording',
      );
      expect(files()).to.have.length(1);
    });

    it('is replaced whole, and never rewritten in place', async () => {
      await run({}, () => 'old');
      const [before, sameFile] = [text(), join(stage.dir, 'link')];
      linkSync(stage.file, sameFile);
      process.env.DOUBLECAST_UPDATE = '1';

      await run({}, () => 'new');

      expect(text()).to.include('"new"');
      expect(readFileSync(sameFile, 'utf8')).to.equal(before);
    });

    it('is not replaced by a different recording of the same name in one run', async () => {
      process.env.DOUBLECAST_UPDATE = '1';
      await run({}, () => 'first');
      await run({}, () => 'first');
      await refused(
        run({}, () => 'second'),
        'already made a different recording named "the case"',
      );
      expect(JSON.parse(text()).steps[0].returns).to.equal('first');
    });

    it('is kept by the first of two runs that record it at once', async () => {
      const [first, second] = [run({}, () => 'first'), run({}, () => new Promise((resolve) => setTimeout(resolve, 5)))];
      await first;
      await refused(second, 'already made a different recording');
      expect(JSON.parse(text()).steps[0].returns).to.equal('first');
    });

    it('has the drafts of killed runs cleared beside it, and no others', async () => {
      const kept = [`${fileNameFor('a')}.${process.ppid}.0123456789ab.tmp`, 'notes.tmp'];
      const left = [`${fileNameFor('a')}.${2 ** 30}.0123456789ab.tmp`, `${fileNameFor(NAME)}.0123456789ab.tmp`];
      for (const name of [...kept, ...left]) writeFileSync(join(stage.dir, name), '{');
      await run({}, () => 1);
      expect(files()).to.have.members([...kept, fileNameFor(NAME)]);
    });

    it('is not written for a verification that fails inside', async () => {
      await departs(
        run({}, () => verify(mockFn())()),
        [],
      );
      expect(files()).to.eql([]);
    });
  });

  describe('when it is misused', () => {
    const work = () => 1;
    const misuses: [unknown[], string][] = [
      [['', {}, work], 'needs a name'],
      [['a', [{}], work], 'needs an object that names the collaborators'],
      [['a', work], 'needs an object that names the collaborators'],
      [['a', {}, 1], 'needs a function'],
      [['a', {}, work, { folder: 'x' }], 'has no option "folder"'],
      [['a', {}, work, { redact: 'token' }], 'an array of property names'],
      [['a', {}, work, { classes: ['A'] }], 'an array of classes'],
    ];
    for (const [args, message] of misuses) it(message, () => refused((characterize as any)(...args), message));

    it('refuses one run inside another', () =>
      refused(
        run({}, () => run({}, work)),
        'inside another',
      ));

    it('fails a test that does not await it, and puts the collaborators back', () => {
      const db = { find: () => 1 };
      const { find } = db;
      expectMisuse(() => scope(() => void run({ db }, work)), 'had not finished when its test ended');
      expect(db.find).to.equal(find);
    });
  });
});
