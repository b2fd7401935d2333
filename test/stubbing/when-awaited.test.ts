import { expect } from 'chai';
import * as dc from '../../src';
import { expectFailure, expectMisuse, rejectionOf, scoped } from '../support/checks';

const { answers, any, mock, scope, verify, when, whenAwaited } = dc;

class Query {
  where(_role?) {
    return this;
  }
  then(_onDone, _onError?): any {
    expect.fail('real');
  }
}

describe('whenAwaited', () => {
  scoped('gives its answers in turn, to await, catch and finally', async () => {
    const query = mock<any>({ answer: answers.self });
    whenAwaited(query)
      .thenResolve('first')
      .thenReject(new Error('second'))
      .thenCall(async () => 'third');
    const ended = dc.mockFn();
    expect(await query.where()).to.equal('first');
    expect(await query.catch((error) => error.message)).to.equal('second');
    expect(await query.finally(ended)).to.equal('third');
    verify(ended)();
    verify(query).then(any(), any());
  });

  scoped('turns a throw into a rejection', async () => {
    const query = mock(Query);
    whenAwaited(query).thenThrow(new Error('gone'));
    expect((await rejectionOf(Promise.resolve(query))).message).to.equal('gone');
  });

  scoped('stubs the end of a deep chain, also one with matchers, and counts no link as a call', async () => {
    const db = mock<any>({ callable: true, answer: answers.deep });
    whenAwaited(db('users').where(any())).thenResolve('any');
    whenAwaited(db('users').where(1)).thenResolve('one');
    whenAwaited(db.schema).thenResolve('schema');
    dc.verifyNoInteractions(db);
    expect([await db('users').where(1), await db('users').where(2), await db.schema]).to.eql(['one', 'any', 'schema']);
    const other = db('orders').where(1);
    expect((await other) === other).to.equal(true);
  });

  scoped('works on a spy of a thenable, and ends with its scope', async () => {
    const spied = dc.spy({ then: (done) => done('real') });
    await scope(async () => {
      whenAwaited(spied).thenResolve('stubbed');
      expect(await spied).to.equal('stubbed');
    });
    expect(await spied).to.equal('real');
  });

  it('fails under strict stubs if nothing awaited the double', async () => {
    const stubbed = () => {
      const query = mock<any>({ strictness: 'strict-stubs' });
      whenAwaited(query).thenResolve(1);
      return query;
    };
    expectFailure(() => scope(() => void stubbed()), 'never used');
    await scope(async () => void (await stubbed()));
  });

  scoped('refuses what cannot be awaited', () => {
    expectMisuse(() => whenAwaited(Promise.resolve()), 'needs a double');
    expectMisuse(() => whenAwaited(dc.spy({ run() {} })), 'thenResolve');
    expectMisuse(() => whenAwaited(mock(Query).where), 'is neither');
  });
});

describe('an unstubbed mock of a thenable class', () => {
  for (const name of ['defaults', 'self', 'deep']) {
    scoped(`settles with undefined under answers.${name}`, async () => {
      expect(await mock(Query, { answer: answers[name] })).to.equal(undefined);
    });
  }

  scoped('leaves the answer to a stub of then', async () => {
    const query = mock(Query);
    dc.whenCalled(query.then).thenCall((done) => done('stubbed'));
    expect(await query).to.equal('stubbed');
  });
});

describe("a deep mock's promise", () => {
  for (const order of ['first', 'last']) {
    scoped(`continues a longer chain that is stubbed ${order}`, async () => {
      const client = mock<any>({ answer: answers.deep });
      const stubs = [
        () => when(client.user.find(1).posts()).thenResolve(['post']),
        () => when(client.user.find(1)).thenResolve('ann'),
      ];
      for (const stub of order === 'first' ? stubs : stubs.reverse()) stub();
      dc.verifyNoInteractions(client);
      const found = client.user.find(1);
      expect([found instanceof Promise, await found, await client.user.find(1).posts()]).to.eql([
        true,
        'ann',
        ['post'],
      ]);
    });
  }

  scoped('is not reported as unhandled where only the longer chain is awaited', async () => {
    const client = mock<any>({ answer: answers.deep });
    when(client.find(1).posts()).thenResolve([]);
    when(client.find(1)).thenReject(new Error('gone'));
    expect(await client.find(1).posts()).to.eql([]);
    expect((await rejectionOf(client.find(1))).message).to.equal('gone');
  });
});
