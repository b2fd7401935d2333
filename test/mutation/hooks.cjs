require('../support/compile-typescript.cjs');

let isFreshProcess = true;

// A mutant can leave state behind that makes tests fail for every later one, which would then count as killed.
// So a test that fails must pass without the mutant. If it does not, Stryker tries that mutant in a new process.
exports.mochaHooks = {
  async afterEach() {
    if (this.currentTest.state !== 'failed' || isFreshProcess) return;
    const stryker = globalThis.__stryker__;
    const { activeMutant } = stryker;
    stryker.activeMutant = undefined;
    try {
      await this.currentTest.fn.call(this);
    } catch {
      process.kill(process.pid, 'SIGKILL');
    }
    stryker.activeMutant = activeMutant;
  },
  afterAll() {
    isFreshProcess = false;
  },
};
