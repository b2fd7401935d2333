import { expect } from 'chai';
import {
  any,
  anyNumber,
  captor,
  doAnswer,
  doCallRealMethod,
  doNothing,
  doReject,
  doResolve,
  doReturn,
  doThrow,
  eq,
  mock,
  mockFn,
  mockingDetails,
  scope,
  spy,
  times,
  verify,
  verifyNoInteractions,
  when,
  whenCalled,
} from '../../src';
import { errorOf, expectMisuse, rejectionOf, scoped } from '../support/checks';
import { Counter, Repo } from '../support/subjects';

describe('when', () => {
  scoped('gives its answers in turn, and repeats the last', () => {
    const repo = mock(Repo);
    const gone = new Error('gone');
    when(repo.find(1)).thenReturn('ann', 'bob').thenThrow(gone);
    expect([repo.find(1), repo.find(1), errorOf(() => repo.find(1)), errorOf(() => repo.find(1))]).to.eql([
      'ann',
      'bob',
      gone,
      gone,
    ]);
  });

  scoped('lets the newest matching stub win, and else the default answer', () => {
    const repo = mock(Repo, { answer: () => 'default' });
    when(repo.find(1)).thenReturn('old');
    when(repo.find(anyNumber())).thenReturn('any');
    when(repo.find(2)).thenReturn('two');
    expect([repo.find(1), repo.find(2), repo.find('x')]).to.eql(['any', 'two', 'default']);
  });

  scoped('makes promises at call time', async () => {
    const repo = mock(Repo);
    const error = new Error('no');
    when(repo.load(1)).thenResolve('a').thenReject(error);
    when(repo.load(2)).thenReject(new Error('never asked for'));
    when(repo.load(2)).thenResolve();
    expect(await repo.load(1)).to.equal('a');
    const [first, second] = [repo.load(1), repo.load(1)];
    expect(first).not.to.equal(second);
    expect([await rejectionOf(first), await rejectionOf(second), await repo.load(2)]).to.eql([error, error, undefined]);
  });

  scoped('has thenCall, thenAnswer, thenCallback and thenCallRealMethod', () => {
    const repo = mock(Repo);
    const seen = [];
    when(repo.find(1, 2)).thenCall(function (a, b) {
      return [this === repo, a + b];
    });
    when(repo.find(3)).thenAnswer(({ callRealMethod }) => [callRealMethod(), callRealMethod(4)]);
    when(repo.find(5)).thenCallRealMethod();
    whenCalled(repo.save).thenCallback(null, 'ok');
    repo.save(
      () => seen.push('first'),
      (...args) => seen.push(args),
      'last',
    );
    expect([repo.find(1, 2), repo.find(3), repo.find(5), seen]).to.eql([
      [true, 3],
      ['real 3', 'real 4'],
      'real 5',
      [[null, 'ok']],
    ]);
    expectMisuse(() => repo.save(1), 'no function among its arguments');
    expectMisuse(() => when(repo.find(6)).thenCall(1 as any), 'needs a function');
    expectMisuse(() => (when(repo.find(6)) as any).thenAnswer(), 'needs a function');
  });

  scoped('stubs properties, in both forms', () => {
    const [config, repo] = [mock<any>({ props: { host: 'a' } }), mock(Repo)];
    when(config.port).thenReturn(80);
    when(() => config.debug).thenReturn(false);
    when(config.host).thenReturn('b');
    when(repo.size).thenReturn(1);
    when(() => repo.size).thenReturn(2, 3);
    when(() => (repo.size = 9)).thenThrow(new Error('read-only'));
    when(() => {
      config.level = 1;
    }).thenThrow(new Error('fixed'));
    verifyNoInteractions(config, repo);
    expect([config.port, config.debug, config.host, repo.size, repo.size]).to.eql([80, false, 'b', 2, 3]);
    expect(() => (repo.size = 9)).to.throw('read-only');
    expect(() => (config.level = 1)).to.throw('fixed');
    config.port = 1;
    verify(config).port;
    verify(config).port = 1;
  });

  scoped('stubs a method that returns a function, or a double', () => {
    const repo = mock(Repo);
    const [fn, double] = [() => expect.fail('called'), mockFn()];
    when(repo.find(1)).thenReturn(fn);
    when(repo.find(1)).thenReturn(double);
    when(repo.find(1)).thenReturn('last');
    expect(repo.find(1)).to.equal('last');
  });

  scoped('takes a stubbed call as an argument of the call it describes', () => {
    const repo = mock(Repo);
    when(repo.size).thenReturn(3);
    when(() => repo.find(repo.size)).thenReturn('three');
    expect(repo.find(3)).to.equal('three');
  });

  scoped('allows another stubbing inside the arguments of a step, and inside an answer', () => {
    const repo = mock(Repo);
    const child = () => {
      const inner = mock(Repo);
      when(inner.find(2)).thenReturn('inner');
      return inner;
    };
    when(repo.find(1)).thenReturn(child());
    when(repo.save()).thenCall(child);
    const made = repo.save();
    verifyNoInteractions(made);
    expect([repo.find(1).find(2), made.find(2)]).to.eql(['inner', 'inner']);
  });
});

describe('a call that sets up a stub', () => {
  scoped('is not counted, uses up no answer, and captures nothing', () => {
    const repo = mock(Repo);
    const id = captor();
    when(repo.find(id.capture())).thenReturn('first', 'second');
    when(repo.find(1)).thenReturn('one');
    verifyNoInteractions(repo);
    expect([id.values, repo.find(2)]).to.eql([[], 'first']);
  });

  scoped('takes back the calls that it caused, on any double', () => {
    const repo = mock(Repo);
    when(repo.find(1)).thenReturn('first', 'second');
    const service = spy({ inner: () => repo.find(1), outer: () => service.inner() });
    repo.save();
    when(service.outer()).thenReturn('stubbed');
    verifyNoInteractions(service);
    expect(mockingDetails(repo).invocations.map(({ member }) => member)).to.eql(['save']);
    expect(repo.find(1)).to.equal('first');
  });

  scoped('runs nothing in a function, or with a matcher', () => {
    const counter = spy(new Counter());
    when(() => counter.add(1)).thenThrow(new Error('older'));
    when(counter.add(eq(1))).thenReturn(10);
    when(counter.addTwice(any())).thenReturn(20);
    when(() => void counter.bump()).thenReturn(30 as any);
    expect([counter.add(1), counter.addTwice(1), counter.bump(), counter.log]).to.eql([10, 20, 30, []]);
  });
});

describe('misuse of when', () => {
  scoped('refuses what did not come from a double', () => {
    const repo = mock(Repo);
    for (const value of [42, undefined, null, new Repo().find(1), Promise.resolve(), repo]) {
      expectMisuse(() => when(value), 'did not come from one');
    }
    repo.find(1);
    expectMisuse(() => when('other'), 'did not come from one');
    verify(repo).find(1);
    expectMisuse(() => when(undefined), 'did not come from one');
  });

  scoped('does not take a call of an earlier turn of the event loop', async () => {
    const repo = mock(Repo);
    const awaited = await repo.load(1);
    expectMisuse(() => when(awaited), 'Do not await');
    verify(repo, times(1)).load(1);
  });

  scoped('refuses a method that is not called, and a function that describes no one call', () => {
    const repo = mock(Repo);
    expectMisuse(() => when(repo.find), 'whenCalled(Repo.find)');
    expectMisuse(() => when(() => repo.find), 'not a call of it');
    expectMisuse(() => when(mockFn()), 'not a call of it');
    expectMisuse(() => when(() => new Repo().find(1)), 'describes nothing');
    expectMisuse(() => when(async () => repo.find(1)), 'is async');
    expectMisuse(() => when(() => [repo.find(1), repo.find(2)]), 'stubs one call');
    expectMisuse(() => whenCalled(new Repo().find), 'needs a method of a double');
    expectMisuse(() => whenCalled(repo as any), 'needs a method of a double');
    verifyNoInteractions(repo);
  });

  scoped('performs calls again after its function has thrown', () => {
    const repo = mock(Repo);
    const error = new Error('oops');
    const thunk = () => {
      throw error;
    };
    expect(errorOf(() => when(thunk))).to.equal(error);
    repo.find(1);
    verify(repo).find(1);
  });

  it('is reported by the scope when it is left unfinished', () => {
    expectMisuse(() => scope(() => void when(mock(Repo).find(1))), 'was given no answer');
    expectMisuse(() => scope(() => void mock(Repo).find(any())), 'in no when()');
    expectMisuse(() => scope(() => void doReturn(1)), 'given to no call');
    expectMisuse(() => scope(() => void doReturn(1).when(mock(Repo)).find), 'given to no call');
  });
});

describe('the do-family', () => {
  scoped('chains its answers, and runs nothing real', async () => {
    const counter = spy<any>(new Counter());
    const error = new Error('no');
    doReturn(1, 2)
      .doThrow(error)
      .doResolve(3)
      .doReject(error)
      .doAnswer(({ args }) => args[0])
      .doNothing()
      .doCallRealMethod()
      .when(counter)
      .add(7);
    verifyNoInteractions(counter);
    const add = () => counter.add(7);
    expect([add(), add(), errorOf(add), await add(), await rejectionOf(add()), add(), add(), add()]).to.eql([
      1,
      2,
      error,
      3,
      error,
      7,
      undefined,
      7,
    ]);
    expect(counter.log).to.eql(['add 7']);
  });

  scoped('starts with any verb, on methods, properties and functions', async () => {
    const [repo, fn] = [spy(new Repo()), mockFn()];
    doThrow(new Error('full')).when(repo).size = 1;
    doReturn(1).when(repo).size;
    doResolve('a').when(repo).load(1);
    doReject('b').when(repo).load(2);
    doNothing().when(repo).load(3);
    doAnswer(() => 'c').when(fn)(any());
    doCallRealMethod().when(repo.find)(1);
    expect(() => (repo.size = 1)).to.throw('full');
    expect(repo.load(3)).to.be.instanceOf(Promise);
    expect([repo.size, await repo.load(1), await rejectionOf(repo.load(2)), fn(0), repo.find(1)]).to.eql([
      1,
      'a',
      'b',
      'c',
      'real 1',
    ]);
  });

  scoped('can use one stubber twice', () => {
    const repo = mock(Repo);
    const stubber = doReturn('a', 'b');
    stubber.when(repo).find(1);
    stubber.when(repo).find(2);
    expect([repo.find(1), repo.find(2), repo.find(1)]).to.eql(['a', 'a', 'b']);
  });

  scoped('refuses what is no double, and a member that a spy lacks', () => {
    expectMisuse(() => doReturn(1).when(new Repo()), 'needs a double');
    expectMisuse(() => doReturn(1).when(spy<any>({})).typo(), 'not recorded');
    expectMisuse(() => doReturn(1).when(mock<any>(Repo))(), 'is none');
  });
});
