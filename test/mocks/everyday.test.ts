import os from 'node:os';
import { expect } from 'chai';
import { expect as jestExpect } from 'expect';
import * as dc from '../../src';
import { expectFailure, expectMisuse, scoped } from '../support/checks';
import { Repo } from '../support/subjects';

const { answers, configure, mock, mockingDetails, mockStatic, spy, tested, times, verify, when } = dc;

describe('a callable mock', () => {
  scoped('is a function and has methods, each stubbed and verified apart', () => {
    const api = mock<any>({ callable: true, name: 'api', props: { defaults: { timeout: 1 } } });
    when(api('a')).thenReturn('called');
    when(api.get('a')).thenReturn('got');
    const results = [api('a'), api.call(null, 'a'), api.apply(null, ['a']), api.bind(null, 'a')(), api.get('a')];
    expect(results).to.eql(['called', 'called', 'called', 'called', 'got']);
    expect([typeof api, api.length, Object.keys(api)]).to.eql(['function', 0, ['defaults']]);
    verify(api, times(4))('a');
    jestExpect(api).toHaveBeenCalledTimes(4);
    expectFailure(() => dc.verifyNoMoreInteractions(api), 'api.get("a")');
  });

  scoped('cannot also run a constructor', () => {
    expectMisuse(() => mock(Repo, { callable: true, constructorArgs: [] }), 'cannot be callable');
  });
});

describe('configure({ answer })', () => {
  scoped('is the answer of later mocks that choose none, until its scope ends', () => {
    const earlier = mock(Repo);
    dc.scope(() => {
      configure({ answer: () => 'configured' });
      const doubles = [mock(Repo), mock(Repo, { answer: answers.defaults }), spy(new Repo()), earlier];
      expect(doubles.map((double) => double.find(1))).to.eql(['configured', undefined, 'real 1', undefined]);
    });
    expect(mock(Repo).find(1)).to.equal(undefined);
  });

  scoped('makes deep mocks', () => {
    configure({ answer: answers.deep });
    const db = mock<any>();
    when(db.users.where(1).count()).thenReturn(2);
    expect(db.users.where(1).count()).to.equal(2);
  });

  it("does not switch a configured 'strict' off", () => {
    const work = () => {
      configure({ answer: answers.self, strictness: 'strict' });
      mock(Repo).find(1);
    };
    expectFailure(() => dc.scope(work), 'is strict');
  });

  scoped('must be a function', () => void expectMisuse(() => configure({ answer: 'deep' as any }), 'a function'));
});

describe('partial', () => {
  it('gives the very value', () => {
    const value = { rows: [] };
    expect(dc.partial(value)).to.equal(value);
  });
});

describe('the fields of tested', () => {
  class Service {
    repo = new Repo();
    declare mailer;
    #secret = 1;
    constructor(readonly clock) {}
    run() {
      return [this.repo.find(1), this.mailer.send(), this.#secret];
    }
  }

  scoped('get a mock each, of the class that they held', () => {
    const { subject, fields, dependencies } = tested(Service, [], { fields: ['repo', 'mailer'] });
    when(fields.mailer.send()).thenReturn('sent');
    expect([subject.run(), fields.repo instanceof Repo]).to.eql([[undefined, 'sent', 1], true]);
    expect(subject.clock === dependencies[0]).to.equal(true);
    verify(fields.repo).find(1);
  });

  scoped('take given values', () => {
    const { subject } = tested(Service, [], { fields: { repo: undefined, mailer: { send: () => 'fake' } } });
    expect(subject.run()).to.eql([undefined, 'fake', 1]);
  });

  scoped('must be fields that can be set', () => {
    expectMisuse(() => tested(Service, [], { fields: ['reop'] }), 'Service has no such field');
    expectMisuse(() => tested(Service, [], { fields: ['#secret'] }), 'mockConstruction');
    class Frozen {
      repo = new Repo();
      constructor() {
        Object.freeze(this);
      }
    }
    expectMisuse(() => tested(Frozen, [], { fields: ['repo'] }), 'is frozen');
  });
});

describe('the name of an object or a module', () => {
  scoped('is the variable or the specifier on the line that mocks it', () => {
    const mailer = { send() {} };
    const app = { db: { query() {} } };
    mockStatic(mailer);
    dc.spyStatic(app.db, {});
    const cart = spy({ add() {} });
    mockStatic(require('../support/property'));
    const [one, two] = [{ run() {} }, { run() {} }];
    const pair = [spy(one), spy(two)];
    spy(os);
    const names = [mailer, app.db, cart, require('../support/property'), ...pair, os].map(
      (it) => mockingDetails(it).name,
    );
    expect(names).to.eql(['mailer', 'app.db', 'cart', '../support/property', 'one', 'two', 'os']);
    expectFailure(() => verify(mailer).send(), 'Wanted mailer.send() once');
  });

  scoped('is "object" where the line names none', () => {
    expect(mockingDetails(spy({ run() {} })).name).to.equal('object');
  });
});
