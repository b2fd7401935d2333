import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { expect } from 'chai';
import ts from 'typescript';
import * as doublecast from '../../src';
import { fileNameFor } from '../../src/characterize/format/file-name';
import { main } from '../../src/cli/commands/main';
import { characterize } from '../../src/entries/characterize';
import { SCENES } from './generated';
import { departs, studio, VERSION_1 } from './support';

const PLACEHOLDER = / {2}\/\/ These lines[\s\S]*?\n\n/;

/** Runs a generated test under the strictest setting. */
function runTest(source: string): Promise<unknown> {
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
  });
  const bodies = [];
  compileFunction(outputText, ['exports', 'require', 'it'])(
    {},
    () => doublecast,
    (_title, body) => bodies.push(body),
  );
  expect(bodies).to.have.length(1);
  return doublecast.scope(async () => {
    doublecast.configure({ strictness: 'strict-stubs' });
    await bodies[0]();
  });
}

describe('doublecast show', () => {
  const stage = studio();
  function show(...args: string[]) {
    const result = { code: -1, out: '', err: '' };
    const terminal = { cwd: stage.dir, out: (text) => (result.out += text), err: (text) => (result.err += text) };
    result.code = main(['show', ...args], terminal);
    return result;
  }

  describe('of a short recording', () => {
    beforeEach(() =>
      stage.record(
        () => ({
          db: { port: 5, each: (visit) => void visit('a'), save: async (row) => void Object.assign(row, { id: 1 }) },
        }),
        async ({ db }) => {
          db.each(() => {});
          await db.save({ port: db.port });
          return 'ok';
        },
      ),
    );

    it('gives text, by default', () => {
      const lines = [
        '"the case"',
        '1. db.each(function#1)',
        '2.   calls back function#1("a")',
        '3. db.port → 5',
        '4. db.save(&1 { port: 5 }) → promise#1; *1 gets { id: 1 }',
        '5. promise#1 resolves',
        '6. returns "ok"',
      ];
      expect(show(stage.files()[0])).to.eql({ code: 0, out: `${lines.join('\n')}\n`, err: '' });
      expect(show('--as=text', stage.file).out).to.equal(show(stage.file).out);
    });

    it('gives a diagram', () => {
      expect(show(stage.file, '--as', 'mermaid').out.split('\n  ')).to.eql([
        'sequenceDiagram',
        'participant code as code under test',
        'participant p1 as db',
        'code->>p1: each(function#35;1)',
        'p1->>code: calls back function#35;1("a")',
        'code->>p1: port',
        'p1-->>code: 5',
        'code->>p1: save(#38;1 { port: 5 })',
        'p1-->>code: promise#35;1',
        'p1-->>code: promise#35;1 resolves',
        'Note over code: returns "ok"\n',
      ]);
    });

    it('gives a test whose stubs serve the real code, and whose check can fail', async () => {
      const source = show(stage.file, '--as', 'test').out;
      const withCode = (code: string) => source.replace(PLACEHOLDER, `${code}\n`);
      const real = `const seen = [], row = { port: db.port };
        db.each((item) => seen.push(item));
        await db.save(row).then(() => seen.push(row.id));
        if (seen.join() !== 'a,1') throw new Error(seen.join());`;
      await runTest(withCode(real));
      await departs(runTest(withCode(`${real} db.save({});`)), []);
    });
  });

  it('gives stubs that call a function back from another call than the one that got it', async () => {
    const world = () => ({ db: { log() {}, transaction: (work) => () => work('open') } });
    await stage.record(world, ({ db }) => db.transaction((state) => db.log(state))(), { timeout: 10 });
    const source = show(stage.file, '--as', 'test').out;
    await runTest(source.replace(PLACEHOLDER, 'db.transaction((state) => db.log(state))();\n'));
  });

  it('gives a test that the real code passes where that changes data in place', async () => {
    const world = () => ({ db: { hosts: [], open() {} } });
    await stage.record(world, ({ db }) => db.open(db.hosts.push('a')));
    const source = show(stage.file, '--as', 'test').out;
    await runTest(source.replace(PLACEHOLDER, "db.open(db.hosts.push('a'));\n"));
  });

  it('gives a test that passes as it stands for version 1', () => runTest(show(VERSION_1, '--as', 'test').out));

  for (const [name, { world, work }] of Object.entries(SCENES)) {
    it(`gives a test that passes as it stands for ${JSON.stringify(name.slice(0, 32))}`, async () => {
      const collaborators = world();
      await characterize(name, collaborators, () => work(collaborators), { dir: stage.dir });
      await runTest(show(fileNameFor(name), '--as', 'test').out);
      const { steps } = JSON.parse(readFileSync(join(stage.dir, fileNameFor(name)), 'utf8'));
      expect(
        show(fileNameFor(name))
          .out.trimEnd()
          .split(/[\r\n\u2028\u2029]/),
      ).to.have.length(steps.length + 1);
    });
  }

  it('names what is wrong with its arguments or the file', () => {
    copyFileSync(__filename, join(stage.dir, 'other.json'));
    const mistakes: [string[], number, string][] = [
      [[], 2, 'RECORDING is missing'],
      [[VERSION_1, '--as'], 2, '--as takes one of: text, test, mermaid.'],
      [[VERSION_1, '--as', 'html'], 2, '--as takes one of'],
      [['absent.json'], 1, 'absent.json: there is no such file'],
      [['other.json'], 1, 'other.json: it is not JSON'],
    ];
    for (const [args, code, message] of mistakes) {
      expect(show(...args))
        .to.include({ code, out: '' })
        .and.have.property('err')
        .that.includes(message);
    }
    expect(main(['doctor', '--as', 'text'], { cwd: stage.dir, out() {}, err() {} })).to.equal(2);
  });
});
