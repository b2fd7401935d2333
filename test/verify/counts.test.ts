import { expect } from 'chai';
import {
  any,
  atLeast,
  atLeastOnce,
  atMost,
  between,
  calls,
  ignoreStubs,
  mock,
  mockFn,
  never,
  only,
  scope,
  throughout,
  times,
  verify,
  verifyCalled,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
} from '../../src';
import { onVerification } from '../../src/verify/listeners';
import { expectFailure, expectMisuse, scoped } from '../support/checks';
import { Repo } from '../support/subjects';

describe('verify', () => {
  const MODES = [
    ['no mode', undefined, [1]],
    ['times(2)', times(2), [2]],
    ['times(0)', times(0), [0]],
    ['never()', never(), [0]],
    ['atLeast(2)', atLeast(2), [2, 3, 4]],
    ['atLeastOnce()', atLeastOnce(), [1, 2, 3, 4]],
    ['atMost(2)', atMost(2), [0, 1, 2]],
    ['between(1, 3)', between(1, 3), [1, 2, 3]],
    ['between(2, 2)', between(2, 2), [2]],
  ] as const;

  for (const [name, mode, passing] of MODES) {
    scoped(`with ${name} passes for ${passing.join(', ')} matching calls, and fails for the rest`, () => {
      const repo = mock(Repo);
      repo.find('other');
      repo.save(1);
      for (let count = 0; count <= 4; count++, repo.find(1)) {
        const check = () => verify(repo, mode).find(1);
        if ((passing as readonly number[]).includes(count)) check();
        else expectFailure(check);
      }
    });
  }

  scoped('only() wants one call and no other on the double', () => {
    const repo = mock(Repo);
    expectFailure(() => verify(repo, only()).find(1));
    repo.find(1);
    verify(repo, only()).find(1);
    repo.save();
    expectFailure(() => verify(repo, only()).find(1), '1 other call');
  });

  scoped('looks at the whole history, verified or not', () => {
    const repo = mock(Repo);
    repo.find(1);
    verify(repo).find(1);
    verify(repo).find(1);
    repo.find(1);
    expectFailure(() => verify(repo).find(1));
  });

  scoped('takes a method as a function double, and verifyCalled takes any arguments', () => {
    const repo = mock(Repo);
    repo.save();
    repo.save(1, 2);
    verify(repo.save)(1, 2);
    verifyCalled(repo.save, times(2));
    verifyCalled(repo.find, never());
    expectFailure(() => verifyCalled(repo.save));
    expectFailure(() => verifyCalled(repo.find));
    expectMisuse(() => (verify(repo.save) as any).called(), 'not recorded');
    expectMisuse(() => ((verify(repo.save) as any).called = 1), 'not recorded');
  });

  scoped("puts the user's words first", () => {
    const mode = times(1);
    expectFailure(() => verify(mock(Repo), mode.describedAs('Must save')).save(), /^Must save\n\nWanted/);
    expectFailure(() => verify(mock(Repo), mode).save(), /^Wanted/);
  });

  scoped('refuses what is no double, and a wrong mode', () => {
    const repo = mock(Repo);
    for (const value of [undefined, new Repo(), () => {}]) expectMisuse(() => verify(value), 'verify(repo).save(user)');
    expectMisuse(() => verify(repo, 2 as any), 'times(2)');
    expectMisuse(() => verify(repo, never as any), 'a count such as');
    expectMisuse(() => verify(repo, calls(1)), 'only in a step of inOrder');
    for (const make of [times, atLeast, atMost, calls, (n) => between(n, 5), (n) => between(0, n)]) {
      for (const count of [-1, 1.5, Number.NaN, '1', undefined])
        expectMisuse(() => make(count as any), 'a whole number');
    }
    expectMisuse(() => between(3, 1), 'smaller count first');
    expectMisuse(() => calls(0), '1 or more');
    expectMisuse(() => times(1).describedAs(1 as any), 'a string');
  });

  it('is reported by the scope when it names no call', async () => {
    expectMisuse(() => scope(() => void verify(mock(Repo))), 'checked nothing');
    expectMisuse(() => scope(() => void verify(mock(Repo)).save), 'checked nothing');
    expectMisuse(() => scope(() => verify(mock())), 'checked nothing');
  });

  scoped('tells the listeners of each check, passing or not, and once of a wait', async () => {
    let count = 0;
    onVerification(() => count++);
    const fn = mockFn();
    verify(fn, never())();
    verifyNoInteractions(fn);
    expectFailure(() => verifyCalled(fn));
    await throughout(() => verifyNoInteractions(fn), { duration: 10 });
    expect(count).to.equal(4);
  });
});

describe('verifyNoInteractions and verifyNoMoreInteractions', () => {
  scoped('the first fails at any call on any of the doubles, even a verified one', () => {
    const [one, other] = [mock(Repo), mock(Repo)];
    verifyNoInteractions(one, other);
    other.save();
    verify(other).save();
    verifyNoInteractions(one, other.find);
    expectFailure(() => verifyNoInteractions(one, other), 'Repo.save()');
  });

  scoped('a passing check marks its calls, and a failing one marks none', () => {
    const repo = mock(Repo);
    repo.find(1);
    repo.find(2);
    expectFailure(() => verify(repo, times(3)).find(any()));
    expectFailure(() => verify(repo, only()).find(1));
    expectFailure(() => verifyNoMoreInteractions(repo), 'found 2');
    verify(repo).find(1);
    expectFailure(() => verifyNoMoreInteractions(repo), 'found 1');
    verify(repo, atMost(5)).find(2);
    verifyNoMoreInteractions(repo);
  });

  scoped('stubbed calls count, unless their double is in ignoreStubs', () => {
    const [repo, clock] = [mock(Repo), mock(Repo)];
    for (const double of [repo, clock]) when(double.find(1)).thenReturn(1);
    clock.find(1);
    expectFailure(() => verifyNoMoreInteractions(repo, clock));
    verifyNoMoreInteractions(repo, ignoreStubs(clock));
    repo.find(1);
    expectFailure(() => verifyNoMoreInteractions(repo, ignoreStubs(clock)), 'found 1');
    clock.find(2);
    expectFailure(() => verifyNoMoreInteractions(ignoreStubs(clock, repo)), 'find(2)');
  });

  scoped('a call of an outer scope is unverified again when the inner one ends', () => {
    const repo = mock(Repo);
    repo.save();
    repo.find();
    verify(repo).find();
    scope(() => {
      verify(repo).save();
      verify(repo).find();
      verifyNoMoreInteractions(repo);
    });
    expectFailure(() => verifyNoMoreInteractions(repo), /found 1.*\n\n.*save/);
  });

  scoped('refuse no doubles, and what is none', () => {
    for (const check of [verifyNoInteractions, verifyNoMoreInteractions, ignoreStubs]) {
      expectMisuse(() => check(), 'needs a double');
      expectMisuse(() => check(mock(), {}), 'needs a double');
    }
  });
});
