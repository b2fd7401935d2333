import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { fileNameFor } from '../../src/characterize/format/file-name';
import { characterize } from '../../src/entries/characterize';
import { HOSTILE, SCENES } from '../characterize/generated';
import { VERSION_1 } from '../characterize/support';
import { jestConfig } from './everywhere/configs';
import { installLocked } from './everywhere/install-cache';
import { ROWS } from './everywhere/rows';
import { passed, Workspace } from './everywhere/workspace';
import { besideDevDependencies, Project, repository } from './support/project';

const RECORDING = `__characterizations__/${fileNameFor('a note')}`;

describe('characterize, under each runner', () => {
  const titles = [
    /^Node 20: Mocha, ES modules$/,
    /^Node 22: Mocha, then ts-node/,
    /^Node 24: Mocha, ES modules$/,
    /^Node 24: node:test, ES modules$/,
    /^Jest 30: ts-jest, ES2022/,
    /^Jest 30: ES modules$/,
    /^Vitest 4: default pool$/,
  ];
  const rows = titles.map((title) => ROWS.find((row) => title.test(row.title)));
  const underJest = rows[4];
  const fakeTimers = jestConfig({ preset: 'ts-jest', fakeTimers: { enableGlobally: true } });
  rows.push({ ...underJest, title: 'Jest 30: fake timers', files: { ...underJest.files, ...fakeTimers } });
  let shared: string;

  for (const row of rows) {
    it(`records, replays, and replays what the first recorded: ${row.title}`, function () {
      const workspace = new Workspace(this, row).add('../characterize/journal.ts', '../characterize/journal.spec.ts');
      const log = join(workspace.project.directory, 'real.log');
      const run = (CI: string) => {
        const { output } = workspace.run(row.command.replace('legacy.spec', 'journal.spec'), {
          CI,
          DOUBLECAST_UPDATE: '',
          // Searching a heap that holds ts-node's type checker can take longer than Mocha's two seconds.
          MOCHA_OPTIONS: '--timeout 30000',
        });
        expect(passed(output), output).to.equal(4);
      };
      run('');
      expect(workspace.read('real.log')).to.equal('one\nsend\nsend\n');
      rmSync(log);
      run('true');
      shared ??= workspace.read(RECORDING);
      workspace.project.write({ [RECORDING]: shared });
      run('true');
      expect(existsSync(log)).to.equal(false);
    });
  }
});

describe('doublecast show, from the packed package', () => {
  let project: Project;
  let files: string[];
  const show = (file: string, form: string) =>
    project.succeed(`node node_modules/doublecast/dist/cli.js show "${file}" --as ${form}`);

  before(async () => {
    project = besideDevDependencies('show');
    const dir = join(project.directory, 'recordings');
    const { CI } = process.env;
    process.env.CI = '';
    for (const [name, { world, work }] of Object.entries(SCENES)) {
      const collaborators = world();
      await characterize(name, collaborators, () => work(collaborators), { dir });
    }
    process.env.CI = CI ?? '';
    const example = join(repository, 'examples/characterize/test/__characterizations__');
    const scenes = Object.keys(SCENES).map((name) => join(dir, fileNameFor(name)));
    files = [
      ...scenes,
      VERSION_1,
      join(VERSION_1, '..', fileNameFor('version 2')),
      ...readdirSync(example).map((file) => join(example, file)),
    ];
  });

  it('gives tests that compile under strict and pass, with and without the agent', () => {
    for (const [index, file] of files.entries()) project.write({ [`test/${index}.ts`]: show(file, 'test') });
    const compilerOptions = {
      strict: true,
      noUnusedLocals: true,
      target: 'ES2022',
      module: 'Node16',
      types: ['node', 'mocha'],
      skipLibCheck: true,
    };
    project.write({ 'tsconfig.json': JSON.stringify({ compilerOptions, include: ['test'] }) });
    project.succeed('node ../node_modules/typescript/bin/tsc');
    for (const flags of ['', '--require doublecast/register']) {
      expect(passed(project.succeed(`node ${flags} ../node_modules/mocha/bin/mocha.js "test/*.js"`))).to.equal(
        files.length,
      );
    }
  });

  it("gives diagrams that Mermaid's parser accepts, in which every string is still a string", () => {
    const parser = new Project('mermaid').copy('test/e2e/toolchains/mermaid').copy('test/e2e/characterize');
    installLocked(parser);
    const sources = files.map((file) => show(file, 'mermaid'));
    parser.write({ ...Object.fromEntries(sources.entries()), broken: 'sequenceDiagram\n  a->>b: one; two' });
    const diagrams = JSON.parse(parser.succeed(`node parse-diagrams.mjs ${[...sources.keys()].join(' ')}`));

    for (const [index, { participants, messages }] of diagrams.entries()) {
      expect(1 + participants.length + messages.length).to.equal(sources[index].trimEnd().split('\n').length);
    }
    const plain = HOSTILE.filter((text) => /^[^"\\\n]+$/.test(text));
    expect(diagrams[0].participants).to.include.members(plain);
    for (const text of plain) expect(diagrams[0].messages.join('\n')).to.include(`"${text}"`);
    expect(parser.run('node parse-diagrams.mjs broken').output).to.include('Parse error');
  });
});
