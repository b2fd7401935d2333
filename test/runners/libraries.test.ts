import { expect } from 'chai';
import { expect as standalone } from 'expect';
import sinon from 'sinon';
import { anyNumber, eventually, gt, mock, mockFn, never, spy, throughout, verify, when } from '../../src';
import { extendExpect } from '../../src/runners/expect';
import { Repo } from '../e2e/verdicts/subjects';
import { expectFailure, rejectionOf } from '../support/checks';

describe('the standalone expect', () => {
  it('reads the calls of a double', () => {
    const repo = mock(Repo);
    when(repo.find(1)).thenReturn('ann');
    repo.find(1);
    standalone(repo.find).toHaveBeenCalledWith(anyNumber());
    standalone(repo.find).toHaveReturnedWith('ann');
    expect(() => standalone(repo.find).toHaveBeenCalledWith(2)).to.throw('Repo.find');
    expect(() => standalone(repo.save).toHaveBeenCalled()).to.throw('Repo.save');
  });

  it('trades asymmetric matchers', () => {
    const repo = mock(Repo);
    repo.save('ann');
    verify(repo).save(standalone.stringMatching(/^a/) as never);
    expectFailure(() => verify(repo).save(standalone.stringMatching(/^b/) as never), 'StringMatching');
    standalone({ id: 2 }).toEqual({ id: gt(1) });
    expect(() => standalone({ id: 1 }).toEqual({ id: gt(1) })).to.throw('gt(1)');
  });
});

describe("a runner's expect", () => {
  let serializer: any;
  before(() => extendExpect({ ...standalone, addSnapshotSerializer: (given) => (serializer = given) }));

  it('tells mocks apart, but sees props and the state of spies', () => {
    const [one, other] = [mock(Repo), mock(Repo)];
    standalone([one]).toEqual([one]);
    for (const different of [other, {}, new Repo()]) {
      standalone(one).not.toEqual(different);
      standalone(different).not.toEqual(one);
    }
    standalone(mock({ props: { id: 1 } })).toEqual({ id: 1 });
    standalone({ id: 1 }).toEqual(mock({ props: { id: 1 } }));
    standalone(spy({ id: 1 })).toEqual(spy({ id: 1 }));
  });

  it('counts a verification', () => {
    const before = standalone.getState().assertionCalls;
    verify(mock(Repo), never()).save('ann');
    expect(standalone.getState().assertionCalls).to.equal(before + 1);
  });

  it('prints a mock by its name, and leaves functions and spies to the runner', () => {
    expect([mock(Repo), mockFn(), spy({})].map(serializer.test)).to.eql([true, false, false]);
    expect(serializer.serialize(mock(Repo))).to.equal('[Mock Repo]');
  });
});

describe('sinon', () => {
  it('lends its matchers, at any depth', () => {
    const save = mockFn<(user: object) => string>();
    when(save({ id: sinon.match.number })).thenReturn('saved');
    expect([save({ id: 1 }), save({ id: '1' })]).to.eql(['saved', undefined]);
    verify(save)(sinon.match({ id: sinon.match.string }));
    expectFailure(() => verify(save)(sinon.match.has('name')), 'sinon.has("name")');
  });

  it('drives the code with fake timers, while waiting keeps real time', async () => {
    const clock = sinon.useFakeTimers({ toNotFake: ['nextTick'] });
    try {
      const repo = mock(Repo);
      setTimeout(() => repo.save('ann'), 1000);
      await throughout(() => verify(repo, never()).save('ann'), { duration: 10 });
      const error = await rejectionOf(eventually(() => verify(repo).save('ann'), { timeout: 10 }));
      expect(error.message).to.include('Wanted Repo.save("ann")');
      clock.tick(1000);
      await eventually(() => verify(repo).save('ann'));
    } finally {
      clock.restore();
    }
  });
});
