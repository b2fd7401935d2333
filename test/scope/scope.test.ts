import { expect } from 'chai';
import { mock, mockStatic, scope, verify, verifyNoInteractions, when } from '../../src';
import { currentScope } from '../../src/scope/context';
import { openScopes } from '../../src/scope/scope';
import { gate, pause, Repo } from '../e2e/verdicts/subjects';
import { errorOf, expectMisuse, rejectionOf } from '../support/checks';

const clock = { now: () => -1 };
const own = new Error('its own error');

function leaveUnfinished() {
  mockStatic(clock);
  verify(mock(Repo));
}

const expectUndone = () => expect(clock.now()).to.equal(-1);

describe('scope(work)', () => {
  afterEach(expectUndone);

  it('gives what the work gives, and undoes it', async () => {
    expect(scope(() => mockStatic(clock) && [clock.now()])).to.eql([undefined]);
    expect(await scope(() => pause().then(() => mockStatic(clock) && [clock.now()]))).to.eql([undefined]);
  });

  it('waits for a thenable', async () => {
    const thenable = { then: (resolve) => setTimeout(() => resolve([clock.now()])) };
    expect(await scope(() => mockStatic(clock) && thenable)).to.eql([undefined]);
  });

  it('fails for what was left unfinished', async () => {
    expectMisuse(() => scope(leaveUnfinished), 'names no call');
    expect((await rejectionOf(scope(() => pause().then(leaveUnfinished)))).message).to.include('names no call');
  });

  it("never hides the work's own failure", async () => {
    const failing = () => {
      leaveUnfinished();
      throw own;
    };
    expect(errorOf(() => scope(failing))).to.equal(own);
    expect(await rejectionOf(scope(() => pause().then(failing)))).to.equal(own);
  });

  it('lists many problems in one error, up to ten', () => {
    const many = () => Array.from({ length: 12 }, () => [verify(mock(Repo))]);
    expectMisuse(() => scope(many), /left 12 problems[\s\S]*\n10\. verify[\s\S]*and 2 more\.$/);
  });

  it('nests: the inner one sees the outer one, and takes its own stubs and calls away', () => {
    scope(() => {
      const repo = mock(Repo);
      when(repo.find(1)).thenReturn('outer');
      scope(() => {
        when(repo.find(2)).thenReturn('inner');
        expect([repo.find(1), repo.find(2)]).to.eql(['outer', 'inner']);
      });
      verifyNoInteractions(repo);
      expect([repo.find(1), repo.find(2)]).to.eql(['outer', undefined]);
    });
  });

  it('refuses what is no function, and opens nothing', () => {
    const { count } = openScopes;
    expectMisuse(() => scope(undefined), 'needs a function');
    expect(openScopes.count).to.equal(count);
  });

  it('goes on undoing past a step that throws, and reports it', () => {
    const work = () => {
      mockStatic(clock);
      currentScope().onClose(() => expect.fail('stuck'));
    };
    expect(() => scope(work)).to.throw('stuck');
  });

  it('is undone when the check itself throws', () => {
    const work = () => {
      mockStatic(clock);
      currentScope().checkAtEnd({ failure: () => expect.fail('broken') });
    };
    expect(() => scope(work)).to.throw('broken');
  });

  it('ends an inner scope that nobody awaited, and keeps its late code apart', async () => {
    const repo = mock(Repo);
    const resumed = gate();
    let late: Promise<void>;
    const lateWork = async () => {
      mockStatic(clock);
      await resumed.opened;
      repo.save('late');
      mockStatic(clock);
    };
    const outer = () => {
      late = scope(lateWork);
    };
    expectMisuse(() => scope(outer), /still running[\s\S]*scope.test.ts[\s\S]*await scope/);
    resumed.open();
    await late;
    verifyNoInteractions(repo);
  });

  it('counts the scopes that overlap', async () => {
    scope(() => scope(() => expect(openScopes.overlapping).to.equal(0)));
    const both = Promise.all([scope(pause), scope(pause)]);
    expect(openScopes.overlapping).to.equal(1);
    await both;
    expect(openScopes.overlapping).to.equal(0);
  });
});

describe('scope()', () => {
  afterEach(expectUndone);

  it('checks and undoes at close(), once', () => {
    const opened = scope();
    leaveUnfinished();
    expectMisuse(opened.close, 'names no call');
    opened.close();
  });

  function block(error?: Error) {
    using _ = scope();
    leaveUnfinished();
    if (error) throw error;
  }

  it('does so at the end of a using block', () => {
    expectMisuse(block, 'names no call');
    expectMisuse(() => scope(() => [block(), expect(clock.now()).to.equal(-1)]), 'names no call');
  });

  it('lets the failure of a using block through as it is', () => {
    expect(errorOf(() => scope(() => block(own)))).to.equal(own);
  });

  it('fails, and undoes both, when closed before one inside it', () => {
    const [outer, inner] = [scope(), scope()];
    mockStatic(clock);
    expectMisuse(outer.close, /still open[\s\S]*at the same time/);
    expect(clock.now()).to.equal(-1);
    inner.close();
  });
});
