import crypto from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import { mockStatic, scope } from '../../src';
import { load, withAgent } from '../agent/support/load';
import { departs, studio } from './support';

describe('what the code reaches through no collaborator', () => {
  const stage = studio();
  const { run, files, notices } = stage;
  const db = { stamp: () => [Date.now(), Math.random(), fs.existsSync(__filename)].length };
  let requests = 0;
  const serve = () =>
    createServer((_request, response) => response.setHeader('connection', 'close').end(String(++requests)));
  const urlOf = (server) => `http://127.0.0.1:${server.address().port}/`;
  const server = serve();
  before(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  after(() => server.close());
  const out = () => join(stage.dir, 'out.txt');

  const uses: [string, () => unknown, string][] = [
    ['Date.now()', () => Date.now(), 'Date'],
    ['Math.random()', () => Math.random(), 'Math'],
    ['performance.now()', () => performance.now(), 'performance'],
    ['crypto.randomUUID()', () => crypto.randomUUID(), 'crypto'],
    ['crypto.randomUUID()', () => globalThis.crypto.randomUUID(), 'webcrypto: globalThis.crypto'],
    ['fs.readFileSync()', () => fs.readFileSync(__filename), 'fs'],
    ['fs.promises.stat()', () => fs.promises.stat(__filename), 'fs'],
    ['out.txt', () => fs.writeFileSync(out(), 'text'), 'fs'],
    ['a connection to 127.0.0.1', () => fetch(urlOf(server)), 'fetch'],
  ];
  it('is not told of the clock that a wrapper round node:fs reads', async () => {
    const { closeSync } = fs;
    fs.closeSync = (descriptor) => Date.now() && closeSync(descriptor);
    try {
      await run({ db }, () => void fs.readFileSync(__filename));
    } finally {
      fs.closeSync = closeSync;
    }
    expect(await notices()).to.include('{ db, fs }');
  });

  for (const [description, use, entry] of uses) {
    const work = async () => void (await use());
    const swallowing = () => work().catch(() => {});

    it(`is told when recording: ${description}, as ${entry}`, async () => {
      await run({ db }, work);
      const lines = (await notices()).split('\n').filter((line) => /^ {2}test.*unnamed\.test\.ts:\d+:\d+: /.test(line));
      expect(lines, lines.join()).to.have.length(1);
      expect(lines[0]).to.include(description);
      expect(await notices()).to.include(`Name them as collaborators: { db, ${entry} }`);
    });

    it(`fails a sealed recording and a sealed replay: ${description}, as ${entry}`, async () => {
      const before = requests;
      await departs(run({ db }, swallowing, { sealed: true }), ['The run is sealed', description, `{ db, ${entry} }`]);
      expect(files()).to.eql([]);
      await run({ db }, () => {}, { sealed: true });
      await departs(run({ db }, swallowing, { sealed: true }), ['The run is sealed', description]);
      expect([requests, fs.existsSync(out())]).to.eql([before, false]);
    });
  }

  it('is nothing once the list is pasted, nor what collaborators do themselves', async () => {
    const work = async () => {
      for (const [, use] of uses) await use();
      return db.stamp();
    };
    const named = { db, Date, Math, performance, crypto, webcrypto: globalThis.crypto, fs, fetch };
    expect([await run(named, work, { sealed: true }), await run(named, work, { sealed: true })]).to.eql([3, 3]);
    expect(await notices()).to.equal('');
  });

  it('lists every use in one error, and takes a date with a time for no use of the clock', async () => {
    const work = () => [new Date(0), new Date(), Math.random()];
    const { message } = await departs(run({}, work, { sealed: true }), '{ Date, Math }');
    expect(message.match(/: [\w. ]+\(\)/g)).to.eql([': new Date()', ': Math.random()']);
  });

  it('does not include what the test has mocked, or a server that the code opens', () =>
    scope(async () => {
      mockStatic(performance);
      await run({}, async () => {
        const own = serve();
        await once(own.listen(0, '127.0.0.1'), 'listening');
        await fetch(urlOf(own)).finally(() => own.close());
        return performance.now();
      });
      expect(await notices()).to.not.include('through no collaborator');
    }));

  describe('with the agent', () => {
    withAgent(join(__dirname, 'support.ts'));

    it('includes new Date(), and functions that were destructured earlier', async () => {
      const { work } = load(
        "const { randomInt } = require('node:crypto'); exports.work = () => void [new Date(), randomInt(9)];",
      );
      await run({}, work);
      expect(await notices())
        .to.include('new Date()')
        .and.include("{ Date, crypto }\n  import crypto from 'node:crypto';");
    });
  });
});
