import { installAgent } from '../agent/hosts/node/install';
import { checkStaticInitializers } from '../mocks/static-initializer';
import { correctCoverageBeforeReport } from '../runners/node-test/coverage';

installAgent();
correctCoverageBeforeReport();

// No runner marks the end of the run here. A run that failed has an error of its own to show.
process.once('exit', (code) => {
  if (code !== 0) return;
  try {
    checkStaticInitializers();
  } catch (error) {
    console.error((error as Error).stack);
    process.exitCode = 1;
  }
});
