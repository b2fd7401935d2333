import { expect } from 'chai';
import { withDoublecast } from '../../src/entries/jest';
import { doublecast } from '../../src/entries/vitest';
import { hideOwnFrames } from '../../src/runners/own-frames';

describe('the configuration', () => {
  it("of Jest gains the scopes before the user's set-up, once", () => {
    const { setupFilesAfterEnv } = withDoublecast(withDoublecast({ setupFilesAfterEnv: ['mine'] }));
    expect(setupFilesAfterEnv.join()).to.match(/^[^,]*jest-scopes\.ts,mine$/);
  });

  it('of Vitest gains a set-up file that hands over the running Vitest', () => {
    const [plugin, config]: any[] = [doublecast(), {}];
    plugin.config(config);
    expect(plugin.load.handler(`${config.test.setupFiles[1]}?v=1`)).to.include('setUpVitestFile(vitest)');
    expect(plugin.load.handler('/other.ts')).to.equal(null);
  });
});

describe("the library's frames", () => {
  const [own, users] = ['\n    at run (/a/node_modules/doublecast/dist/mocha.js:1:1)', '\n    at /a/b.js:1:1'];

  it('are hidden beneath a test, and kept when they are on top', () => {
    const errors = [{ stack: `Error${users}${own}${own}` }, { stack: `Error${own}${users}` }];
    errors.forEach(hideOwnFrames);
    expect(errors).to.eql([{ stack: `Error${users}` }, { stack: `Error${own}${users}` }]);
  });
});
