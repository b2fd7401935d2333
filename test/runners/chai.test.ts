import * as chai6 from 'chai';
import chai4 from 'chai4';
import { answers, captor, gt, mock, mockConstruction, verifyNoMoreInteractions } from '../../src';
import { doublecastChai } from '../../src/entries/chai';
import { Repo } from '../e2e/verdicts/subjects';
import { errorOf, expectFailure, expectMisuse, scoped } from '../support/checks';

for (const [version, chai] of Object.entries({ 4: chai4, 6: chai6 })) {
  describe(`the plugin on chai ${version}`, () => {
    const { expect } = chai;
    let repo: Repo;
    before(() => chai.use(doublecastChai));
    beforeEach(() => {
      repo = mock(Repo);
      repo.find(1);
      repo.save('ann');
      repo.find(2);
    });

    /** The subject, the assertion, whether it holds, and the message of the side that fails. */
    const cases: [() => unknown, (assertion: any) => unknown, boolean, string][] = [
      [() => repo.find, (it) => it.called, true, 'Wanted no call of Repo.find(...anyArgs()), but 2 calls match'],
      [() => mock(Repo).find, (it) => it.called, false, 'at least once, but no call matches'],
      [() => repo.save, (it) => it.calledOnce, true, 'Wanted another number of calls'],
      [() => repo.find, (it) => it.calledOnce, false, 'once, but 2 calls match'],
      [() => repo.find, (it) => it.calledTwice, true, 'but 2 calls match'],
      [() => repo.find, (it) => it.calledThrice, false, '3 times, but 2 calls match'],
      [() => repo.find, (it) => it.callCount(2), true, '2. Repo.find(2)'],
      [() => repo.find, (it) => it.callCount(0), false, 'Wanted no call'],
      [() => repo.find, (it) => it.calledWith(gt(1)), true, 'Wanted no call of Repo.find(gt(1))'],
      [() => repo.save, (it) => it.calledWith('bob'), false, '- "bob"\n  + "ann"'],
      [() => repo.save, (it) => it.calledWith(), false, 'one too many'],
      [() => repo.save, (it) => it.calledOnceWith('ann'), true, 'another number of calls of Repo.save("ann")'],
      [() => repo.save, (it) => it.calledOnceWith('bob'), false, 'no call matches'],
      [() => repo.find, (it) => it.calledOnceWith(1), false, '2 calls match'],
      [() => repo.find, (it) => it.calledBefore(repo.save), true, 'Repo.find not to come before'],
      [() => repo.save, (it) => it.calledBefore(repo.find), false, '2. Repo.save("ann")'],
      [() => repo.find, (it) => it.calledBefore(mock(Repo).save), false, 'Repo.find to come before'],
      [() => mock(Repo).find, (it) => it.calledBefore(mock(Repo).save), false, 'Neither was called'],
      [() => repo.save, (it) => it.calledAfter(repo.find), true, 'Repo.find not to come before'],
      [() => repo.find, (it) => it.calledAfter(repo.save), false, 'Repo.save to come before'],
    ];
    for (const [subject, assertion, holds, message] of cases) {
      it(`${assertion} of ${subject} is ${holds}, and the opposite with not`, () => {
        const sides = [expect(subject(), 'note').to, expect(subject(), 'note').not];
        assertion(sides[holds ? 0 : 1]);
        const error = errorOf(() => assertion(sides[holds ? 1 : 0]));
        expect(error).to.be.instanceOf(chai.AssertionError);
        expect(error.message)
          .to.match(/^note: /)
          .and.include(message);
      });
    }

    it('chains, captures and marks calls as verified, but not when negated', () => {
      const id = captor<number>();
      expect(repo.find).to.have.been.calledWith(id.capture()).and.calledTwice;
      expect(id.values).to.eql([1, 2]);
      errorOf(() => expect(repo.save).not.to.have.been.called);
      expectFailure(() => verifyNoMoreInteractions(repo), 'Repo.save("ann")');
      expect(repo.save).to.have.been.called;
      verifyNoMoreInteractions(repo);
    });

    scoped('takes a class whose new is mocked, and the end of a deep chain', () => {
      const holder = { Repo };
      mockConstruction(holder, 'Repo');
      new holder.Repo();
      expect(holder.Repo).to.have.been.calledOnce;
      const db = mock<any>({ answer: answers.deep });
      db.user.find(1);
      expect(db.user.find).to.have.been.calledOnceWith(1);
    });

    it('refuses what is no method double, negated too', () => {
      expectMisuse(() => expect(() => {}).not.to.have.been.called, 'The assertion "called"');
      expectMisuse(() => expect(repo).not.to.have.been.calledWith(1), 'The assertion "calledWith"');
      expectMisuse(() => expect(repo.find).not.to.have.been.calledBefore(() => {}), 'calledBefore()');
      expectMisuse(() => expect(repo.find).not.to.have.callCount(-1), 'a whole number');
      expectMisuse(() => doublecastChai(undefined), 'use(doublecastChai)');
    });
  });
}
