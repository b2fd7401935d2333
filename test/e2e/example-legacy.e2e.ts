import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { passed } from './everywhere/workspace';
import { Project } from './support/project';

describe('the legacy service', () => {
  let project: Project;
  before(() => {
    project = new Project('example-legacy').copy('examples/legacy').install();
  });

  for (const [index, runner] of ['mocha', 'jest', 'vitest', 'node'].entries()) {
    it(`passes its spec under ${runner}, in two orders`, () => {
      for (const seed of [77_001 + index * 5003, 903_211 + index * 7001]) {
        expect(passed(project.succeed(`npm run test:${runner}`, { SEED: String(seed) }))).to.equal(8);
      }
    });
  }

  it('fails its spec when the fee is left out', () => {
    const broken = new Project('example-legacy-broken').copy('examples/legacy').install();
    const source = readFileSync(join(broken.directory, 'src/orders.js'), 'utf8');
    broken.write({ 'src/orders.js': source.replace(' + fee(rows[0].cents)', '') });
    const { status, output } = broken.run('npm run test:mocha');
    expect(status).not.to.equal(0);
    expect(output).to.contain('2 failing');
  });
});
