// The property tests run a fifth of their cases here, since each surviving mutant has to pass them all.
process.env.RUNS = '0.2';

export default {
  mutate: ['src/{verify,matchers,stubbing,calls}/**/*.ts'],
  plugins: [import.meta.resolve('@stryker-mutator/mocha-runner')],
  testRunner: 'mocha',
  mochaOptions: {
    'no-config': true,
    'no-package': true,
    // That one test searches for seconds on purpose.
    grep: '^(?!.*too many pairings)',
    require: ['./test/mutation/hooks.cjs'],
    spec: [
      'test/{matchers,stubbing,verify,mocks,report,scope}/*.test.ts',
      'test/calls/log.test.ts',
      'test/runners/{chai,libraries}.test.ts',
      'test/intercept/proxy-equality.test.ts',
    ],
  },
  ignorePatterns: ['bench', 'dist', 'docs', 'examples', 'test/e2e'],
  disableTypeChecks: false,
  concurrency: 2,
  timeoutMS: 3000,
  incremental: true,
  reporters: ['clear-text', 'html', 'json', 'progress-append-only'],
  clearTextReporter: { reportMutants: false, reportTests: false },
  thresholds: { break: 90 },
};
