import { expect } from 'chai';
import { toolchain } from './everywhere/toolchains';

describe('the values and the types of real packages', () => {
  it('match when a user would call them equal, and only then', () => {
    const output = toolchain('values').succeed('node --test --test-reporter=tap values.test.cjs');
    expect(output).to.match(/^# pass 64$/m);
  });

  it('take matchers and the answers of any overload, with no cast', () => {
    expect(toolchain('values').run('tsc')).to.include({ status: 0, output: '' });
  });
});
