import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { expect } from 'chai';
import { entryPoint } from '../../src/base/activity';
import { MisuseError } from '../../src/errors/errors';
import { mockStatic } from '../../src/mocks/statics';
import { setUpAdvice } from '../../src/replace/agent-messages';
import { isAgentActive, requireAgent } from '../../src/replace/require-agent';
import { state } from '../../src/replace/runtime/state';
import { load, withAgent } from '../agent/support/load';

const mockByReference = entryPoint(() => requireAgent('mockStatic(send)'));
const callFrom = (filename: string) => () => runInThisContext('(call) => call()', { filename })(mockByReference);

describe('requireAgent', () => {
  withAgent(__filename);

  it('passes in an instrumented file, known by its path or its URL', () => {
    const filename = resolve('/my project/a.test.js');
    expect(callFrom(filename)).to.throw(MisuseError);
    load('', {}, { filename });
    expect(callFrom(filename)).to.not.throw();
    expect(callFrom(`${pathToFileURL(filename)}?reload=1`)).to.not.throw();
    expect(isAgentActive()).to.equal(true);
  });

  it('passes on Windows, whichever way the slashes lean', () => {
    state.files.add('c:/project/a.test.js');
    expect(callFrom('C:\\project\\a.test.js')).to.not.throw();
  });

  it('judges by the file that runs, whichever file a source map names', () => {
    state.files.add('/project/dist/a.test.js');
    const { prepareStackTrace } = Error;
    Error.prepareStackTrace = (_, sites) => ['Error', ...sites].join('\n    at ').replace('/dist/', '/src/');
    try {
      expect(callFrom('/project/dist/a.test.js')).to.not.throw();
      expect(callFrom('/project/dist/b.test.js')).to.throw('did not instrument /project/dist/b.test.js');
    } finally {
      Error.prepareStackTrace = prepareStackTrace;
    }
  });

  it('passes where the caller has no path', () => {
    expect(callFrom('REPL1')).to.not.throw();
  });

  it('refuses a function of the language that no hook would reach, and takes those that hooks do', () => {
    expect(() => mockStatic(Math.floor)).to.throw(
      MisuseError,
      /^mockStatic\(Math\.floor\) would have no effect[\s\S]*spyStatic\(Math\)/,
    );
    for (const reached of [Math.random, Number.parseInt, Date.now, function floor() {}]) {
      expect(() => mockStatic(reached).restore()).to.not.throw();
    }
  });

  it('gives the set-up line when the agent is absent', () => {
    state.installed = false;
    expect(isAgentActive()).to.equal(false);
    expect(() => mockByReference()).to.throw(
      MisuseError,
      /^mockStatic\(send\) needs the doublecast agent, which is not running\.\nWhere: .*require-agent\.test\.ts.*\n.*Mocha:\n {2}mocha --require doublecast\/mocha$/,
    );
  });

  it('names a calling file that is not instrumented, and what may have left it out', () => {
    expect(callFrom('/project/generated/a.test.js')).to.throw(
      MisuseError,
      /did not instrument \/project\/generated\/a\.test\.js\.[\s\S]*"exclude"/,
    );
  });

  it('names the package to include when the caller is a dependency', () => {
    const filename = '/project/node_modules/.pnpm/kit@1/node_modules/@acme/kit/index.js';
    expect(callFrom(filename)).to.throw(MisuseError, '"include": ["@acme/kit"]');
  });
});

describe('setUpAdvice', () => {
  function adviceWith(env: object, globals: object = {}): string {
    const before = { argv: process.argv, env: process.env };
    Object.assign(process, { argv: ['node', '/project/run.js'], env });
    Object.assign(globalThis, globals);
    try {
      return setUpAdvice();
    } finally {
      Object.assign(process, before);
      for (const key of Object.keys(globals)) Reflect.deleteProperty(globalThis, key);
    }
  }

  it('gives the line for the runner in use alone', () => {
    expect(adviceWith({ JEST_WORKER_ID: '1' }))
      .to.include('withDoublecast')
      .and.not.include('mocha');
    expect(adviceWith({}, { __vitest_worker__: {} }))
      .to.include('plugins: [doublecast()]')
      .and.not.include('mocha');
    expect(adviceWith({ NODE_TEST_CONTEXT: 'child-v8' }))
      .to.include('--import doublecast/node-test')
      .and.not.include('mocha');
  });

  it('gives every line when it knows no runner', () => {
    expect(adviceWith({}).match(/doublecast\/[\w-]+/g)).to.have.length(7);
  });
});
