import { expect } from 'chai';
import * as dc from '../../src';
import { internally } from '../../src/base/activity';
import { currentScope } from '../../src/scope/context';
import { onVerification } from '../../src/verify/listeners';
import { errorOf, expectFailure, expectMisuse, scoped } from '../support/checks';
import { Pool, Repo } from '../support/subjects';

const { answers, any, mock, mockFn, mockingDetails, scope, spy, verify, when } = dc;
const db = { Pool };
const callsOn = (double) => mockingDetails(double).invocations;
const deep = () => mock<any>({ answer: answers.deep });

describe('a call by the library itself', () => {
  scoped('gets a plain stub of a mock, but runs no answer', () => {
    const repo = mock(Repo, { answer: () => 'default' });
    when(repo.find(1)).thenReturn('plain');
    when(repo.find(2)).thenCall(() => 'answer');
    expect(internally(() => [1, 2, 3].map((id) => repo.find(id)))).to.eql(['plain', undefined, undefined]);
  });

  scoped('gets the stub or the real code of a spied function', () => {
    const twice = spy((n) => 2 * n);
    when(twice(1)).thenReturn(0);
    expect(internally(() => [twice(1), twice(2)])).to.eql([0, 4]);
    dc.verifyNoInteractions(twice);
  });

  scoped('gets the real code of what is mocked in place; while it compares, only of a built-in', () => {
    const holder = { own: () => 'real', builtIn: Number.isNaN };
    dc.mockStatic(holder, { answer: () => 'mocked' });
    const answersOf = () => [holder.own(), holder.builtIn(1)];
    const fn = mockFn();
    fn(Object.defineProperty({}, 'seen', { get: answersOf, enumerable: true }));
    verify(fn)({ seen: ['mocked', false] });
    expect(internally(answersOf)).to.eql(['real', false]);
  });
});

describe('what is logged with a call', () => {
  scoped('its own this, scope and snapshot, also without locations', () => {
    dc.configure({ locations: false });
    const [fn, copying, list] = [mockFn(), mockFn({ snapshotArguments: true }), []];
    for (const self of [1, 2, 2]) fn.call(self);
    scope(() => fn.call(2));
    for (const n of [1, 2]) copying(list.push(n) && list);
    expect(callsOn(fn).map(({ self }) => self)).to.eql([1, 2, 2]);
    expect(callsOn(copying).map(({ args }) => args)).to.eql([[[1]], [[1, 2]]]);
  });

  scoped('a location, for a callback of a built-in, and again after an inner scope used them up', () => {
    const fn = mockFn();
    scope(() => Array(20).fill(0).map(fn));
    scope(() => {
      dc.configure({ locations: false });
      Array(20).fill(0).map(fn);
    });
    [1].map(fn);
    expect(callsOn(fn)[0].location).to.include('dispatcher.test.ts');
    expect(callsOn(fn)[0].member).to.equal('mockFn');
  });

  scoped('whether a stub answered it', () => {
    const fn = mockFn({ strictness: 'strict' });
    when(() => fn()).thenCall(() => 1);
    expect(fn()).to.equal(1);
    dc.verifyNoMoreInteractions(dc.ignoreStubs(fn));
  });

  scoped('a new, which strictness does not refuse', () => {
    const pools = dc.mockConstruction(db, 'Pool', { strictness: 'strict' });
    const pool = new db.Pool();
    when(() => pool.close()).thenReturn();
    pool.close();
    dc.verifyNew(Pool, dc.only())();
    expect(callsOn(pools).map(({ kind }) => kind)).to.eql(['new', 'call']);
    expectFailure(() => dc.verifyNoInteractions(pools), 'calls on Pool, but found 2');
  });

  it('the calls on a double that an inner scope made stay with it', () => {
    const repo = scope(() => mock(Repo));
    scope(() => {
      const inner = scope(() => mock(Repo));
      inner.save();
      verify(inner).save();
    });
    repo.save();
    verify(repo).save();
  });
});

describe('stubs', () => {
  scoped('of a concurrent scope are not seen, and go in any order', async () => {
    const config = mock<any>({ props: { port: 1 } });
    const stubbing = (port, turns) =>
      scope(async () => {
        when(config.port).thenReturn(port);
        when(config.get()).thenReturn(port);
        for (let turn = 0; turn < turns; turn++) await null;
        return [config.port, config.get()];
      });
    when(config.get()).thenReturn('outer');
    const all = [stubbing(2, 1), stubbing(3, 20), scope(async () => [config.port, callsOn(config).length])];
    expect(await Promise.all(all)).to.eql([
      [2, 2],
      [3, 3],
      [1, 0],
    ]);
    expect(mockingDetails(config).stubbings).to.have.length(1);
    expect(config.get()).to.equal('outer');
  });

  scoped('that a suite never used are excused by a skipped test, but unfinished ones are not', () => {
    const repo = mock(Repo, { strictness: 'strict-stubs' });
    dc.lenient(when(repo.find(0)).thenReturn(1));
    const [unused, unfinished] = [when(repo.find(1)).thenReturn(1), when(repo.find(2))];
    expect([false, true].map((skipped) => currentScope().failures(skipped).length)).to.eql([2, 1]);
    expect(currentScope().failures(true)[0].message).to.include('no answer').and.include('dispatcher.test.ts');
    for (const stubbing of [unused, unfinished.thenReturn(1)]) dc.lenient(stubbing);
  });

  scoped('serve on anyInstance of spies for an arrow field, and on a field with its real value', () => {
    when(dc.spyConstruction<any, any>(db, 'Pool').anyInstance.arrow()).thenReturn(1);
    const config = spy({ port: 1 });
    when(() => config.port).thenCallRealMethod();
    expect(config.port).to.equal(1);
    const api = mock<any>();
    expectMisuse(() => dc.doReturn(1).doCallRealMethod().when(api).run(), 'no real code');
  });

  scoped('take a step without a value for undefined', async () => {
    const fn = mockFn();
    (when(fn()) as any).thenReturn().thenReturn(1);
    expect([fn(), fn()]).to.eql([undefined, 1]);
  });

  scoped('leave no rejection behind for the call that set them up', async () => {
    const fn = mockFn();
    let reads = 0;
    const promise = Promise.resolve();
    Object.defineProperty(promise, 'constructor', { get: () => ++reads && Promise });
    when(fn()).thenReturn(promise);
    expect(reads).to.equal(0);
    when(fn()).thenReturn({ [Symbol.toStringTag]: 'Promise' });
    when(fn()).thenReturn(1);
    expect([reads, fn()]).to.eql([1, 1]);
  });

  scoped('are described by a function that is not run if it is async, and that may give a promise', async () => {
    const [fn, promise] = [mockFn(), Promise.resolve()];
    let runs = 0;
    expectMisuse(() => when(async () => runs++), 'is async');
    when(fn(1)).thenReturn(2);
    when(fn(2)).thenReturn(promise);
    when(() => fn(fn(1))).thenReturn(3);
    expect([runs, fn(2)]).to.eql([0, 3]);
  });

  scoped('are for the call in the function, whatever else it reads or gives', () => {
    const api = mock<any>({ props: { unset: undefined } });
    when(api.run(1)).thenReturn(mock<any>().method);
    when(() => api.run(1)).thenReturn('a');
    when(() => api.run(2) ?? api.unset).thenReturn('b');
    expect([api.run(1), api.run(2), api.unset]).to.eql(['a', 'b', undefined]);
    when(() => api.unset).thenReturn('c');
    expect(api.unset).to.equal('c');
  });

  scoped('on a builder follow the chain while it is described', () => {
    const builder = mock<any>({ answer: answers.self });
    when(builder.where(any())).thenCall(() => builder);
    when(() => builder.where(1).build()).thenReturn('built');
    expect(builder.build()).to.equal('built');
  });
});

describe('a link of a deep chain', () => {
  scoped('is taken back without locations too, but not after other calls or another statement', () => {
    dc.configure({ locations: false });
    const db = deep();
    when(db.table('a').count()).thenReturn(1);
    dc.verifyNoInteractions(db);
    const used = db.table('a');
    used.drop();
    verify(used).drop();
    const kept = db.table('b');
    dc.verifyNoInteractions(mock());
    dc.verifyNoInteractions(kept);
    verify(kept, dc.never()).drop();
    verify(db, dc.times(2)).table(any());
  });

  scoped('is not a call in another file', () => {
    const db = deep();
    const line = Number(/:(\d+):\d+\)?$/m.exec(new Error().stack)[1]);
    const openAt = (offset) =>
      require('node:vm').runInThisContext('(db) => db.table()', { filename: 'other.js', lineOffset: line + offset });
    verify(openAt(2)(db), dc.never()).drop();
    verify(db).table();
  });

  scoped('that is a property does not stand for a call, nor a call for a property', () => {
    const db = deep();
    when(db.table(any()).count()).thenReturn(1);
    expect(typeof db.table.count()).to.equal('object');
    expectFailure(() => verify(db.table(any())).count());
    db.other.run();
    dc.verifyNoInteractions(db.third);
  });
});

describe('the hint for a missing field', () => {
  class Job {
    run(work) {
      return work(this);
    }
  }
  const messageOf = (job, work) => errorOf(() => job.run(work)).message;
  const thrower = (error) => (self) => {
    void self.missing;
    throw error;
  };

  scoped('is only for a TypeError of the engine, after such a field was read', () => {
    const job = () => mock<any>(Job, { answer: answers.callsRealMethods });
    const others = [
      new RangeError('x is not a function'),
      new TypeError('mine'),
      { name: 'TypeError', message: 'x is not a function' },
    ];
    for (const error of others) expect(messageOf(job(), thrower(error))).not.to.include('Hint');
    expect(messageOf(job(), () => (undefined as any).x)).not.to.include('Hint');
    expect(messageOf(spy(new Job()), thrower(new TypeError('private member')))).not.to.include('Hint');
    expect(messageOf(job(), (self) => [self.missing, self.run(() => {})][0].x)).to.include('"missing"');
  });
});

describe('ordered steps and waits', () => {
  scoped('a step may be on one method, and passes over ignored calls in a run', () => {
    const api = mock<any>();
    when(api.now()).thenReturn(1);
    for (const name of ['a', 'now', 'a', 'b', 'a']) api[name]();
    dc.inOrder(api.b).verify(api).b();
    dc.inOrder(dc.ignoreStubs(api)).verify(api, dc.times(2)).a();
  });

  scoped('a wait leaves later verifications announced', async () => {
    let count = 0;
    await dc.eventually(() => {});
    onVerification(() => count++);
    dc.verifyNoInteractions(mock());
    expect(count).to.equal(1);
    expect(dc.eventually(() => {}).then(() => {}).constructor).to.equal(Promise);
    await dc.throughout(() => {}, { duration: 0 });
  });
});
