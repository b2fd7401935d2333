import { expect } from 'chai';
import { replace } from '../../src';
import { setUpAdvice } from '../../src/replace/agent-messages';
import { scoped } from '../support/checks';

describe('the advice on switching the agent on', () => {
  function underNoRunner() {
    replace(process, 'argv', ['node']);
    replace(process, 'execArgv', []);
    for (const name of ['JEST_WORKER_ID', 'NODE_TEST_CONTEXT']) replace(process.env, name, undefined);
  }

  scoped('lists every runner when it knows of none', () => {
    underNoRunner();
    expect(setUpAdvice())
      .to.match(/^Switch it on:\n/)
      .and.include('  Mocha: ')
      .and.include('  Jest: ');
  });

  scoped('knows Deno by its global', () => {
    underNoRunner();
    replace(globalThis, 'Deno', {});
    expect(setUpAdvice()).to.match(/^Switch it on for Deno:/);
  });
});
