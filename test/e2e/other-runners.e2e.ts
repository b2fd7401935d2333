// The recipes of docs/setup-others.md, for runners that have no set-up line of their own.
import { expect } from 'chai';
import { passed, type Row, Workspace } from './everywhere/workspace';
import { NEWEST } from './verdicts/runners';

const RECIPES: Record<string, Partial<Row>> = {
  ava: { ...NEWEST, command: 'ava' },
  playwright: { ...NEWEST, command: 'playwright test', env: { NODE_OPTIONS: '--import doublecast/register' } },
  angular: { toolchain: 'angular', node: 24, command: 'ng test --no-watch', env: { NG_CLI_ANALYTICS: 'false' } },
};

describe('the recipe', () => {
  for (const [name, row] of Object.entries(RECIPES)) {
    it(`for ${name} passes`, function () {
      const workspace = new Workspace(this, { form: 'ES modules', ...row });
      workspace.project.copy('test/e2e/hosts/recipes/ava/shop.mjs', 'shop.mjs').copy(`test/e2e/hosts/recipes/${name}`);
      const { status, output } = workspace.run();
      expect([status, passed(output)], output).to.eql([0, 2]);
    });
  }
});
