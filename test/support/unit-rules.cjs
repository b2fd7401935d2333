// What holds for the unit suite: its tests start no process, and they run in shuffled order. SEED picks another order.
const childProcess = require('node:child_process');
const { hash } = require('node:crypto');

const seed = process.env.SEED ?? '20261221';
const refusals = [];

function refuseProcesses(holder, method) {
  const refuse = () => {
    refusals.push(new Error('A unit test started a process. Move the test to a file named NAME.e2e.ts.'));
    throw refusals.at(-1);
  };
  holder[method] = Object.defineProperty(refuse, 'name', { value: method });
}

// Sorting by a hash keeps two tests in the same order when --grep leaves out the others.
function shuffle(suite) {
  const place = (item) => hash('sha1', seed + item.fullTitle());
  for (const items of [suite.tests, suite.suites]) items.sort((a, b) => (place(a) < place(b) ? -1 : 1));
  suite.suites.forEach(shuffle);
}

// `npm run test:file` loads this file for integration tests too.
if (!process.argv.some((argument) => argument.endsWith('.e2e.ts'))) {
  refuseProcesses(childProcess.ChildProcess.prototype, 'spawn');
  for (const method of ['spawnSync', 'execSync', 'execFileSync']) refuseProcesses(childProcess, method);
  // Otherwise esbuild starts its process from another thread, out of sight.
  process.env.ESBUILD_WORKER_THREADS = '0';

  exports.mochaHooks = {
    beforeAll() {
      shuffle(this.test.parent);
    },
    afterAll() {
      // The test may have swallowed it.
      if (refusals.length > 0) throw refusals[0];
    },
  };
}
