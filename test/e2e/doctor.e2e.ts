// The doctor's trial under real runners. setups.e2e.ts has it pass for each documented set-up.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { vitestConfig } from './everywhere/configs';
import { type Files, passed, Workspace } from './everywhere/workspace';
import { lockedModules, Project, repository, tarball } from './support/project';
import { NEWEST } from './verdicts/runners';

function doctor(test: Mocha.Context, runner: string, script: string, files: Files) {
  const manifest = JSON.stringify({ scripts: { test: script }, devDependencies: { [runner]: '*' } });
  const workspace = new Workspace(test, { ...NEWEST, form: 'CommonJS', files: { 'package.json': manifest, ...files } });
  const outcome = workspace.run('doublecast doctor');
  expect(readdirSync(workspace.project.directory, { recursive: true }).join()).not.to.include('doublecast-doctor');
  return outcome;
}

const NEVER_LOADED = "throw new Error('a test of the project was loaded');";

describe('the doctor', () => {
  it('finds a set-up line that gives no scopes', function () {
    const { status, output } = doctor(this, 'mocha', 'mocha --require doublecast/register', {});
    expect(status).to.equal(1);
    expect(output).to.include('Mocha has the set-up line, but').and.include('had no scope');
  });

  it('finds the one project that the line does not reach', function () {
    const project = (name: string, isExtending: boolean) => ({
      extends: isExtending,
      test: { name, include: [`${name}/*.js`] },
    });
    const { status, output } = doctor(this, 'vitest', 'vitest', {
      ...vitestConfig({ projects: [project('a', true), project('b', false)] }),
      'a/one.js': NEVER_LOADED,
      'b/two.js': NEVER_LOADED,
    });
    expect(status).to.equal(1);
    expect(output).to.include('Give this project the plugin').and.not.include('was loaded');
  });

  it('accepts a line that it cannot see, and loads no test of the project', function () {
    const { status, output } = doctor(this, 'mocha', 'mocha', {
      '.mocharc.cjs': "module.exports = { ...require('./shared.js'), spec: 'checks/*.js' };",
      'shared.js': "exports.require = 'doublecast/mocha';",
      'checks/one.js': NEVER_LOADED,
    });
    expect(status, output).to.equal(0);
    expect(output).to.include('set up; a trial passed');
  });

  it('tries Jasmine', function () {
    expect(doctor(this, 'jasmine', 'jasmine --require=doublecast/jasmine', {}).output).to.include('a trial passed');
  });

  it("works under Yarn's Plug'n'Play", () => {
    const yarn = `node "${join(lockedModules(join(repository, 'test/e2e/toolchains/yarn')), '@yarnpkg/cli-dist/bin/yarn.js')}"`;
    const project = new Project('pnp');
    const registry = project.succeed('npm config get registry --loglevel=error').trim();
    const manifest = {
      scripts: { test: 'node --import doublecast/node-test --test' },
      devDependencies: { doublecast: `file:${tarball()}`, chai: '4.5.0' },
      doublecast: { include: ['chai', 'type-detect'] },
    };
    project.write({
      'package.json': JSON.stringify(manifest),
      'yarn.lock': '',
      '.yarnrc.yml': JSON.stringify({
        npmRegistryServer: registry,
        unsafeHttpWhitelist: [new URL(registry).hostname],
        enableTelemetry: false,
        enableImmutableInstalls: false,
      }),
      'a.test.js': "require('node:test').it('mocks', () => { require('doublecast').mockConstruction(class A {}); });",
    });
    project.succeed(`${yarn} install`);
    expect(passed(project.succeed(`${yarn} test`))).to.equal(1);
    expect(project.succeed(`${yarn} doublecast doctor`))
      .to.include('a trial passed')
      .and.include('Nothing is missing');
  });
});
