import { expect } from 'chai';
import { Project } from './support/project';

describe('examples/intercept', () => {
  let project: Project;
  before(() => {
    project = new Project('intercept').copy('examples/intercept').install();
  });

  it('compiles and passes', () => {
    expect(project.succeed('npm test')).to.include('6 passing');
  });

  it('says that the private method needs the agent, where there is none', () => {
    const { status, output } = project.run('npx mocha --require ts-node/register test/private-method.spec.ts');
    expect(output).to.include('"#fee" needs the doublecast agent').and.include('mocha --require doublecast/mocha');
    expect(status).to.equal(1);
  });

  it('says that the private method was lowered, below ES2022', () => {
    const { status, output } = project.run('npm test', { TS_NODE_COMPILER_OPTIONS: '{"target":"ES2020"}' });
    expect(output).to.include('Account.#fee is out of reach: the compiler has lowered it').and.include('5 passing');
    expect(status).to.equal(1);
  });
});
