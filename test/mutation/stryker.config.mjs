// FOLDERS="seal scope" narrows the run to those folders of src/. WORKERS=1 leaves a core free.
// SAMPLE=0.1 tries a tenth of the mutants, and SEED picks another tenth.
import { SAMPLE, SEED } from './sample.mjs';

const ALL = ['calls', 'matchers', 'mocks', 'replace', 'scope', 'seal', 'stubbing', 'verify'];
const folders = process.env.FOLDERS?.split(' ') ?? ALL;
const name = folders.join('-');

// The property tests run a tenth of their cases here, since each surviving mutant has to pass them all.
process.env.RUNS = '0.1';

const TESTS_OF_ALL = [
  'test/{calls,errors,intercept,matchers,mocks,modules,replace,scope,stubbing,verify}/**/*.test.ts',
  'test/runners/{chai,libraries,protocols}.test.ts',
];

export default {
  mutate: folders.map((folder) => `src/${folder}/**/*.ts`),
  plugins: [import.meta.resolve('@stryker-mutator/mocha-runner'), import.meta.resolve('./sample.mjs')],
  checkers: SAMPLE < 1 ? ['sample'] : [],
  testRunner: 'mocha',
  mochaOptions: {
    'no-config': true,
    'no-package': true,
    // It mocks what Stryker's own counters call.
    ignore: ['**/mocked-built-ins.test.ts'],
    // The first searches for seconds on purpose. The second must be started by Mocha's own command.
    grep: '^(?!.*(too many pairings|set-up line when the agent is absent))',
    require: ['./test/mutation/hooks.cjs'],
    // A run stops at its first failure, so the likeliest tests go first.
    spec: [
      ...folders.map((folder) => `test/${folder}/**/*.test.ts`),
      ...(folders.includes('seal') ? ['test/seal/*.e2e.ts'] : []),
      ...(name === 'seal' ? [] : TESTS_OF_ALL),
    ],
  },
  ignorePatterns: ['bench', 'dist', 'docs', 'examples'],
  disableTypeChecks: false,
  // Code that runs only at load would need a whole run of the tests for each mutant.
  ignoreStatic: true,
  concurrency: Number(process.env.WORKERS ?? 2),
  // A time-out counts as a kill, so a busy machine must not cause one. Endless loops are caught by a counter.
  timeoutMS: 15_000,
  dryRunTimeoutMinutes: 15,
  incremental: true,
  incrementalFile: `reports/mutation/${name}-${SAMPLE}-${SEED}.json`,
  reporters: ['clear-text', 'html', 'progress-append-only'],
  clearTextReporter: { reportMutants: false, reportTests: false },
  thresholds: { break: 90 },
};
