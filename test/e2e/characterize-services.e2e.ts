import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { fileNameFor } from '../../src/characterize/format/file-name';
import { startPostgres } from './characterize/postgres';
import { Project } from './support/project';

const SECRET = 'main-SECRET';

describe('characterize, on real clients, from the packed package', () => {
  let project: Project;
  let recorded: string;
  const env = {
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_CONFIG_FILE: 'none',
    AWS_SHARED_CREDENTIALS_FILE: 'none',
    DOUBLECAST_UPDATE: '',
    SERVER_URL: '',
    DATABASE_URL: '',
  };
  const test = (files: string, more = {}) =>
    project.run(`node --import doublecast/node-test --test --test-reporter=tap ${files}`, {
      ...env,
      CI: 'true',
      SECRET,
      ...more,
    });
  const read = (file: string) => readFileSync(join(project.directory, file), 'utf8');
  const ALL = 'handler.test.js archive.test.js orders.test.js';

  before('record, then stop the servers', async () => {
    project = new Project('recordings').copy('test/e2e/toolchains/recordings').install();
    project.copy('test/e2e/characterize/services');
    const postgres = await startPostgres(SECRET);
    const server = spawn(process.execPath, ['server.js'], { cwd: project.directory });
    try {
      env.SERVER_URL = `http://127.0.0.1:${Number(await once(server.stdout, 'data'))}`;
      env.DATABASE_URL = `postgres://shop:${SECRET}@127.0.0.1:${postgres.port}/postgres`;
      const { status, output } = test(ALL, { CI: '' });
      expect(status, output).to.equal(0);
      recorded = output;
    } finally {
      server.kill();
      postgres.stop();
    }
    await once(server, 'exit');
  });

  it('writes no secret, and has nothing to give notice of', () => {
    const files = readdirSync(join(project.directory, '__characterizations__'));
    expect(files).to.have.length(5);
    for (const file of files) expect(read(`__characterizations__/${file}`)).to.not.include('SECRET');
    expect(recorded).to.not.include('DoublecastWarning');
  });

  it('writes one send on the S3 client as one call', () => {
    const { steps } = JSON.parse(read(`__characterizations__/${fileNameFor('store')}`));
    expect(steps.map((step) => Object.keys(step)[0])).to.eql(['call', 'settle', 'outcome']);
    expect(Object.keys(steps[0].args[0])).to.eql(['$class', 'input']);
  });

  it('replays with the servers gone, and with other secrets', () => {
    const { output } = test(ALL, { SECRET: 'other', DATABASE_URL: env.DATABASE_URL.replace(SECRET, 'other') });
    expect(output).to.include('# pass 5').and.include('# fail 0');
  });

  const changes = [
    ['handler', 'cents / 100', 'cents / 10', 'result.body differs'],
    ['handler', '{ count, password', '{ count: 1, password', 'args[0].body differs'],
    ['archive', 'text/plain', 'text/html', 'args[0].input.ContentType differs'],
    ['orders', 'cents + 30', 'cents - 30', 'args[1][0] differs'],
    ['orders', 'cents integer', 'cents text', 'step 2: an argument differs'],
  ];
  for (const [name, from, to, message] of changes) {
    it(`fails for "${to}" in ${name}.js`, () => {
      const source = read(`${name}.js`);
      project.write({ [`${name}.js`]: source.replace(from, to) });
      const { status, output } = test(`${name}.test.js`);
      project.write({ [`${name}.js`]: source });
      expect(output).to.include(message).and.not.include(SECRET);
      expect(status).to.equal(1);
    });
  }

  describe('with test files that run in processes of their own', () => {
    const file = (body: string) => `const { characterize } = require('doublecast/characterize');
      require('node:test').test('works', async () => { ${body} });`;

    it('refuses two different recordings of one name in one update, and takes either in the next', () => {
      const works = (result: number) => file(`await characterize('works', {}, () => ${result}, { dir: 'names' });`);
      project.write({ 'a.js': works(1), 'b.js': works(2) });
      const { output } = test('a.js b.js', { DOUBLECAST_UPDATE: '1' });
      expect(output).to.include('already made a different recording').and.include('# pass 1');
      for (const name of ['a.js', 'b.js']) expect(test(name, { DOUBLECAST_UPDATE: '1' }).status).to.equal(0);
    });

    it('fails the run for a new call that comes after its test has ended', () => {
      const late = (work: string) =>
        file(`const mail = { send: () => console.log('really sent') };
          await characterize('late', { mail }, () => { ${work} }, { dir: 'late', timeout: 10 });`);
      project.write({ 'c.js': late(''), 'd.js': late('setTimeout(() => { try { mail.send(); } catch {} }, 300);') });
      expect(test('c.js', { CI: '' }).status).to.equal(0);
      const { status, output } = test('d.js');
      expect(output).to.include('mail.send was used after').and.not.include('really sent');
      expect(status).to.equal(1);
    });
  });
});
