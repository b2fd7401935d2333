import { expect } from 'chai';
import { Project } from './support/project';

describe('examples/basics', () => {
  it('type-checks and passes', () => {
    const report = new Project('basics').copy('examples/basics').install().succeed('npm test --silent');
    console.log(report.replace(/^/gm, '    '));
    expect(report).to.include('11 passing');
  });
});
