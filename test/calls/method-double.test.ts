import { inspect } from 'node:util';
import { expect } from 'chai';
import { expect as jestExpect } from 'expect';
import { mock, mockFn, spy, when } from '../../src';
import { scoped } from '../support/checks';
import { Repo } from '../support/subjects';

describe('a method double', () => {
  scoped('is a function to libraries that go by its tag, as chai does', () => {
    const spied = spy({ run() {}, async load() {} });
    for (const fn of [mock(Repo).find, mockFn(), spied.run, spy(() => {})]) expect(fn).to.be.a('function');
    expect(Object.prototype.toString.call(spied.load)).to.equal('[object AsyncFunction]');
  });

  scoped("has the record that Jest's and Vitest's matchers read", () => {
    const repo = mock<any>(Repo);
    const error = new Error('gone');
    when(repo.find(1)).thenReturn('ann');
    when(repo.find(2)).thenThrow(error);
    when(repo.find(3)).thenCall(() => repo.find.mock.results.at(-1).type);
    repo.find(1);
    repo.save();
    expect(() => repo.find(2)).to.throw();
    repo.find(3);

    const { calls, lastCall, results, contexts, instances, invocationCallOrder: order } = repo.find.mock;
    expect([calls, lastCall]).to.eql([[[1], [2], [3]], [3]]);
    expect(results).to.eql([
      { type: 'return', value: 'ann' },
      { type: 'throw', value: error },
      { type: 'return', value: 'incomplete' },
    ]);
    expect([...contexts, ...instances].map((self) => self === repo)).to.eql(Array(6).fill(true));
    expect(order.map((number) => number - order[0])).to.eql([0, 2, 3]);
    jestExpect(repo.find).toHaveBeenNthCalledWith(2, 2);
    expect(() => jestExpect(repo.save).not.toHaveBeenCalled()).to.throw('Repo.save');
    expect([String(repo.find), inspect(repo.find)]).to.eql(['Repo.find', 'Repo.find']);
  });
});
