import { join } from 'node:path';
import { expect } from 'chai';
import { framesOf } from '../../src/seal/trace/frames';
import { authorOf } from '../../src/seal/trace/tooling';
import { wayOut } from '../../src/seal/trace/way-out';

const inPackage = (name, fn = 'work') => `${fn} (/app/node_modules/${name}/index.js:1:1)`;
const inNode = (id, fn = 'work') => `${fn} (node:${id}:1:1)`;
const PROJECT = 'pay (/app/src/orders.js:7:20)';
const WRITE = inNode('fs', 'Object.writeFileSync');
const CJS = 'internal/modules/cjs/loader';

/** Innermost first. */
const stack = (...frames) => framesOf({ stack: frames.map((frame) => `    at ${frame}`).join('\n') });

describe('the author of an effect', () => {
  const driver = inPackage('driver');
  const CASES = {
    tooling: {
      'a compiler that require calls': [inPackage('ts-node'), inNode(CJS, 'Module.load'), PROJECT],
      'a compiler that import calls': [inPackage('tsx'), inNode('internal/modules/esm/loader'), PROJECT],
      "a transformer of the project's under Jest": [PROJECT, inPackage('@jest/transform'), inPackage('jest-runtime')],
      "Jest's snapshots": [inPackage('graceful-fs'), inPackage('jest-snapshot'), PROJECT],
      "Vitest's snapshots": [inPackage('vitest', 'async Environment.saveSnapshotFile'), `async ${PROJECT}`],
      "node:test's snapshots": [inNode('internal/test_runner/snapshot'), PROJECT],
      'a snapshot plugin': [inPackage('snap-shot-core'), PROJECT],
      'a reporter': [inPackage('reporter'), inNode('events'), inPackage('mocha'), inNode('internal/timers')],
      'a reporter inside done()': [inPackage('reporter'), inPackage('mocha', 'done'), PROJECT],
      "node:test's reporter": [inNode('internal/test_runner/harness')],
    },
    test: {
      'the project': [PROJECT, inPackage('mocha')],
      'the project, as an ES module': ['file:///app/src/orders.js:7:20'],
      'a compiler that the project calls': [inPackage('typescript'), PROJECT, inNode(CJS, 'Module.load')],
      'the top level of a package': [driver, inNode(CJS, 'Module._compile'), inNode(CJS, 'Module.load')],
      'the same under a hook': [driver, inNode(CJS, 'Module.<anonymous>'), inNode(CJS, 'Module.load')],
      'the same with no name': [driver, `node:${CJS}:1:1`, inNode(CJS, 'Module.load')],
      'the same as an ES module': [driver, inNode('internal/modules/esm/module_job', 'ModuleJob.run')],
      'the same under Jest': [driver, inPackage('jest-runtime'), inPackage('jest-circus')],
      'the same under Vitest': [driver, inPackage('vitest', 'Evaluator._runInlinedModule')],
      "a package's function as the test": [driver, inPackage('mocha', 'callFn')],
      'the same under node:test': [
        driver,
        inNode('async_hooks', 'Test.runInAsyncScope'),
        inNode('internal/test_runner/test'),
      ],
      'a fake timer': [driver, inPackage('vitest', 'callTimer')],
      "the runner's spy": [inPackage('vitest', 'Mock'), PROJECT],
      'a package with snapshot in its name': [inPackage('ebs-snapshot', 'snapshot'), PROJECT],
      'a package with a method about snapshots': [inPackage('ec2', 'createSnapshot'), PROJECT],
      "a package's own done()": [inPackage('driver', 'done'), PROJECT],
      'a callback of a snapshot matcher': [PROJECT, inPackage('jest-snapshot')],
    },
    undefined: {
      'Node alone': ['Array.forEach (<anonymous>)', inNode('internal/timers')],
      'a package that the runner awaits': [driver, inPackage('vitest', 'async runTest')],
      'a package that an import awaits': [driver, inNode('internal/modules/esm/loader', 'async onImport')],
      "a package, through the runner's spy": [inPackage('vitest', 'Mock'), driver],
      "node:test's mock timers": [driver, inNode('internal/test_runner/mock/mock_timers')],
      'packages whose names hold that of a runner': [inPackage('mocha-db'), inPackage('not-mocha')],
    },
  };
  for (const [author, cases] of Object.entries(CASES)) {
    for (const [title, frames] of Object.entries(cases)) {
      it(`is ${author} for ${title}`, () => {
        expect(String(authorOf(stack(WRITE, ...frames)))).to.equal(author);
      });
    }
  }

  it('does not depend on the folder that the project lies in', () => {
    expect(authorOf(stack('Mock (/my snapshots/node_modules/vitest/index.js:1:1)', PROJECT))).to.equal('test');
  });

  it('is found in a relative path, and in Node', () => {
    const frames = stack('f (node_modules/a/index.js:1:1)', WRITE, 'eval (eval at f (node:vm:1:1), <anonymous>:1:1)');
    expect(frames.map(({ owner }) => owner)).to.eql(['package', 'node', 'node']);
  });

  it('is found on Windows, and under pnpm', () => {
    const frames = stack('f (C:\\app\\node_modules\\.pnpm\\a@1\\node_modules\\@scope\\a\\index.js:1:1)');
    expect(frames[0]).to.include({ owner: 'package', packageName: '@scope/a' });
  });
});

describe('the import that an effect left through', () => {
  const [here] = stack(`${join(__dirname, 'orders.js')}:1:1`);
  const [nowhere] = stack(PROJECT);

  it('is the outermost package that the project depends on', () => {
    for (const name of ['picomatch', 'chai']) {
      expect(wayOut(stack(inPackage('lodash'), inPackage(name), inPackage('its-pool')), here)).to.equal(name);
    }
  });

  it('is otherwise the outermost package that is not a test library', () => {
    const called = stack(WRITE, ...['a', 'b', 'c', 'jest-mock', '@vitest/spy', 'mocha'].map((name) => inPackage(name)));
    for (const caller of [nowhere, undefined]) expect(wayOut(called, caller)).to.equal('c');
  });

  it('may be a package whose name only starts like that of a test library', () => {
    for (const name of ['vite-db', 'tinyspy2', 'sinon-db', 'ts-node-db', 'tsx-db', 'pirates-db', 'not-jest']) {
      expect(wayOut(stack(inPackage(name)), nowhere)).to.equal(name);
    }
  });

  it('is otherwise the outermost module of Node that has effects', () => {
    expect(wayOut(stack(inNode('net'), inNode('_http_agent'), inNode('events')), here)).to.equal('node:http');
    expect(wayOut(stack(inNode('events')), here)).to.equal(undefined);
  });
});
