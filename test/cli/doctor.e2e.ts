import { join } from 'node:path';
import { expect } from 'chai';
import { version } from '../../package.json';
import { folderWith, node, source } from '../agent/hosts/folder';

// In a process of its own, since it installs the hooks to try them. test/e2e has the trials, with real runners.
const doctor = (project: string) =>
  node(project, [source('entries/cli.ts'), 'doctor', '--trial', 'skip'], { DOUBLECAST_CACHE: '' });

describe('doublecast doctor', () => {
  it('describes a project that is set up, and exits with 0', () => {
    const project = folderWith({
      'package.json': {
        scripts: { smoke: 'node --import doublecast/node-test --test' },
        devDependencies: { jest: '*', 'ts-jest': '*' },
        doublecast: { include: ['pg', '@acme/*'], exclude: ['generated/**'] },
      },
      'jest.config.js': 'module.exports = withDoublecast({});',
      'node_modules/jest/package.json': { version: '30.1.0' },
      'node_modules/ts-jest/package.json': { version: '29.2.0' },
      'node_modules/.pnpm/node_modules/pg/package.json': {},
    });
    const { status, stdout } = doctor(project);
    const provider =
      /^Provider {4}module\.(registerHooks|register\n {12}passed over module\.registerHooks: .*Node \d.*)\n/m;
    expect(stdout).to.match(provider);
    expect(stdout.replace(provider, '').split('\n')).to.eql([
      `doublecast  ${version}`,
      `Node        ${process.versions.node}`,
      `Runners     Jest 30.1.0, set up in ${join(project, 'jest.config.js')}`,
      `            node:test ${process.versions.node}, set up in ${join(project, 'package.json')}`,
      'Compilers   ts-jest 29.2.0',
      `Settings    ${join(project, 'package.json')}`,
      '            include: pg, @acme/*',
      '            exclude: generated/**',
      `Cache       ${join(project, 'node_modules/.cache/doublecast')}`,
      '',
      'Nothing is missing.',
      '',
    ]);
    expect(status).to.equal(0);
  });

  it('lists what is missing, with the line to add, and exits with 1', () => {
    const { status, stdout } = doctor(
      folderWith({
        'package.json': { devDependencies: { mocha: '*', tsx: '*' }, doublecast: { include: ['pgg'] } },
        'node_modules/mocha/package.json': { version: '11.0.0' },
      }),
    );
    expect(status).to.equal(1);
    expect(stdout)
      .to.contain('Mocha 11.0.0, not set up')
      .and.contain('mocha --require doublecast/mocha')
      .and.contain('tsx is named in package.json but not installed')
      .and.contain('names "pgg", but no such package is installed');
  });

  it('flags ts-node beside TypeScript 7, and not beside 6', () => {
    const beside = (version: string) =>
      doctor(
        folderWith({
          'package.json': { devDependencies: { 'ts-node': '*' } },
          'node_modules/ts-node/package.json': { version: '10.9.2' },
          'node_modules/typescript/package.json': { version },
        }),
      ).stdout;
    expect(beside('7.0.1')).to.contain('ts-node cannot work with TypeScript 7.0.1');
    expect(beside('6.0.3')).not.to.contain('cannot work');
  });

  it('shows what the runner printed when a trial fails', () => {
    const project = folderWith({ 'package.json': { scripts: { test: 'node --import doublecast/node-test --test' } } });
    const { status, stdout } = node(project, [source('entries/cli.ts'), 'doctor']);
    expect(status).to.equal(1);
    expect(stdout).to.contain('node:test has the set-up line, but').and.contain("Cannot find package 'doublecast'");
  });

  it('reports wrong settings beside everything else', () => {
    const { status, stdout } = doctor(folderWith({ 'package.json': { doublecast: { only: [] } } }));
    expect(status).to.equal(1);
    expect(stdout)
      .to.contain('Settings    invalid')
      .and.contain('"only" is not a doublecast setting')
      .and.contain('names no runner');
  });

  it('says when it is not in a project', () => {
    const { status, stdout } = doctor(folderWith());
    expect(status).to.equal(1);
    expect(stdout).to.contain('There is no package.json in or above');
  });
});
