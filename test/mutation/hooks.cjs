require('../support/compile-typescript.cjs');

let isFreshProcess = true;

function suitesOf({ parent }) {
  return parent.root ? [] : [...suitesOf(parent), parent];
}

/** Runs a test once more, between the hooks of its suites. */
async function runAgain(test) {
  const suites = suitesOf(test);
  const before = suites.flatMap((suite) => suite._beforeEach);
  const after = suites.toReversed().flatMap((suite) => suite._afterEach);
  for (const { fn, ctx } of [...before, test, ...after]) await fn.call(ctx);
}

// A mutant can leave state behind that makes tests fail for every later one, which would then count as killed.
// So a test that fails must pass without the mutant. If it does not, Stryker tries that mutant in a new process.
exports.mochaHooks = {
  async afterEach() {
    if (this.currentTest.state !== 'failed' || isFreshProcess) return;
    const stryker = globalThis.__stryker__;
    const { activeMutant } = stryker;
    stryker.activeMutant = undefined;
    try {
      await runAgain(this.currentTest);
    } catch {
      process.kill(process.pid, 'SIGKILL');
    }
    stryker.activeMutant = activeMutant;
  },
  afterAll() {
    isFreshProcess = false;
  },
};
