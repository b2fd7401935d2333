import { expect } from 'chai';
import {
  any,
  clearInvocations,
  configure,
  explain,
  mock,
  mockConstruction,
  mockFn,
  mockingDetails,
  reset,
  restore,
  scope,
  spy,
  tested,
  verify,
  verifyNoInteractions,
  when,
} from '../../src';
import { expectFailure, expectMisuse, scoped } from '../support/checks';
import { Pool, Repo } from '../support/subjects';

describe('mockingDetails', () => {
  scoped('tells mocks, spies and other values apart', () => {
    const real = new Repo();
    expect(mockingDetails(mock(Repo))).to.include({
      isMock: true,
      isSpy: false,
      name: 'Repo',
      type: Repo,
      original: undefined,
    });
    expect(mockingDetails(spy(real))).to.include({
      isMock: true,
      isSpy: true,
      name: 'Repo',
      type: Repo,
      original: real,
    });
    for (const value of [new Repo(), 1, null, undefined]) {
      expect(mockingDetails(value)).to.deep.include({
        isMock: false,
        isSpy: false,
        name: undefined,
        invocations: [],
        stubbings: [],
      });
    }
  });

  scoped('lists invocations and stubbings', () => {
    const repo = mock(Repo);
    when(repo.find(1)).thenReturn('ann');
    repo.find(1);
    repo.save();
    const { invocations, stubbings } = mockingDetails(repo);
    expect(invocations).to.have.length(2);
    expect(invocations[0])
      .to.deep.include({ member: 'find', kind: 'call', args: [1], result: 'ann' })
      .and.not.have.property('error');
    expect(invocations[0].self).to.equal(repo);
    expect(stubbings).to.have.length(1);
    expect(stubbings[0]).to.deep.include({ member: 'find', args: [1], uses: 1 });
    for (const { location } of [invocations[0], stubbings[0]]) expect(location).to.match(/details\.test\.ts:\d+:\d+$/);
    expect(mockingDetails(repo.save).invocations.map(({ member }) => member)).to.eql(['save']);
  });

  scoped('covers the new of a class and its instances', () => {
    const db = { Pool };
    when(mockConstruction(db, 'Pool').anyInstance.close()).thenReturn(1);
    new db.Pool(1).close();
    const { invocations, stubbings } = mockingDetails(Pool);
    expect([...invocations, ...stubbings].map(({ member, kind }) => `${kind} ${String(member)}`)).to.eql([
      'new constructor',
      'call close',
      'call close',
    ]);
  });

  scoped('has locations for the first 16 calls of a member, and none when they are off', () => {
    const fn = mockFn();
    const located = () => mockingDetails(fn).invocations.filter(({ location }) => location !== undefined).length;
    for (let i = 0; i < 20; i++) fn(i);
    expect(located()).to.equal(16);
    clearInvocations(fn);
    fn();
    configure({ locations: false });
    fn();
    expect(located()).to.equal(1);
  });

  scoped('explain gives the same as text', () => {
    configure({ locations: false });
    const repo = spy(new Repo());
    when(() => repo.find(any()))
      .thenReturn('ann')
      .thenThrow(new Error('gone'));
    when(() => repo.save()).thenCall(() => explain(repo));
    repo.find(1);
    expect(() => repo.find(2)).to.throw();
    expect(repo.save().split('\n')).to.eql([
      'Repo is a spy with 2 stubs and 3 calls.',
      '',
      'Stubs:',
      '  when(Repo.find(any())).thenReturn("ann").thenThrow([Error: gone]), used 2 times',
      '  when(Repo.save()).thenCall([Function anonymous]), used 1 time',
      '',
      'Calls:',
      '  1. Repo.find(1) gave "ann"',
      '  2. Repo.find(2) threw [Error: gone]',
      '  3. Repo.save() is still running',
    ]);
    reset(repo);
    restore(repo);
    expect(explain(repo)).to.equal('Repo is a restored spy with 0 stubs and 0 calls.');
    expectMisuse(() => explain({}), 'needs a double');
  });
});

describe('clearInvocations and reset', () => {
  scoped('clearInvocations keeps the stubs; for one method, it keeps the other calls', () => {
    const repo = mock(Repo);
    when(repo.find(1)).thenReturn('ann');
    repo.find(1);
    repo.save();
    clearInvocations(repo.find);
    expect(mockingDetails(repo).invocations.map(({ member }) => member)).to.eql(['save']);
    clearInvocations(repo);
    verifyNoInteractions(repo);
    expect(repo.find(1)).to.equal('ann');
  });

  scoped('reset drops both, and a spy calls through again', () => {
    const repo = spy(new Repo());
    when(() => repo.find(1)).thenReturn('ann');
    repo.find(1);
    reset(repo);
    verifyNoInteractions(repo);
    expect(repo.find(1)).to.equal('real 1');
    verify(repo).find(1);
  });

  scoped('reset in an inner scope leaves the outer stubs for later', () => {
    const repo = mock(Repo);
    when(repo.find(1)).thenReturn('ann');
    scope(() => {
      reset(repo);
      expect(repo.find(1)).to.equal(undefined);
    });
    expect(repo.find(1)).to.equal('ann');
  });

  scoped('may be called by an answer', () => {
    const repo = mock(Repo);
    when(repo.save()).thenCall(() => {
      clearInvocations(repo);
      return repo.find(1, 2, 3);
    });
    repo.find(0);
    repo.save();
    expect(mockingDetails(repo).invocations.map(({ args }) => args)).to.eql([[1, 2, 3]]);
  });

  scoped('change nothing if one argument is no double', () => {
    const repo = mock(Repo);
    repo.save();
    expectMisuse(() => reset(repo, {}), 'needs a double');
    expectMisuse(() => clearInvocations(), 'needs a double');
    verify(repo).save();
  });
});

describe('tested', () => {
  class Service {
    constructor(
      readonly repo,
      readonly notify,
      readonly retries = 3,
    ) {}
    run() {
      this.notify(this.repo.find(1));
    }
  }

  scoped('builds the real class with a mock that serves as an object or a function', () => {
    const { subject, dependencies } = tested(Service);
    const [repo, notify] = dependencies;
    when(repo.find(1)).thenReturn('ann');
    subject.run();
    verify(notify)('ann');
    expectFailure(() => verify(notify)('bob'), 'dependencies[1]("ann")');
    expect([subject instanceof Service, subject.retries, dependencies.length]).to.eql([true, 3, 3]);
  });

  scoped('mocks a parameter whose default is a collaborator, and keeps a plain default', () => {
    const source = `
      // constructor(wrong) {
      make = () => class { constructor(inner) {} };
      constructor(log, db = new Database(1, [2]), /* , */ name = 'a,)', { deep } = {}, clock, flags = [], ...rest) {
        this.given = [log, db, name, deep, clock, flags, rest];
      }`;
    const { subject } = tested<any, any>(new Function(`return class {${source}}`)());
    expect(subject.given.map((value) => (mockingDetails(value).isMock ? 'mock' : value))).to.eql([
      'mock',
      'mock',
      'a,)',
      undefined,
      'mock',
      [],
      [],
    ]);
    const Old = new Function('return function Old(a, b = make()) { this.b = b; }')();
    expect(mockingDetails(tested<any, any>(Old).subject.b).isMock).to.equal(true);
  });

  scoped('passes defined overrides as they are', () => {
    const { subject } = tested(Service, [undefined, null, 0]);
    expect([mockingDetails(subject.repo).isMock, subject.notify, subject.retries]).to.eql([true, null, 0]);
  });

  scoped('takes the parameters of an inherited constructor, but not of an overridden one', () => {
    class Heir extends Service {}
    class Fixed extends Service {
      constructor() {
        super(1, 2);
      }
    }
    expect([tested(Heir).dependencies.length, tested(Fixed).dependencies.length]).to.eql([3, 0]);
  });

  scoped('gives class mocks where decorator metadata names the class', () => {
    const reflect = Reflect as any;
    const before = reflect.getMetadata;
    reflect.getMetadata = (key, target) =>
      key === 'design:paramtypes' && target === Service ? [Repo, Function, Number, Object] : undefined;
    try {
      const { subject, dependencies } = tested(Service);
      expect([subject.repo instanceof Repo, typeof subject.notify, subject.retries]).to.eql([true, 'function', 3]);
      expect(mockingDetails((dependencies as any)[3]).isMock).to.equal(true);
    } finally {
      if (before) reflect.getMetadata = before;
      else delete reflect.getMetadata;
    }
  });

  scoped('refuses wrong arguments', () => {
    expectMisuse(() => tested(undefined), 'needs a class');
    expectMisuse(() => tested(Service, {} as any), 'needs an array');
  });
});
