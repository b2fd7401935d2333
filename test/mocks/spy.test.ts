import { EventEmitter } from 'node:events';
import { promisify } from 'node:util';
import { expect } from 'chai';
import {
  any,
  doNothing,
  doReturn,
  mock,
  mockFn,
  mockingDetails,
  never,
  restore,
  scope,
  spy,
  times,
  verify,
  verifyNoInteractions,
  when,
} from '../../src';
import { errorOf, expectFailure, expectMisuse, scoped } from '../support/checks';
import { Counter, Repo } from '../support/subjects';

describe('spy(object)', () => {
  scoped('is the same object, and sees self-calls, accessors, arrow fields and private state', () => {
    const original = new Counter();
    const counter = spy(original);
    expect(counter === original).to.equal(true);
    counter.count = 5;
    expect([counter.addTwice(1), counter.bump(), counter.count]).to.eql([7, 8, 8]);
    verify(counter, times(3)).add(1);
    verify(counter).bump();
    verify(counter).count;
    verify(counter).count = 5;
  });

  scoped('leaves other instances, its keys and its JSON alone', () => {
    const [counter, other] = [new Counter(), new Counter()];
    const [keys, json] = [Object.keys(counter), JSON.stringify(counter)];
    spy(counter);
    when(() => counter.add(any())).thenReturn(-1);
    expect([other.add(1), Object.keys(counter), JSON.stringify(counter)]).to.eql([1, keys, json]);
    expect([counter.add.name, counter.add.length]).to.eql(['add', 1]);
    verifyNoInteractions(counter);
  });

  scoped('puts back the exact descriptors, and stays verifiable', () => {
    const object = Object.defineProperties(new Counter(), {
      hidden: { value() {}, writable: true },
      computed: { get: () => 1, configurable: true, enumerable: true },
    });
    const before = Object.getOwnPropertyDescriptors(object);
    spy(object).add(1);
    restore(object);
    object.add(2);
    expect(Object.getOwnPropertyDescriptors(object)).to.eql(before);
    verify(object).add(any());
    expectMisuse(() => doNothing().when(object).add(1), 'has been restored');
  });

  scoped('can be spied on again after it was restored', () => {
    const repo = spy(new Repo());
    repo.find(1);
    restore(repo);
    verifyNoInteractions(spy(repo));
  });

  scoped('is undone when its scope ends', () => {
    const repo = new Repo();
    scope(() => void doReturn('fake').when(spy(repo)).find(1));
    expect([repo.find(1), Reflect.ownKeys(repo)]).to.eql(['real 1', []]);
  });

  scoped('works on built-ins and emitters', () => {
    const [map, list, emitter] = [spy(new Map()), spy([3, 1]), spy(new EventEmitter())];
    map.set('a', 1);
    list.push(2);
    emitter.once('x', () => {});
    expect([map.size, [...list], emitter.emit('x')]).to.eql([1, [3, 1, 2], true]);
    verify(map).set('a', 1);
    verify(list)[Symbol.iterator]();
    verify(emitter).on('x', any());
  });

  scoped('passes errors through, and records them', () => {
    const error = new TypeError('x is not a function');
    const object = spy({
      fail() {
        throw error;
      },
    });
    expect(errorOf(() => object.fail())).to.equal(error);
    expect(mockingDetails(object).invocations[0]).to.include({ error }).and.not.have.property('result');
  });

  scoped('returns a double as it is', () => {
    for (const double of [mock(Repo), mockFn(), spy(new Repo()), mock(Repo).find])
      expect(spy(double) === double).to.equal(true);
  });

  scoped('leaves doubles and classes in its fields alone', () => {
    const callback = mockFn();
    const holder = spy({ callback, Repo });
    expect([holder.callback === callback, holder.Repo === Repo]).to.eql([true, true]);
    holder.callback(1);
    verify(holder).callback(1);
  });

  scoped('stubs a plain field, and keeps what is written to it', () => {
    const config = spy({ host: 'a', port: 1 });
    expectMisuse(() => verify(config, never()).port, 'not recorded');
    expectMisuse(() => (verify(config, never()).port = 1), 'not recorded');
    scope(() => {
      when(() => config.port).thenReturn(80, 81);
      doReturn('b').when(config).host;
      config.port = 2;
      expect([config.port, JSON.stringify(config)]).to.eql([80, '{"host":"b","port":81}']);
      verify(config, times(2)).port;
      verify(config).port = 2;
    });
    expect(Object.getOwnPropertyDescriptor(config, 'port')).to.eql({
      value: 2,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  });

  scoped('refuses to verify a method that was overwritten, unless by binding it', () => {
    const repo = spy(new Repo());
    repo.find = () => 'other';
    repo.save = repo.save.bind(repo);
    repo.find();
    repo.save();
    expectMisuse(() => verify(repo, never()).find(), 'was overwritten');
    verify(repo).save();
  });

  scoped('takes props until it is restored', () => {
    const counter = spy(new Counter(), { props: { step: 5, count: 0 } });
    expect([counter.bump(), counter.count]).to.eql([5, 0]);
    restore(counter);
    expect([counter.step, counter.count]).to.eql([1, 5]);
  });

  scoped('changes nothing when a prop cannot be set', () => {
    const repo = Object.defineProperty(new Repo(), 'id', { value: 1 });
    expectMisuse(() => spy<any>(repo, { props: { id: 2 } }), 'cannot be replaced');
    expect(Reflect.ownKeys(repo)).to.eql(['id']);
  });

  scoped('refuses what is no object, and a module namespace', () => {
    expectMisuse(() => spy(null), 'an object or a function');
    expectMisuse(() => spy({ [Symbol.toStringTag]: 'Module' }), 'spyStatic');
  });
});

describe('spy of a frozen or sealed object', () => {
  scoped('is a wrapper that sees self-calls and reaches private state', () => {
    const original = Object.freeze(new Counter());
    const counter = spy(original);
    expect(counter === original).to.equal(false);
    expect([counter instanceof Counter, counter.addTwice(1), counter.count, original.count]).to.eql([true, 2, 2, 2]);
    expect([Object.keys(counter), JSON.stringify(counter)]).to.eql([Object.keys(original), JSON.stringify(original)]);
    verify(counter, times(2)).add(1);
    when(() => counter.add(5)).thenReturn(-1);
    when(() => counter.step).thenReturn(9);
    expect([counter.add(5), counter.step]).to.eql([-1, 9]);
    expect(mockingDetails(counter).original).to.equal(original);
  });

  scoped('shares the fields of a sealed object', () => {
    const original = Object.seal({
      n: 0,
      inc() {
        return ++this.n;
      },
    });
    const wrapper = spy(original);
    wrapper.inc();
    original.n += 10;
    expect([wrapper.n, original.n, Object.keys(wrapper)]).to.eql([11, 11, ['n', 'inc']]);
  });

  scoped('works for a frozen array and a frozen map', () => {
    const [list, map] = [spy(Object.freeze([1, 2])), spy(Object.freeze(new Map([[1, 2]])))];
    expect([Array.isArray(list), list.length, list.includes(2), map.get(1), map.size]).to.eql([true, 2, true, 2, 1]);
  });
});

describe('spy(fn)', () => {
  scoped('keeps the name, length and properties, and calls through', async () => {
    function add(a, b) {
      return a + b + this.base;
    }
    const spied = spy(Object.assign(add, { version: 2, [promisify.custom]: async () => 'custom' }), {
      props: { extra: 1 } as any,
    });
    expect([spied.name, spied.length, spied.version, spied.extra, spied.call({ base: 10 }, 1, 2)]).to.eql([
      'add',
      2,
      2,
      1,
      13,
    ]);
    expect(await promisify(spied)()).to.equal('custom');
    verify(spied)(1, 2);
    expectFailure(() => verify(spied)(2, 1), 'add(2, 1)');
  });

  scoped('records and stubs the calls of its own promisified form', async () => {
    const run = spy(
      Object.assign((_command, _done) => {}, { [promisify.custom]: async (command) => `real ${command}` }),
    );
    when(run('rm', any())).thenCallback(null, 'stubbed').thenCallback(new Error('refused'));
    const promisified: any = promisify(run);
    expect([await promisified('ls'), await promisified('rm'), await promisified('rm').catch(String)]).to.eql([
      'real ls',
      'stubbed',
      'Error: refused',
    ]);
    verify(run)('ls', any());
  });

  scoped('can be constructed and extended', () => {
    const Spied = spy(Counter);
    class Sub extends Spied {}
    expect([new Spied(3).count, new Spied() instanceof Counter, new Sub() instanceof Sub]).to.eql([3, true, true]);
    new (verify(Spied))(3);
  });
});
