import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { installLocked, NPM_QUIETLY } from './everywhere/install-cache';
import { passed } from './everywhere/workspace';
import { Project, repository, tarball } from './support/project';

const read = (folder: string, file: string) => readFileSync(join(folder, file), 'utf8');
const EXAMPLE = join(repository, 'examples/characterize');
const RECORDINGS = 'test/__characterizations__';
const LEGACY = read(EXAMPLE, 'src/billing.js');

const INSERT = /^ +number = db.prepare\('INSERT.*\n/m;
const UPDATE = /^ +db.prepare\('UPDATE.*\n/m;

const PLANTED: Record<string, [source: string, step: number, recorded: string, actual: string]> = {
  'an argument': [LEGACY.replace("'billed'", "'paid'"), 19, 'run("billed", 1)', 'run("paid", 1)'],
  'the order': [
    LEGACY.replace(new RegExp(`(${INSERT.source})(${UPDATE.source})`, 'm'), '$2$1'),
    16,
    'prepare("INSERT',
    'prepare("UPDATE',
  ],
  'a dropped call': [LEGACY.replace(/^ +fs.writeFileSync.*\n/m, ''), 21, 'fs.writeFileSync(', 'Database#1.close()'],
  'an added call': [LEGACY.replace(UPDATE, "$&db.exec('VACUUM');\n"), 20, '(nothing)', 'Database#1.exec("VACUUM")'],
  'the result': [LEGACY.replace('total: total,', 'total: net,'), 23, 'total: 5355', 'total: 4500'],
};

describe('the example of characterization', () => {
  let project: Project;
  const recordings = (folder: string) =>
    readdirSync(join(folder, RECORDINGS)).map((file) => read(folder, join(RECORDINGS, file)));
  const runOn = (source: string, runner: string) =>
    project.write({ 'src/billing.js': source }).run(`npm run test:${runner}`, { CI: 'true', DOUBLECAST_UPDATE: '' });

  before(() => {
    project = new Project('example-characterize').copy('examples/characterize');
    installLocked(project);
    // Another install script would build SQLite again.
    project.succeed(`npm install --no-save --ignore-scripts ${NPM_QUIETLY} "${tarball()}"`);
  });

  for (const runner of ['mocha', 'jest']) {
    describe(`under ${runner}`, () => {
      const faithful = {
        'as committed': LEGACY,
        'after a faithful refactoring': read(EXAMPLE, 'src/billing.refactored.js'),
      };
      for (const [state, source] of Object.entries(faithful)) {
        it(`replays ${state}, with no database and no server`, () => {
          const { status, output } = runOn(source, runner);
          expect([status, passed(output)], output).to.eql([0, 2]);
          expect(existsSync(join(project.directory, 'var'))).to.equal(false);
        });
      }

      for (const [change, [source, step, recorded, actual]] of Object.entries(PLANTED)) {
        it(`fails at step ${step} for ${change}`, () => {
          const { status, output } = runOn(source, runner);
          expect([status, passed(output)], output).to.eql([1, 1]);
          const marked = output.slice(output.indexOf(`> ${step}. `)).split('\n\n')[0];
          expect(output).to.include(`"bills an order" departs from its recording at step ${step}:`);
          expect(marked).to.include(recorded).and.include(actual);
          expect(recordings(project.directory)).to.eql(recordings(EXAMPLE));
        });
      }
    });
  }

  it('fails as the manual shows', () => {
    const shown = /```text\n([^`]*)```/.exec(read(repository, 'docs/characterize.md'))[1];
    const { output } = runOn(PLANTED['an argument'][0], 'mocha');
    expect(output.replace(/^ +/gm, '')).to.include(shown.replace(/^ +/gm, ''));
  });

  describe('against the real database and server', () => {
    it('records the same again, but for the clock', () => {
      project.write({ 'src/billing.js': LEGACY }).succeed('npm run record');
      // The committed recordings stay in version 1 of the format, so that the tests above replay those too.
      const timeless = (text: string) =>
        text.replace(/\b\d{13}\b|\d{4}-\d\d-\d\d/g, 'TIME').replace('"version": 1,', '"version": 2,');
      expect(recordings(project.directory)).to.not.eql(recordings(EXAMPLE));
      expect(recordings(project.directory).map(timeless)).to.eql(recordings(EXAMPLE).map(timeless));
      expect(passed(runOn(LEGACY, 'jest').output)).to.equal(2);
    });
  });
});
