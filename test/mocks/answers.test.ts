import { expect } from 'chai';
import {
  answers,
  any,
  anyNumber,
  doReturn,
  mock,
  mockFn,
  never,
  reset,
  scope,
  times,
  verify,
  verifyAllInOrder,
  verifyCalled,
  verifyInOrder,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
  whenCalled,
} from '../../src';
import { expectFailure, expectMisuse, scoped } from '../support/checks';
import { Counter, Repo } from '../support/subjects';

describe('default answers', () => {
  scoped('a function gets the invocation', () => {
    const repo = mock(Repo, {
      answer: ({ member, kind, args, self, location }) => [member, kind, args, self === repo, location],
    });
    const [member, kind, args, isSelf, location] = repo.find(1);
    expect([member, kind, args, isSelf]).to.eql(['find', 'call', [1], true]);
    expect(location).to.match(/answers\.test\.ts:\d+:\d+$/);
    expect(repo.size.slice(0, 2)).to.eql(['size', 'get']);
  });

  scoped('self serves builders', async () => {
    const builder = mock<any>(Repo, { answer: answers.self });
    when(builder.build()).thenReturn('built');
    expect(builder.where(1).limit(2).build()).to.equal('built');
    expect((await builder.load()) === builder).to.equal(true);
    expect(builder.size).to.equal(undefined);
    verify(builder).limit(2);
  });

  scoped('delegatesTo forwards calls, properties and fields, but not self-calls', () => {
    const real = new Counter();
    const counter = mock(Counter, { answer: answers.delegatesTo(real) });
    counter.count = 10;
    expect([counter.addTwice(1), counter.count, counter.step, counter.bump()]).to.eql([12, 12, 1, 13]);
    verify(counter, never()).add(any());
    expect(mockFn({ answer: answers.delegatesTo((x) => x + 1) })(1)).to.equal(2);
    expectMisuse(() => mock(Repo, { answer: answers.delegatesTo({}) }).find(1), 'no such function');
    expectMisuse(() => answers.delegatesTo(undefined), 'needs an object');
  });

  scoped('serve as the answer of one stub too', () => {
    const repo = mock(Repo, { answer: () => 'custom' });
    when(repo.find(1)).thenAnswer(answers.callsRealMethods);
    when(repo.find(2)).thenAnswer(answers.defaults);
    when(repo.find(3)).thenAnswer(answers.deep);
    expect([repo.find(1), repo.find(2), typeof repo.find(3).any.thing]).to.eql(['real 1', undefined, 'function']);
  });
});

describe('answers.deep', () => {
  const deep = () => mock<any>({ name: 'db', answer: answers.deep });

  scoped('gives the same child for the same arguments', () => {
    const db = deep();
    expect(db.table({ name: 'a' })).to.equal(db.table({ name: 'a' }));
    expect(db.table('a') === db.table('b')).to.equal(false);
    expect(String(db.table('a'))).to.equal('db.table("a")');
  });

  scoped('stubs a chain without counting its links', () => {
    const db = deep();
    when(db.table('a').row(1).name()).thenReturn('Ann');
    when(db.table(any()).count()).thenReturn(2);
    when(() => db.view('v').size).thenReturn(3);
    doReturn(4).when(db.index('i')).depth();
    verifyNoInteractions(db);
    expect([db.table('z').count(), db.view('v').size, db.index('i').depth()]).to.eql([2, 3, 4]);
  });

  scoped('verifies the end of a chain without counting its links', () => {
    const db = deep();
    db.table('a').drop();
    verify(db.table('a')).drop();
    verifyCalled(db.table('a').drop);
    verify(db, times(1)).table('a');
    expectFailure(() => verify(db.table('b')).drop());
  });

  scoped('lets a chain with a matcher stand for every child that it matches', () => {
    const db = deep();
    db.table('a').row(1).drop();
    db.table('b').row(2).drop();
    db.table({ name: 'c' }).stats.clear();
    verify(db.table(any()).row(any()), times(2)).drop();
    verify(db.table(any()).row(2)).drop();
    verify(db.table({ name: any() })).stats.clear();
    verifyNoInteractions(db.view(any()), db.table(anyNumber()));
    expectFailure(() => verify(db.table(any()).row(1), never()).drop());
    expectFailure(() => verifyNoInteractions(db.table(any())));
    verifyInOrder(() => db.table(any()).row(2).drop());
    verify(db, times(3)).table(any());
  });

  scoped('keeps children apart under a stub with a matcher, and lets the newest stub win', () => {
    const db = deep();
    when(db.table('old').count()).thenReturn(0);
    when(db.table(any()).count()).thenReturn(1);
    when(db.table('a').count()).thenReturn(2);
    when(db.table(any()).size).thenReturn(3);
    expect(['old', 'a', 'b'].map((name) => db.table(name).count())).to.eql([1, 2, 1]);
    expect([db.table('b').size, typeof db.view('b').count()]).to.eql([3, 'object']);
    db.table('b').drop();
    expectFailure(() => verify(db.table('a')).drop());
  });

  scoped('does not take a call of the code under test for a link', () => {
    const db = deep();
    const open = () => db.table('secret');
    const table = open();
    verify(table, never()).drop();
    const again = open();
    when(again.count()).thenReturn(1);
    verify(db, times(2)).table('secret');
  });

  scoped('follows property chains', () => {
    const db = deep();
    when(db.user.find(1)).thenReturn('Ann');
    when(db.user.name).thenReturn('users');
    whenCalled(db.a.b.c).thenReturn('abc');
    db.user.limit = 5;
    expect([db.user.find(1), db.user.limit, db.a.b.c(9)]).to.eql(['Ann', 5, 'abc']);
    expectFailure(() => verifyNoInteractions(db), 'db.user.find(1)');
    verify(db.user).find(1);
    verify(db).a.b.c(9);
    verifyNoMoreInteractions(db);
    expectFailure(() => verify(db).user.find(2));
    expect(db.user.name).to.equal('users');
    reset(db);
    expect(typeof db.user.find(1)).to.equal('object');
  });

  scoped('describes chains in a block', () => {
    const db = deep();
    db.table('a').drop();
    db.user.find(1);
    verifyAllInOrder(() => {
      db.table('a').drop();
      db.user.find(1);
    });
  });

  scoped('can be awaited, and gives a promise where the method is async', async () => {
    const repo = mock(Repo, { answer: answers.deep });
    repo.size = 1;
    expect(repo.load(1)).to.be.instanceOf(Promise);
    expect(await repo.load(1)).to.equal(await repo.load(1));
    expect(typeof (await deep().user)).to.equal('function');
  });

  scoped('forgets the stubs of a chain when its scope ends', () => {
    const db = deep();
    scope(() => when(db.table(any()).count()).thenReturn(2));
    expect(db.table('a').count()).not.to.equal(2);
  });
});
