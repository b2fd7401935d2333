import { expect } from 'chai';
import { jestConfig } from '../../e2e/everywhere/configs';
import { passed, Workspace } from '../../e2e/everywhere/workspace';

describe('the guides from jest-mock-extended and sinon-chai', () => {
  it('give the verdicts of the originals in each row', function () {
    const files = jestConfig({ testMatch: ['**/guides-in-jest.cjs'], transform: {} });
    const workspace = new Workspace(this, { form: 'CommonJS', toolchain: 'guides', files });
    workspace.project.copy('test/compat/guides/rows.cjs', 'guides/rows.cjs').copy('test/compat/fixtures', 'fixtures');
    const { status, output } = workspace.run('jest --testTimeout 60000');
    expect(status, output).to.equal(0);
    expect(passed(output)).to.be.above(30);
  });
});
