import { equal } from 'node:assert/strict';
import { any, configure, doReturn, eventually, lenient, mock, scope, verify, when } from 'doublecast';
import { afterEach, beforeAll, beforeEach, describe, it, withCallback } from './runner';
import { gate, pause, Repo } from './subjects';

function halfWritten(suffix: string) {
  it(`a failed verification${suffix} => Wanted Repo.save("ann") once`, () => {
    const repo = mock(Repo);
    repo.save('bob');
    verify(repo).save('ann');
  });
  it(`verify with no call${suffix} => names no call`, () => void verify(mock(Repo)));
  it(`verify with a method that is not called${suffix} => names no call`, () => void verify(mock(Repo)).save);
  it(`when with no answer${suffix} => was given no answer`, () => void when(mock(Repo).find(1)));
  it(`an answer for no call${suffix} => given to no call`, () => void doReturn(1));
  it(`a matcher in a real call${suffix} => only describes a call`, () => mock(Repo).save(any()));
  it(`eventually with no await${suffix} => await`, () => void eventually(() => verify(mock(Repo)).save('ann')));
  it(`a scope with no await${suffix} => still running`, () => void scope(() => gate().opened));
  it(`two problems${suffix} => left 2 problems`, () => void [verify(mock(Repo)), verify(mock(Repo))]);
  withCallback(`a test with a callback${suffix} => names no call`, (done) => {
    setTimeout(() => verify(mock(Repo)) && done());
  });
  it(`a problem and a failure${suffix} => its own error`, () => {
    verify(mock(Repo));
    throw new Error('its own error');
  });
  it(`a later test runs${suffix}`, () => {});
}

describe('what was left half written', () => halfWritten(''));

describe('the same, with an afterEach', () => {
  let [started, ended] = [0, 0];
  beforeEach(() => equal(started++, ended));
  afterEach(async () => {
    await pause();
    ended++;
  });
  halfWritten(', hooked');
});

describe('hooks', () => {
  describe('before', () => {
    beforeEach(() => void when(mock(Repo).find(1)));
    it('when with no answer in beforeEach => was given no answer', () => {});
  });
  describe('after', () => {
    afterEach(() => void verify(mock(Repo)));
    it('verify with no call in afterEach => names no call', () => {});
    it('the same, in the next test => names no call', () => {});
  });
  describe('round', () => {
    let opened: { close(): void };
    beforeEach(() => {
      opened = scope();
    });
    afterEach(() => opened.close());
    it('a scope from beforeEach to afterEach', () => {});
  });
});

describe('strictness', () => {
  const repo = mock(Repo);
  describe('of stubs', () => {
    beforeAll(() => configure({ strictness: 'strict-stubs' }));
    afterEach(() => void repo.find(99));
    it('an unused stub => Repo.find(1) was never used', () => {
      when(repo.find(1)).thenReturn('ann');
      repo.find(2);
    });
    it('a lenient stub', () => void lenient(when(repo.find(1)).thenReturn('ann')));
    it('a stub that only afterEach uses', () => void when(repo.find(99)).thenReturn('ann'));
  });
  describe('of calls', () => {
    it('a refusal that was swallowed => was caught', () => {
      configure({ strictness: 'strict' });
      try {
        repo.find(1);
      } catch {}
    });
    it('an unused stub, outside the strict suite', () => void when(repo.find(1)).thenReturn('ann'));
  });
});
