// For Jest and Vitest. `tools` is `jest` or `vi`.
import {
  any,
  anyNumber,
  eventually,
  gt,
  mock,
  mockConstruction,
  mockFn,
  never,
  only,
  spy,
  throughout,
  verify,
  verifyInOrder,
  verifyNoInteractions,
  when,
} from 'doublecast';
import { describe, expect, it, retried, tools } from './runner';
import { Repo } from './subjects';

const fails = (assertion: () => void) => expect(assertion).toThrow(/expect|Snapshot/i);

describe('call matchers', () => {
  it('read the calls of a method double', () => {
    const repo = mock(Repo);
    when(repo.find(1)).thenReturn('ann');
    expect(repo.find).not.toHaveBeenCalled();
    repo.find(1);
    repo.find(2);
    expect(repo.find).toHaveBeenCalledTimes(2);
    expect(repo.find).toHaveBeenCalledWith(gt(1));
    expect(repo.find).toHaveBeenNthCalledWith(1, 1);
    expect(repo.find).toHaveBeenLastCalledWith(2);
    expect(repo.find).toHaveReturnedWith('ann');
    expect(repo.find).toHaveReturnedTimes(2);
    expect(() => expect(repo.find).toHaveBeenCalledWith(3)).toThrow('Repo.find');
    fails(() => expect(repo.save).toHaveBeenCalled());
    fails(() => expect(repo.find).toHaveLastReturnedWith('ann'));
  });

  it('read function doubles and spies, and tell a throw from a return', () => {
    const callback = mockFn<() => void>();
    when(callback()).thenThrow(new Error('no'));
    expect(callback).toThrow('no');
    expect(callback).toHaveBeenCalled();
    fails(() => expect(callback).toHaveReturned());
    const repo = spy(new Repo());
    repo.find(1);
    expect(repo.find).toHaveReturnedWith('real');
  });
});

describe('equality', () => {
  it('tells mocks apart, at any depth', () => {
    const [one, other] = [mock(Repo), mock(Repo)];
    expect({ repo: one }).toEqual({ repo: one });
    fails(() => expect(one).toEqual(other));
    fails(() => expect([one]).toStrictEqual([other]));
    fails(() => expect({ repo: one }).toMatchObject({ repo: other }));
    fails(() => expect({ repo: { a: 1 } }).toMatchObject({ repo: one }));
    fails(() => expect(new Set([one])).toEqual(new Set([other])));
    fails(() => expect(one).toEqual({}));
    fails(() => expect(new Repo()).toEqual(one));
    const listener = mockFn<(repo: Repo) => void>();
    listener(one);
    expect(listener).toHaveBeenCalledWith(one);
    fails(() => expect(listener).toHaveBeenCalledWith(other));
  });

  it('tells constructed instances apart', () => {
    const { instances } = mockConstruction(Repo);
    const [first] = [new Repo(), new Repo()];
    expect(first).toEqual(instances[0]);
    fails(() => expect(first).toEqual(instances[1]));
  });

  it('still sees the state of a spy and the props of a mock', () => {
    expect(spy({ id: 1 })).toEqual({ id: 1 });
    expect(mock({ props: { id: 1, name: 'ann' } })).toMatchObject({ id: 1 });
    fails(() => expect(mock({ props: { id: 1 } })).toMatchObject({ id: 2 }));
  });

  it('takes asymmetric matchers both ways', () => {
    const save = mockFn<(user: object) => void>();
    save({ id: 1, name: 'ann' });
    verify(save)(expect.objectContaining({ id: anyNumber() }));
    verify(save, never())({ id: expect.any(String), name: any() });
    expect({ id: 1 }).toEqual({ id: anyNumber() });
    expect(() => expect({ id: 1 }).toEqual({ id: gt(1) })).toThrow();
    expect(mock(Repo)).toEqual(expect.any(Repo));
  });
});

describe('snapshots', () => {
  it('show doubles, and make no calls on them', () => {
    const [repo, api] = [mock(Repo), mock<{ get(): void }>({ name: 'api' })];
    repo.find(1);
    expect({ repo, api, find: repo.find }).toMatchSnapshot();
    verifyNoInteractions(api);
    verify(repo, only()).find(1);
  });
});

describe('assertion counts', () => {
  it('a verification is an assertion', () => {
    expect.hasAssertions();
    verify(mock(Repo), never()).save(any());
  });
  it('a block and a wait are one each', async () => {
    expect.assertions(2);
    const repo = mock(Repo);
    repo.save('ann');
    verifyInOrder(() => repo.save('ann'));
    await throughout(() => verify(repo).save('ann'), { duration: 20 });
  });
  it('a stub is none => assertion', () => {
    expect.hasAssertions();
    when(mock(Repo).find(1)).thenReturn('ann');
  });
});

describe('fake timers', () => {
  it('drive the code, while waiting keeps real time', async () => {
    tools.useFakeTimers();
    const repo = mock(Repo);
    setTimeout(() => repo.save('ann'), 1000);
    await throughout(() => verify(repo, never()).save('ann'), { duration: 20 });
    await expect(eventually(() => verify(repo).save('ann'), { timeout: 20 })).rejects.toThrow('Wanted');
    expect(tools.getTimerCount()).toBe(1);
    tools.advanceTimersByTime(1000);
    await eventually(() => verify(repo).save('ann'));
  });
  it('left on, do not keep the check from running => names no call', () => void verify(mock(Repo)));
  it('are put back', () => void tools.useRealTimers());
});

describe('a retry', () => {
  const repo = mock(Repo);
  let attempts = 0;
  retried('is a scope of its own', () => {
    mockConstruction(Repo);
    repo.save('ann');
    verify(repo).save('ann');
    if (++attempts === 1) verify(repo);
  });
  it('follows a failed check', () => expect(attempts).toBe(2));
});
