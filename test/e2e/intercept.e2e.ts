import { expect } from 'chai';
import { toolchain } from './everywhere/toolchains';

const SPEC = `import { fixedValue, intercept, named, newProxy } from 'doublecast/intercept';
import { mockFn, verify } from 'doublecast';
import { Vault } from './vault';
const pause = () => new Promise((resolve) => setTimeout(resolve, 20));

it('replaces a private method', () => {
  intercept(Vault, named('#code'), fixedValue(7));
  expect(new Vault().open()).toBe(7);
});
it('is undone after each test', () => {
  expect(new Vault().open()).toBe(1);
});
for (const code of [2, 3]) {
  it.concurrent('keeps to its own test ' + code, async () => {
    intercept(Vault, named('open'), fixedValue(code));
    await pause();
    expect(new Vault().open()).toBe(code);
    await pause();
  });
}
it('compares a proxy as its target', () => {
  const target = new Map([['vault', new Vault()]]);
  const proxy = newProxy((call) => call.proceed(), { target });
  const take = mockFn<(value: unknown) => void>();
  take(proxy);
  verify(take)(target);
  expect(proxy).toEqual(target);
  expect(proxy).not.toEqual(new Map());
});`;

describe('doublecast/intercept under other runners', () => {
  const files = {
    'intercept/package.json': '{}',
    'intercept/tsconfig.json': '{ "compilerOptions": { "target": "ES2022", "isolatedModules": true } }',
    'intercept/vault.ts': 'export class Vault { #code() { return 1; } open() { return this.#code(); } }',
    'intercept/vault.spec.ts': SPEC,
    'intercept/jest.config.js': "module.exports = require('doublecast/jest').withDoublecast({ preset: 'ts-jest' });",
    'intercept/vitest.config.mjs':
      "import { doublecast } from 'doublecast/vitest'; export default { plugins: [doublecast()], test: { globals: true } };",
  };
  for (const command of ['jest', 'vitest run']) {
    it(`works under ${command}`, () => {
      expect(toolchain('main').write(files).succeed(`cd intercept && ${command}`)).to.match(/Tests:? +5 passed/);
    });
  }
});
