import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { mock, mockingDetails, mockStatic, restoreAll, scope, spy, times, verify, when } from '../../src';
import { scoped } from '../support/checks';
import { Repo } from '../support/subjects';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

async function isCollected(make) {
  const reference = new WeakRef(make());
  for (let round = 0; round < 5 && reference.deref(); round++) {
    await new Promise((resolve) => setTimeout(resolve));
    collectGarbage();
  }
  return reference.deref() === undefined;
}

describe('the call log', () => {
  scoped('keeps each call whole, whatever its number of arguments', () => {
    const api = mock<any>({ answer: ({ args }) => args.length });
    const lists = [[], [undefined], [1, 2, 3], [...Array(5000).keys()], []];
    for (const args of lists) api.run(...args);
    expect(mockingDetails(api).invocations.map(({ args, result }) => [args, result])).to.eql(
      lists.map((args) => [args, args.length]),
    );
  });

  scoped('orders a call before those that its answer makes', () => {
    const api = spy({ count: (n) => (n > 0 ? api.count(n - 1) + 1 : 0) });
    api.count(2);
    expect(mockingDetails(api).invocations.map(({ args, result }) => [args[0], result])).to.eql([
      [2, 2],
      [1, 1],
      [0, 0],
    ]);
    verify(api, times(1)).count(1);
  });
});

describe('what a test has dropped', () => {
  const use = (double) => {
    when(double.find(1)).thenReturn('ann');
    double.find(1);
    return double;
  };

  it('is not kept alive: a mock, or a spy that was never restored', async () => {
    expect(await isCollected(() => use(mock(Repo)))).to.equal(true);
    expect(await isCollected(() => use(spy(new Repo())))).to.equal(true);
    expect(await isCollected(() => scope(() => use(spy(new Repo()))))).to.equal(true);
  });

  it('is not kept alive by an outer double, once its scope has ended', async () => {
    const repo = mock(Repo);
    const stubAndCall = () => {
      const value = {};
      when(repo.find(value)).thenReturn(value);
      return repo.find(value);
    };
    expect(await isCollected(() => scope(stubAndCall))).to.equal(true);
    expect(await isCollected(stubAndCall)).to.equal(false);
    expect(mockingDetails(repo).invocations).to.have.length(1);
  });

  it('is still restored by restoreAll if its target lives', async () => {
    const target = { run: () => 'real' };
    expect(await isCollected(() => mockStatic(target))).to.equal(true);
    restoreAll();
    expect(target.run()).to.equal('real');
  });
});
