// Runs each file as a Mocha run of its own, so that none sees what another set up, and writes down what failed.
const { writeFileSync } = require('node:fs');
const { dirname } = require('node:path');
const { mochaHooks } = require('doublecast/mocha');
const mocha = require('mocha');

const Mocha = mocha.Mocha ?? mocha;
const [report, ...files] = process.argv.slice(2);
globalThis.expect = require('chai').expect;

async function problemsOf(file) {
  const problems = [];
  process.chdir(dirname(file));
  const run = new Mocha({ rootHooks: mochaHooks?.(), reporter: class {}, timeout: 60_000, forbidPending: true });
  try {
    await run.addFile(file).loadFilesAsync();
    // Without a test, Mocha would run no hook, and nothing would check or undo the top level.
    run.suite.addTest(new Mocha.Test('loads', () => {}));
    await new Promise((done) => {
      run.run(done).on('fail', (test, error) => problems.push(`${test.title}: ${error.stack}`));
    });
  } catch (error) {
    problems.push(String(error?.stack ?? error));
  }
  return problems;
}

(async () => {
  const problems = {};
  for (const file of files) {
    problems[file] = await problemsOf(file);
    writeFileSync(report, JSON.stringify(problems));
  }
})();
