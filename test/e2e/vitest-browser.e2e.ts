import { expect } from 'chai';
import { Workspace } from './everywhere/workspace';
import { findChromium, QUIET_CHROMIUM } from './support/chromium';
import { judge } from './verdicts/judge';
import { NEWEST, vitest } from './verdicts/runners';

const config = () => `import { playwright } from '@vitest/browser-playwright';
import { doublecast } from 'doublecast/vitest';
const provider = playwright({ launchOptions: ${JSON.stringify({ executablePath: findChromium(), args: QUIET_CHROMIUM })} });
const browser = { enabled: true, headless: true, screenshotFailures: false, provider, instances: [{ browser: 'chromium' }] };
export default { plugins: [doublecast()], test: { testTimeout: 60000, browser } };`;

describe("Vitest's browser mode", () => {
  it('has the agent and scopes in Chromium', function () {
    const runner = vitest('Vitest in a browser');
    const files = { 'vitest.config.mjs': config() };
    const workspace = new Workspace(this, { ...NEWEST, form: 'TypeScript', files }, { include: ['legacy-driver'] });
    workspace
      .addPackage('legacy-driver')
      .add('../hosts/browser.spec.ts', '../hosts/browser-page.ts', '../verdicts/subjects.ts');
    const { output } = workspace.run(`vitest run --reporter=default ${runner.reporting}`);
    expect(output)
      .to.include('Test Files')
      .and.not.match(/unexpectedly reloaded|Unhandled/);
    judge(runner, workspace.read('report.json'), 12);
  });
});
