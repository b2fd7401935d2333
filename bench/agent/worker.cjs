// Runs one workload whenever the parent asks, and answers with the CPU time that it took.
const { createHash } = require('node:crypto');
const { workloads } = require('../../test/agent/support/workloads.cjs');

const [name, mocking] = process.argv.slice(2);
const subject = require(name);
if (mocking) {
  const { mockConstruction, mockStatic } = require('../../dist/index.js');
  const unrelated = { call() {}, Class: class {} };
  const { call, Class } = unrelated;
  mockStatic(call);
  mockConstruction(Class);
  // The engine optimizes the hooks less once a double has been through them.
  call(new Class());
}

const files = globalThis[Symbol.for('doublecast.agent')]?.files;
const isInstrumented = files?.has(require.resolve(name)) ?? false;

process.on('message', (repeats) => {
  const before = process.cpuUsage();
  let output;
  for (let count = 0; count < repeats; count++) output = workloads[name](subject);
  const { user, system } = process.cpuUsage(before);
  const digest = createHash('sha256').update(output).digest('hex');
  process.send({ ms: (user + system) / 1000 / repeats, digest, isInstrumented });
});
