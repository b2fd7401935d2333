import { symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'chai';
import { dependencies } from '../../package.json';
import { passed } from './everywhere/workspace';
import { installLocked, Project, repository } from './support/project';
import { devDependencies as lowest } from './toolchains/lowest/package.json';

/** The unit tests of the code that calls a dependency. */
const USERS = ['agent', 'compat', 'errors', 'modules', 'time'].map((folder) => `"test/${folder}/**/*.test.ts"`);

describe('the lowest version of each dependency', () => {
  it('is the one in the toolchain', () => {
    expect(Object.fromEntries(Object.entries(lowest).map(([name, version]) => [name, `^${version}`]))).to.eql(
      dependencies,
    );
  });

  it('passes the unit tests', () => {
    // The folder above has the development dependencies.
    const outer = new Project('lowest');
    symlinkSync(join(repository, 'node_modules'), join(outer.directory, 'node_modules'), 'junction');
    const project = new Project(join(basename(outer.directory), 'checkout')).copy('test/e2e/toolchains/lowest');
    installLocked(project);
    for (const name of ['src', 'test', 'docs', 'package.json']) project.copy(name, name);
    const mocha = '../node_modules/.bin/mocha --require ./test/support/compile-typescript.cjs -R dot -t 300000';
    expect(passed(project.succeed(`${mocha} ${USERS.join(' ')}`))).to.be.above(100);
  });
});
