// Each contender loads the graph afresh with its last module replaced, and gives the root of the graph.

const MOCHA = ['mocha/bin/mocha.js', '--no-config', '--reporter', 'min', '--timeout', '0'];
// Mocha looks for a package from its own folder.
const PLUGIN = './node_modules/doublecast/dist/mocha.js';
const JEST = ['jest/bin/jest.js', '--runInBand'];
const VITEST = ['vitest/vitest.mjs', 'run'];

const jestConfig = (wrap) => ({
  'jest.config.js': `module.exports = ${wrap}({ transform: {}, testTimeout: 600_000, cacheDirectory: '<rootDir>/node_modules/.jest' });`,
});
const vitestConfig = (plugins) => ({
  'vitest.config.mjs': `import { doublecast } from 'doublecast/vitest';
    export default { plugins: [${plugins}], test: { globals: true, testTimeout: 0, execArgv: ['--expose-gc'] } };`,
});

const WITH_REQUIRE = {
  name: 'doublecast',
  header: "const { loadFresh, mockModule } = require('doublecast');",
  body: "mockModule('./m49.js', { exports: stub }); return loadFresh(() => require('./m0.js'));",
};
const WITH_IMPORT = {
  name: 'doublecast',
  header: "import { loadFresh, mockModule } from 'doublecast';",
  body: "mockModule('./m49.js', { exports: stub }); return loadFresh(() => import('./m0.js'));",
};

export const CONTESTS = {
  'Jest, CommonJS': {
    type: 'commonjs',
    ours: { ...WITH_REQUIRE, command: JEST, files: jestConfig("require('doublecast/jest').withDoublecast") },
    peer: {
      name: '`jest.isolateModules`',
      command: JEST,
      files: jestConfig(''),
      body: `let root;
        jest.isolateModules(() => { jest.doMock('./m49.js', () => stub); root = require('./m0.js'); });
        return root;`,
    },
  },
  'Vitest, ES modules': {
    type: 'module',
    ours: { ...WITH_IMPORT, command: VITEST, files: vitestConfig('doublecast()') },
    peer: {
      name: '`vi.resetModules`',
      command: VITEST,
      files: vitestConfig(''),
      body: "vi.resetModules(); vi.doMock('./m49.js', () => stub); return import('./m0.js');",
    },
  },
  'Mocha, CommonJS': {
    type: 'commonjs',
    ours: { ...WITH_REQUIRE, command: [...MOCHA, '--require', PLUGIN, 'graph.test.js'] },
    peer: {
      name: 'proxyquire',
      command: [...MOCHA, 'graph.test.js'],
      header: "const proxyquire = require('proxyquire');",
      body: "return proxyquire('./m0.js', { './m49.js': { ...stub, '@global': true, '@noCallThru': true } });",
    },
  },
  'Mocha, ES modules': {
    type: 'module',
    ours: { ...WITH_IMPORT, command: [...MOCHA, '--require', PLUGIN, 'graph.test.js'] },
    peer: {
      name: 'esmock',
      command: [...MOCHA, 'graph.test.js'],
      header: "import esmock from 'esmock';",
      body: "return esmock.strict('./m0.js', {}, { './m49.js': stub });",
    },
  },
};
