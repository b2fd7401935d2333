// The property tests run a tenth of their cases here, since each surviving mutant has to pass them all.
process.env.RUNS = '0.1';

export default {
  mutate: ['src/{verify,matchers,stubbing,calls}/**/*.ts'],
  plugins: [import.meta.resolve('@stryker-mutator/mocha-runner')],
  testRunner: 'mocha',
  mochaOptions: {
    'no-config': true,
    'no-package': true,
    ignore: ['**/require-agent.test.ts', '**/static-initializer.test.ts', '**/mocked-built-ins.test.ts'],
    // That one test searches for seconds on purpose.
    grep: '^(?!.*too many pairings)',
    require: ['./test/mutation/hooks.cjs'],
    spec: [
      'test/{matchers,stubbing,verify,calls,mocks,errors,scope}/*.test.ts',
      'test/runners/chai.test.ts',
      'test/runners/libraries.test.ts',
      'test/intercept/proxy-equality.test.ts',
    ],
  },
  ignorePatterns: ['bench', 'dist', 'docs', 'examples'],
  disableTypeChecks: false,
  // Code that runs only at load would need a whole run of the tests for each mutant.
  ignoreStatic: true,
  concurrency: 2,
  timeoutMS: 3000,
  incremental: true,
  reporters: ['clear-text', 'html', 'json', 'progress-append-only'],
  clearTextReporter: { reportMutants: false, reportTests: false },
  thresholds: { break: 90 },
};
