import { closeSync, ftruncateSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { MisuseError } from '../../src';
import { fileNameFor } from '../../src/characterize/format/file-name';
import { printRecording } from '../../src/characterize/format/print';
import { readRecording } from '../../src/characterize/format/store';
import { asMermaid } from '../../src/characterize/show/mermaid';
import { asTest } from '../../src/characterize/show/test';
import { asText } from '../../src/characterize/show/text';
import { characterize } from '../../src/entries/characterize';
import { departs, gone, refused, studio, VERSION_1 } from './support';
import { options, values, work, world } from './version-1';
import * as oldRules from './version-1-rules';
import * as version2 from './version-2';

const TEXT = readFileSync(VERSION_1, 'utf8');
const SEEN = [
  'cancelled',
  true,
  7,
  ['saved'],
  false,
  1,
  'saw a',
  'ping',
  1,
  'orders',
  1,
  'function',
  true,
  true,
  true,
  true,
  'RangeError: locked',
];

describe('the file of a recording', () => {
  const stage = studio();
  const save = (content: string | Buffer) => writeFileSync(stage.file, content);
  const replay = () => stage.run(gone(world()), work, options);
  const withSteps = (...steps: unknown[]) =>
    JSON.stringify({ format: 'doublecast recording', version: 1, name: '', steps: [...steps, { outcome: true }] });

  describe('of version 1', () => {
    it('replays', async () => {
      process.env.CI = 'true';
      let given: unknown;
      const keep = (whole) => {
        given = whole;
      };
      const collaborators = gone(world());
      const { seen, cursor } = await characterize('version 1', collaborators, () => work(collaborators, keep), {
        ...options,
        dir: 'recordings',
      });
      expect(seen).to.eql(SEEN);
      expect(cursor.table).to.equal('orders');
      expect(isDeepStrictEqual(given, values())).to.equal(true);
      expect(VERSION_1).to.equal(join(__dirname, 'recordings', fileNameFor('version 1')));
    });

    it('uses every key that the specification has', () => {
      const specification = readFileSync(join(__dirname, '../../docs/recording-format.md'), 'utf8');
      const keys = [...specification.matchAll(/^\| `("?\$?\w+"?)` /gm)].map(
        ([, key]) => `"${key.replaceAll('"', '')}"`,
      );
      expect(keys).to.have.length.above(40);
      expect(keys.filter((key) => !TEXT.includes(key))).to.eql([]);
    });

    it('is written again as it was read', () => {
      expect(printRecording(readRecording(VERSION_1))).to.equal(TEXT);
    });
  });

  for (const [name, [oldWork, expected]] of Object.entries(oldRules.CASES)) {
    it(`of version 1 replays by its own rules: ${name}`, async () => {
      process.env.CI = 'true';
      const settings = { ...oldRules.options, dir: 'recordings/old-rules' };
      for (const live of [false, true]) {
        const collaborators = live ? oldRules.world() : gone(oldRules.world());
        const run = characterize(name, collaborators, () => oldWork(collaborators, 'second'), { ...settings, live });
        expect(await run).to.eql(expected);
      }
    });
  }

  describe('of version 2', () => {
    const file = join(__dirname, 'recordings', fileNameFor('version 2'));
    const text = readFileSync(file, 'utf8');

    it('replays', async () => {
      process.env.CI = 'true';
      const collaborators = gone(version2.world());
      const { cookies, response } = await characterize('version 2', collaborators, () => version2.work(collaborators), {
        ...version2.options,
        dir: 'recordings',
      });
      expect([cookies, await response.text()]).to.eql([1, 'text']);
    });

    it('uses every key that its page adds, and holds no secret', () => {
      const page = readFileSync(join(__dirname, '../../docs/recording-format-2.md'), 'utf8');
      const keys = [...page.matchAll(/^\| `"?([$a-z][^`"]*)"?` /gm)].map(([, key]) => key);
      expect(keys).to.have.length.above(4);
      expect(keys.filter((key) => !text.includes(key))).to.eql([]);
      expect(text).to.not.include('-secret');
    });

    it('is written again as it was read, and can be shown', () => {
      const recording = readRecording(file);
      expect(printRecording(recording)).to.equal(text);
      expect(asText(recording)).to.include('(body): <unread>');
    });

    it('is refused if it claims to be of version 1', async () => {
      save(text.replace('"version": 2', '"version": 1'));
      await refused(replay(), 'is no key of version 1');
    });
  });

  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const saved = {
    'with a byte-order mark': `\ufeff${TEXT}`,
    'with CRLF': TEXT.replaceAll('\n', '\r\n'),
    'in UTF-16 with CRLF': utf16(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`),
    'in big-endian UTF-16': utf16(`\ufeff${TEXT}`).swap16(),
    'in UTF-16 without a mark': utf16(TEXT),
    'with tabs': JSON.stringify(JSON.parse(TEXT), null, '\t'),
    'on one line': JSON.stringify(JSON.parse(TEXT)),
  };
  for (const [how, content] of Object.entries(saved)) {
    it(`replays the same ${how}`, async () => {
      save(content);
      expect((await replay()).seen).to.eql(SEEN);
    });
  }

  const call = (fields: object) => withSteps({ call: 'db', ...fields });
  const returning = (value: unknown) => call({ returns: value });
  const nestedSteps = (depth: number) =>
    Array.from({ length: depth }).reduce((steps, _, level) => [{ [level % 2 ? 'call' : 'callback']: 'f', steps }], []);
  const damaged: [string, string | Buffer][] = [
    ['it is empty', ' \n'],
    ['it is cut short, at line 4', TEXT.split('\n').slice(0, 4).join('\n')],
    ['line 2 has the marker of a merge conflict', TEXT.replace('\n', '\r\n<<<<<<< HEAD\r\n')],
    [
      'it has format version 3, and this doublecast reads up to 2',
      TEXT.replace('"version": 1', '"version": 3, "more": 1'),
    ],
    ['its "version" is no whole number', TEXT.replace('"version": 1', '"version": "1"')],
    ['it is not JSON at line 3', TEXT.replace('"version": 1', '"version" 1')],
    ['it is a Git LFS pointer', 'version https://git-lfs.example.test/spec/v1\n'],
    ['probably saved in a legacy code page', Buffer.from(TEXT, 'latin1')],
    ['it is not in UTF-8 or UTF-16', Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0])],
    ['it has no "format"', '[]'],
    ['line 1 is nested deeper than a recording can be', '['.repeat(5_000_000)],
    ['a value is nested deeper than 256 levels', returning(JSON.parse('['.repeat(300) + ']'.repeat(300)))],
    ['its steps are nested deeper than 256 levels', withSteps(...(nestedSteps(300) as unknown[]))],
    ['it has more than 100000 steps', withSteps(...Array(100_000).fill({ call: 'db' }))],
    ['it has more than 1000000 values', returning(Array(1_000_000).fill(0))],
    ['it has no outcome', withSteps().replace('{"outcome":true}', '')],
    ['it has more than one outcome', withSteps({ outcome: true })],
    ['in step 1, it has none of the keys', withSteps({ cal: 'db' })],
    ['in step 2, "retruns" is no key', withSteps({ call: 'db' }, { call: 'db', retruns: 1 })],
    ['it both returns and throws', call({ returns: 1, throws: 1 })],
    ['only a "set" can be an edit', call({ edit: true })],
    ['"args" holds something that it cannot hold', call({ args: 1 })],
    ['a "call" cannot stand inside a "call"', call({ steps: [{ call: 'db' }] })],
    ['no value has the "$id" 3', returning({ $ref: 3 })],
    ['"$eval" is no key', returning({ $eval: 'process.exit()' })],
    ['"$error" holds something', returning({ $error: 'Function' })],
    ['"$bytes" holds something', returning({ $bytes: 'Function', $utf8: '' })],
    ['"$bytes" has not a whole number of elements', returning({ $bytes: 'Int16Array', $base64: ['AA=='] })],
    ['"$date" holds something', returning({ $date: '01/02/2024' })],
    ['"$regexp" holds something', returning({ $regexp: ['(', ''] })],
    ['"$date" and "$set" cannot stand together', returning({ $date: null, $set: [] })],
    ['a number is out of range', returning(12_345).replace('12345', '1e999')],
  ];
  for (const [cause, content] of damaged) {
    it(`is refused, and left alone, when ${cause}`, async () => {
      save(content);
      await refused(
        stage.run({}, () => expect.fail('it ran')),
        [stage.file, cause],
      );
      expect(readFileSync(stage.file).equals(Buffer.from(content))).to.equal(true);
    });
  }

  it('is known to be cut short wherever it is cut', () => {
    const bytes = Buffer.from(TEXT.trimEnd());
    for (let length = 1; length < bytes.length; length += length > 1200 ? 13 : 1) {
      save(bytes.subarray(0, length));
      expect(() => readRecording(stage.file), `at ${length}`).to.throw('it is cut short');
    }
  });

  it('is not read at all when it is too large', async () => {
    const file = openSync(stage.file, 'w');
    ftruncateSync(file, 2 ** 28 + 1);
    closeSync(file);
    await refused(replay(), 'it is larger than 256 MiB');
  });

  it('cannot pollute a prototype, or call what the code did not give', async () => {
    const poison = JSON.parse('{"__proto__": {"polluted": 1}, "constructor": {"prototype": {"polluted": 1}}}');
    const step = { call: 'db', member: 'go', args: [{ $id: 1 }] };
    const go = () => stage.run({ db: { go() {} } }, ({ db }) => void db.go({}));
    save(
      withSteps({ ...step, changes: [{ object: 1, set: poison }], returns: { ...poison, $class: ['builtin:Object'] } }),
    );
    await go();
    expect(({} as any).polluted).to.equal(undefined);
    for (const member of ['constructor', '__defineGetter__']) {
      save(withSteps({ ...step, steps: [{ callback: 1, member }] }));
      await departs(go(), `needs a method ${member}`);
    }
  });

  it('is shown or refused, whatever one part of it is changed to', () => {
    const places = (json, path = []) =>
      typeof json === 'object' && json
        ? Object.keys(json).flatMap((key) => [[...path, key], ...places(json[key], [...path, key])])
        : [];
    const parts = fc.oneof(
      fc.jsonValue({ maxDepth: 1 }),
      fc.constantFrom({ $ref: 1 }, { $hole: true }, { $text: [] }, { $class: ['A'] }, [[]]),
    );
    const property = fc.property(fc.constantFrom(...places(JSON.parse(TEXT))), parts, (path: any[], part) => {
      const json = JSON.parse(TEXT);
      path.slice(0, -1).reduce((holder, key) => holder[key], json)[path.at(-1)] = part;
      save(JSON.stringify(json));
      try {
        const recording = readRecording(stage.file);
        return [asText(recording), asTest(recording), asMermaid(recording.steps)].every((text) => text.length > 0);
      } catch (error) {
        if (!(error instanceof MisuseError)) throw error;
        return true;
      }
    });
    fc.assert(property, { numRuns: Number(process.env.RUNS ?? 300) });
  });
});
