import type { Files } from './workspace';

export interface Target {
  target: 'ES5' | 'ES2017' | 'ES2022';
  decorators: 'legacy' | 'standard';
}

export const ES2022: Target = { target: 'ES2022', decorators: 'legacy' };

export const TARGETS: Target[] = [
  { target: 'ES2017', decorators: 'legacy' },
  { target: 'ES2022', decorators: 'standard' },
  { target: 'ES2017', decorators: 'standard' },
  ES2022,
];

export function tsconfig({ target, decorators }: Target, more: object = {}): Files {
  const compilerOptions = {
    target,
    experimentalDecorators: decorators === 'legacy',
    lib: ['ES2022', 'ESNext.Disposable'],
    module: 'CommonJS',
    types: ['node', 'mocha'],
    strict: true,
    esModuleInterop: true,
    skipLibCheck: true,
    sourceMap: true,
    ...more,
  };
  return { 'tsconfig.json': JSON.stringify({ compilerOptions }) };
}

/** With AGENT=off in the environment, it is the same configuration without doublecast. */
export function jestConfig(config: object): Files {
  return {
    'jest.config.cjs': `const { withDoublecast } = require('doublecast/jest');
      const config = ${JSON.stringify({ cacheDirectory: '<rootDir>/node_modules/.jest', ...config })};
      module.exports = process.env.AGENT === 'off' ? config : withDoublecast(config);`,
  };
}

export function vitestConfig(test: object = {}, vite: object = {}): Files {
  return {
    'vitest.config.mjs': `import { doublecast } from 'doublecast/vitest';
      const plugins = process.env.AGENT === 'off' ? [] : [doublecast()];
      export default { ...${JSON.stringify(vite)}, plugins, test: ${JSON.stringify({ globals: true, maxWorkers: 1, ...test })} };`,
  };
}

function babel({ target, decorators }: Target): Files {
  const config = {
    presets: [
      ['@babel/preset-env', { targets: { node: target === 'ES2022' ? '20' : '8' } }],
      // Without the option, Babel's own output for a standard class decorator loses the class.
      ['@babel/preset-typescript', { allowDeclareFields: decorators === 'standard' }],
    ],
    plugins: [['@babel/plugin-proposal-decorators', { version: decorators === 'legacy' ? 'legacy' : '2023-11' }]],
  };
  return { 'babel.config.json': JSON.stringify(config) };
}

function swc({ target, decorators }: Target): unknown[] {
  const transform = decorators === 'legacy' ? { legacyDecorator: true } : { decoratorVersion: '2022-03' };
  const jsc = { target: target.toLowerCase(), parser: { syntax: 'typescript', decorators: true }, transform };
  return ['@swc/jest', { jsc }];
}

export const JEST_COMPILERS = {
  'babel-jest': (target: Target, more: object = {}): Files => ({ ...babel(target), ...jestConfig(more) }),
  'ts-jest': (target: Target, more: object = {}): Files => ({
    ...tsconfig(target, { isolatedModules: true }),
    ...jestConfig({ preset: 'ts-jest', ...more }),
  }),
  '@swc/jest': (target: Target, more: object = {}): Files =>
    jestConfig({ transform: { '\\.ts$': swc(target) }, ...more }),
};
