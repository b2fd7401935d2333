import { expect } from 'chai';
import { passed } from './everywhere/workspace';
import { Project } from './support/project';

describe('beside other libraries, compiled with their types', () => {
  let project: Project;
  before(() => {
    project = new Project('interop').copy('test/e2e/toolchains/interop').copy('test/e2e/interop').install();
    project.succeed('tsc');
  });

  const run = (spec: string) => project.succeed(`mocha --require doublecast/mocha --timeout 60000 out/${spec}.spec.js`);

  it('mocks serve as NestJS providers', () => expect(passed(run('nest'))).to.equal(5));
  it('the chai plugin works on chai 4, beside sinon-chai', () => expect(passed(run('chai'))).to.equal(2));
});
