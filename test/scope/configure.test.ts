import { expect } from 'chai';
import { configure, mock, scope, when } from '../../src';
import { pause, Repo } from '../e2e/verdicts/subjects';
import { expectFailure, expectMisuse, rejectionOf } from '../support/checks';

describe('configure', () => {
  const unusedStub = () => void when(mock(Repo).find(1)).thenReturn('ann');

  it('holds for its scope and those inside, and keeps what it does not name', () => {
    scope(() => {
      configure({ strictness: 'strict-stubs' });
      configure({ locations: false, strictness: undefined });
      expectFailure(() => scope(unusedStub), /was never used\.\n/);
    });
    scope(unusedStub);
  });

  it('reaches a scope that is open already', async () => {
    const outer = async () => {
      const inner = scope(() => pause().then(unusedStub));
      configure({ strictness: 'strict-stubs' });
      await inner;
    };
    expect((await rejectionOf(scope(outer))).message).to.include('was never used');
  });

  it('refuses unknown settings and values', () => {
    expectMisuse(() => configure({ strict: true } as never), 'has no option "strict"');
    expectMisuse(() => configure({ strictness: 'high' as never }), "one of 'lenient'");
  });
});
