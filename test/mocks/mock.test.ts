import { inspect } from 'node:util';
import { expect } from 'chai';
import { format } from 'pretty-format';
import {
  answers,
  any,
  doCallRealMethod,
  doReturn,
  mock,
  mockFn,
  mockingDetails,
  never,
  times,
  verify,
  verifyNoInteractions,
  when,
} from '../../src';
import { errorOf, expectFailure, expectMisuse, scoped } from '../support/checks';
import { Counter, Repo } from '../support/subjects';

describe('mock(Class)', () => {
  scoped('passes instanceof and runs no user code', () => {
    class Hostile extends Repo {
      constructor() {
        super();
        throw new Error('constructor');
      }
      get broken() {
        throw new Error('getter');
      }
    }
    const hostile = mock(Hostile);
    expect(hostile instanceof Hostile && hostile instanceof Repo).to.equal(true);
    expect(hostile.constructor).to.equal(Hostile);
    expect([hostile.broken, hostile.find(1), hostile.size]).to.eql([undefined, undefined, undefined]);
  });

  scoped('takes built-ins and ES5 constructors', () => {
    function Old() {}
    Old.prototype.run = () => 'real';
    Old.prototype.limit = 3;
    const [old, map, date] = [mock<any>(Old), mock(Map), mock(Date)];
    when(map.get('a')).thenReturn(1);
    when(map.size).thenReturn(9);
    expect([old.run(), old.limit, map.get('a'), map.size, date.getTime()]).to.eql([undefined, 3, 1, 9, undefined]);
    expect(map instanceof Map).to.equal(true);
  });

  scoped('answers a promise of undefined for an async method', async () => {
    const answer = mock(Repo).load(1);
    expect(answer).to.be.instanceOf(Promise);
    expect(await answer).to.equal(undefined);
  });

  scoped('knows an async method that a compiler has lowered', () => {
    const Lowered = new Function(
      '__awaiter',
      'return class { load(id) { return __awaiter(this, void 0, void 0, function* () {}); } }',
    )();
    expect(mock<any>(Lowered).load()).to.be.instanceOf(Promise);
  });

  scoped('keeps mocks of one class apart, and gives the same method each time', () => {
    const [one, other] = [mock(Repo), mock(Repo)];
    when(one.find(1)).thenReturn('one');
    expect(other.find(1)).to.equal(undefined);
    expect(one.find).to.equal(one.find);
    verifyNoInteractions(one);
  });

  scoped('shadows no member, whatever it is called', () => {
    const api = mock<any>();
    for (const name of ['mock', 'calls', 'restore', 'reset', 'name', 'verify', 'length', 'get', 'double']) {
      when(api[name](1)).thenReturn(name);
      expect(api[name](1)).to.equal(name);
      verify(api)[name](1);
    }
  });

  scoped('records accessors, but not the fetching of methods, fields or props', () => {
    const repo = mock<any>(Repo, { props: { label: 'x' } });
    repo.extra = 1;
    expect([typeof repo.find, repo.label, repo.extra]).to.eql(['function', 'x', 1]);
    verifyNoInteractions(repo);
    expect(repo.size).to.equal(undefined);
    repo.size = undefined;
    verify(repo).size;
    verify(repo).size = undefined;
    expectFailure(() => (verify(repo).size = 1));
  });

  scoped('refuses a write to an accessor that has no setter, as the class would', () => {
    expect(Reflect.set(mock(Map), 'size', 1)).to.equal(false);
  });

  scoped('hands out props as given, falsy ones too', () => {
    const props = { zero: 0, empty: '', no: false, nothing: null, missing: undefined, size: 0, find: () => 'prop' };
    const repo = mock<any>(Repo, { props });
    expect({ ...repo }).to.eql(props);
    expect([repo.size, repo.missing, repo.find()]).to.eql([0, undefined, 'prop']);
    verifyNoInteractions(repo);
  });

  scoped('makes a method double of a member that the prototype lacks', () => {
    const counter = mock(Counter);
    when(counter.bump()).thenReturn(5);
    expect(counter.bump()).to.equal(5);
    verify(counter).bump();
  });

  scoped('works with symbol keys', () => {
    const run = Symbol('run');
    const task = mock<any>();
    when(task[run](1)).thenReturn(2);
    expect(task[run](1)).to.equal(2);
    verify(task)[run](1);
  });

  scoped('survives being frozen', () => {
    const repo = Object.freeze(mock(Repo, { name: 'frozen' }));
    when(repo.find(1)).thenReturn('x');
    expect([repo.find(1), repo instanceof Repo, inspect(repo)]).to.eql(['x', true, 'frozen']);
  });

  scoped('refuses what is no class, and wrong options', () => {
    expectMisuse(() => mock(undefined), 'Check the import');
    expectMisuse(() => mock(new Repo() as any), 'spy() or mockStatic()');
    expectMisuse(() => mock((() => {}) as any), 'mockFn()');
    expectMisuse(() => mock(Repo, { anwser: 1 } as any), 'no option "anwser"');
    expectMisuse(() => mock(Repo, { strictness: 'hard' } as any), "one of 'lenient'");
    expectMisuse(() => mock(Repo, 5 as any), 'an object of options');
    expectMisuse(() => mock({ constructorArgs: [] } as any), 'needs a class');
  });
});

describe('real methods on a mock', () => {
  class List {
    head;
    items = [];
    isEmpty() {
      return this.head === undefined;
    }
    add(item) {
      this.items.push(item);
    }
    describe() {
      return `${(this as any).title()} ${(this as any).used()} ${(this as any).field} ${(this as any).other}`;
    }
    fail(error) {
      throw error;
    }
  }

  scoped('reads a missing member as undefined, unless it was stubbed, set or used', () => {
    const list = mock<any>(List, { answer: answers.callsRealMethods });
    when(list.title()).thenReturn('stubbed');
    list.used();
    list.field = 'set';
    expect(list.isEmpty()).to.equal(true);
    expect(list.describe()).to.equal('stubbed undefined set undefined');
    doReturn('later').when(list).abstractOne();
    expect(list.abstractOne()).to.equal('later');
  });

  scoped('adds a hint, once, to the TypeError of a missing field', () => {
    const list = mock(List);
    doCallRealMethod().when(list).add(any());
    const error = errorOf(() => list.add(1));
    expect(error).to.be.instanceOf(TypeError);
    expect(error.message).to.match(/reading 'push'.*\nHint: .*"items".*constructorArgs.*spy\(/);
    expect(error.stack).to.include('Hint:');
    const counter = mock(Counter, { answer: answers.callsRealMethods, props: { log: [] } });
    expect(errorOf(() => counter.addTwice(1)).message.match(/Hint: .*private state/g)).to.have.length(1);
  });

  scoped('passes any other error through untouched', () => {
    const list = mock(List, { answer: answers.callsRealMethods });
    for (const thrown of [new TypeError('mine'), new RangeError('x is not a function'), 'text']) {
      const before = String(thrown);
      expect(errorOf(() => list.fail(thrown))).to.equal(thrown);
      expect(String(thrown)).to.equal(before);
    }
  });

  scoped('has fields and private state with constructorArgs', () => {
    const counter = mock(Counter, { constructorArgs: [10], props: { step: 2 } });
    verifyNoInteractions(counter);
    expect([counter instanceof Counter, counter.step, counter.add(1), counter.bump()]).to.eql([
      true,
      2,
      undefined,
      undefined,
    ]);
    doCallRealMethod().when(counter).add(any());
    when(() => counter.bump()).thenCallRealMethod();
    expect(counter.bump()).to.equal(12);
    verify(counter, times(2)).bump();
    when(() => counter.step).thenReturn(5);
    expect(counter.bump()).to.equal(17);
    expect(inspect(counter)).to.equal('Counter');
  });

  scoped('lets the constructor call real methods, unrecorded, and counts a bound method once', () => {
    class Socket {
      state;
      constructor() {
        this.open();
        this.send = this.send.bind(this);
        (this as any).cache ??= 'fresh';
      }
      open() {
        this.state = 'open';
      }
      send(_text) {
        return 'real';
      }
    }
    const socket = mock<any>(Socket, { constructorArgs: [] });
    expect([socket.state, socket.cache, socket.send('a')]).to.eql(['open', 'fresh', undefined]);
    verify(socket).send('a');
    verify(socket, never()).open();
  });

  scoped('refuses a constructor that returns another object', () => {
    function Single() {
      return {};
    }
    expectMisuse(() => mock(Single, { constructorArgs: [] }), 'returned another object');
  });

  scoped('refuses to call a real method that does not exist', () => {
    expectMisuse(() => doCallRealMethod().when(mock<any>()).run(), 'has no real code');
    const api = mock<any>({ answer: (invocation) => invocation.callRealMethod() });
    expectMisuse(() => api.run(), 'has no real code');
  });
});

describe('probes', () => {
  const PROBES = [
    ...['then', 'toJSON', 'asymmetricMatch', '$$typeof', 'nodeType', '_isMockFunction', '@@__IMMUTABLE_LIST__@@'],
    ...[
      '__esModule',
      'onModuleInit',
      'onApplicationShutdown',
      'ngOnDestroy',
      'ɵprov',
      Symbol.iterator,
      Symbol.asyncIterator,
    ],
    ...[Symbol.toStringTag, Symbol.toPrimitive, Symbol.dispose, Symbol.for('brand')],
  ];

  for (const [kind, make] of Object.entries({ class: () => mock(Repo), interface: () => mock({ name: 'Repo' }) })) {
    scoped(`find nothing on a mock of a ${kind}`, async () => {
      const repo: any = make();
      for (const key of PROBES) expect([repo[key], key in repo], String(key)).to.eql([undefined, false]);
      expect((await repo) === repo).to.equal(true);
      expect([String(repo), `${repo}`, inspect(repo), inspect({ repo }), JSON.stringify(repo)]).to.eql([
        'Repo',
        'Repo',
        'Repo',
        '{ repo: Repo }',
        '{}',
      ]);
      expect({ ...repo }).to.eql({});
      expect(format(repo)).to.match(/\{\}$/);
      verifyNoInteractions(repo);
    });
  }

  scoped('are members where the class declares them or a test stubs them', () => {
    class Service {
      onModuleInit() {}
    }
    const service = mock<any>(Service);
    service.onModuleInit();
    verify(service).onModuleInit();
    when(() => service.toJSON(any())).thenReturn('json');
    doReturn([1].values()).when(service)[Symbol.iterator]();
    when(() => service.nodeType).thenReturn(1);
    when(() => service.hasAttribute('is')).thenReturn(true);
    expect([JSON.stringify(service), [...service], service.nodeType, service.hasAttribute('is')]).to.eql([
      '"json"',
      [1],
      1,
      true,
    ]);
    expect('toJSON' in service).to.equal(true);
  });

  scoped('give the name as text even where the class has a toString, until that is stubbed', () => {
    const [date, url] = [mock(Date), mock(URL)];
    expect([String(date), `${url}`]).to.eql(['Date', 'URL']);
    verifyNoInteractions(date, url);
    when(url.toString()).thenReturn('stubbed');
    expect(`${url}`).to.equal('stubbed');
  });
});

describe('mockFn', () => {
  scoped('is stubbed and verified as a function', () => {
    const callback = mockFn<any>({ name: 'callback', props: { version: 2 } });
    when(callback(1)).thenReturn('one');
    expect([callback(1), callback(2), callback.name, callback.version, String(callback)]).to.eql([
      'one',
      undefined,
      'callback',
      2,
      'callback',
    ]);
    verify(callback)(1);
    verify(callback).call(null, 2);
    expectFailure(() => verify(callback)(3));
  });

  scoped('records its this', () => {
    const holder = { run: mockFn() };
    holder.run();
    expect(mockingDetails(holder.run).invocations[0].self).to.equal(holder);
  });

  scoped('is verified through the mock that has it as a prop', () => {
    const api = mock<any>({ props: { log: mockFn(), plain: () => {} } });
    api.log('x');
    verify(api).log('x');
    expectFailure(() => verify(api, never()).log('x'));
    expectMisuse(() => verify(api, never()).plain(), 'not recorded');
  });
});
