import { expect } from 'chai';
import { answers, configure, doReturn, eq, lenient, mock, mockConstruction, reset, scope, spy, when } from '../../src';
import { expectFailure, expectMisuse, scoped } from '../support/checks';
import { Pool, Repo } from '../support/subjects';

const under = (strictness, work) => () =>
  scope(() => {
    configure({ strictness });
    work();
  });

describe('strictness', () => {
  const unusedStub = (options?) => () => when(() => mock(Repo, options).find(1)).thenReturn('ann');

  it('is lenient by default', () => {
    scope(() => {
      unusedStub()();
      expect(mock(Repo).find(1)).to.equal(undefined);
    });
  });

  for (const strictness of ['strict-stubs', 'strict'] as const) {
    it(`'${strictness}' fails a stub that was never used, whether it is configured or an option`, () => {
      expectFailure(under(strictness, unusedStub()), 'Repo.find(1) was never used');
      expectFailure(under('lenient', unusedStub({ strictness })), 'never used');
      expectFailure(
        under(strictness, () => doReturn(1).when(spy(new Repo())).find(1)),
        'never used',
      );
      under(strictness, unusedStub({ strictness: 'lenient' }))();
    });
  }

  it('takes a call as a use, but not a call that sets up another stub', () => {
    const stubTwice = (use) => () => {
      const repo = mock(Repo);
      when(repo.find(1)).thenReturn('old');
      if (use) repo.find(1);
      when(repo.find(1)).thenReturn('new');
      repo.find(1);
    };
    under('strict-stubs', stubTwice(true))();
    expectFailure(under('strict-stubs', stubTwice(false)), 'never used');
  });

  it('exempts a lenient stub, and one that was reset', () => {
    under('strict', () => {
      const repo = mock(Repo);
      lenient(unusedStub()());
      doReturn(1).when(repo).find(1);
      reset(repo);
    })();
    expectMisuse(() => lenient({} as any), 'what when() gave');
  });

  it("'strict' throws at an unstubbed call, and fails the scope even if that is swallowed", () => {
    const swallow = (use) => () => expectFailure(use, 'is not stubbed');
    expectFailure(
      under(
        'strict',
        swallow(() => mock(Repo).find(1)),
      ),
      'was caught',
    );
    expectFailure(
      under(
        'strict',
        swallow(() => mock(Repo).size),
      ),
      'was caught',
    );
    expectFailure(
      under(
        'lenient',
        swallow(() => spy(new Repo(), { strictness: 'strict' }).find(1)),
      ),
      'was caught',
    );
  });

  it("'strict' lets a stub be written in a function, or with a matcher", () => {
    under('strict', () => {
      const repo = mock(Repo);
      when(() => repo.find(1)).thenReturn('ann');
      when(repo.find(eq(2))).thenReturn('bob');
      expect([repo.find(1), repo.find(2)]).to.eql(['ann', 'bob']);
    })();
  });

  scoped("a configured 'strict' leaves spies, chosen answers and new alone", () => {
    configure({ strictness: 'strict' });
    const db = { Pool };
    mockConstruction(db, 'Pool');
    const results = [
      spy(new Repo()).find(1),
      mock(Repo, { answer: answers.callsRealMethods }).find(2),
      String(new db.Pool()),
    ];
    expect(results).to.eql(['real 1', 'real 2', 'Pool#1']);
  });
});
