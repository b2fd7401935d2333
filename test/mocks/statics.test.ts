import { promisify } from 'node:util';
import { expect } from 'chai';
import {
  any,
  mockFn,
  mockingDetails,
  mockStatic,
  never,
  restore,
  restoreAll,
  scope,
  spy,
  spyStatic,
  times,
  verify,
  verifyAll,
  verifyCalled,
  verifyNoInteractions,
  when,
  whenCalled,
} from '../../src';
import { state } from '../../src/replace/runtime/state';
import { load, withAgent } from '../agent/support/load';
import { expectFailure, expectMisuse, scoped } from '../support/checks';

function clockClass() {
  class Base {
    static inherited() {
      return 'inherited';
    }
  }
  class Clock extends Base {
    static zone = 'UTC';
    static #ticks = 0;
    static now() {
      return ++Clock.#ticks;
    }
    static later() {
      return this.now() + 100;
    }
    static get offset(): any {
      return 60;
    }
    tick() {
      return 'instance';
    }
  }
  return { Base, Clock };
}

describe('mockStatic in place', () => {
  scoped("mocks a class's statics, inherited ones too, and leaves its parent and instances alone", () => {
    const { Base, Clock } = clockClass();
    mockStatic(Clock);
    when(Clock.now()).thenReturn(5);
    expect([Clock.now(), Clock.later(), Clock.inherited(), Clock.offset]).to.eql([5, undefined, undefined, undefined]);
    expect([Clock.zone, Base.inherited(), new Clock().tick()]).to.eql(['UTC', 'inherited', 'instance']);
    verify(Clock).now();
    verify(Clock).offset;
    expectFailure(() => verify(Clock, never()).later(), 'Clock.later()');
    expectMisuse(() => (verify(Clock) as any).typo(), 'not recorded');
  });

  scoped('spyStatic calls through, and sees self-calls', () => {
    const { Clock } = clockClass();
    spyStatic(Clock, { props: { zone: 'CET' } });
    expect([Clock.later(), Clock.zone]).to.eql([101, 'CET']);
    when(() => Clock.now()).thenReturn(5);
    when(() => Clock.zone).thenReturn('PST');
    expect([Clock.later(), Clock.zone]).to.eql([105, 'PST']);
    verify(Clock, times(2)).now();
  });

  scoped("mocks an object's methods", () => {
    const handle = mockStatic(Math);
    when(Math.random()).thenReturn(0.5);
    const results = [Math.random(), Math.max(1, 2), Math.PI];
    handle.restore();
    expect(results).to.eql([0.5, undefined, Math.PI]);
    verify(Math).random();
    verify(handle as any).max(1, 2);
    expect(mockingDetails(Math).name).to.equal('Math');
  });

  scoped('takes a class with only statics that was compiled to ES5', () => {
    function Utils() {}
    Utils.now = () => 1;
    mockStatic(Utils);
    expect(Utils.now()).to.equal(undefined);
  });

  scoped('mocks an export that a lazy getter loads, and runs no other getter', () => {
    const exported = new Function(
      'require',
      `return { get lazy() { return require('x'); }, get broken() { return require('x')(); }, get state() { throw new Error('ran'); } }`,
    )(() => () => expect.fail('real'));
    const before = Object.getOwnPropertyDescriptors(exported);
    const handle = mockStatic(exported);
    expect([exported.lazy(), exported.state]).to.eql([undefined, undefined]);
    handle.restore();
    expect(Object.getOwnPropertyDescriptors(exported)).to.eql(before);
  });

  scoped('leaves no real function on a mocked one', async () => {
    const read = Object.assign(() => {}, { native: () => 'real', flag: 1, [promisify.custom]: async () => 'real' });
    const files = { read };
    mockStatic(files);
    whenCalled(files.read).thenCallback(null, 'mocked');
    expect([files.read.native, files.read.flag, await promisify(files.read)()]).to.eql([undefined, 1, 'mocked']);
  });

  scoped('runs no real code for a getter of an argument that is compared, copied or shown', () => {
    const disk = { read: (): string => expect.fail('real') };
    mockStatic(disk);
    when(disk.read()).thenReturn('stubbed');
    const fn = mockFn({ snapshotArguments: true });
    const lazy = {
      get text() {
        return disk.read();
      },
    };
    fn(lazy);
    verify(fn)({ text: 'stubbed' });
    expectFailure(() => verify(mockFn())(lazy), '"text": "stubbed"');
    verifyNoInteractions(disk);
  });

  for (const [way, undo] of Object.entries({
    'its handle': (handle) => handle.restore(),
    dispose: (handle) => handle[Symbol.dispose](),
    'restore(handle)': (handle) => restore(handle),
    'restore(target)': (_handle, target) => restore(target),
    restoreAll: () => restoreAll(),
  })) {
    scoped(`is undone exactly by ${way}, and twice does no harm`, () => {
      const { Clock } = clockClass();
      const before = Object.getOwnPropertyDescriptors(Clock);
      const handle = mockStatic(Clock);
      const { now } = Clock;
      undo(handle, Clock);
      undo(handle, Clock);
      expect(Object.getOwnPropertyDescriptors(Clock)).to.eql(before);
      expect(now()).to.equal(1);
      verifyNoInteractions(Clock);
    });
  }

  it('is undone by restoreAll outside any scope', () => {
    const targets = Array.from({ length: 600 }, () => spy({ run: () => 1 }));
    restoreAll();
    expect(targets.some((target) => mockingDetails(target).isMock)).to.equal(false);
  });

  scoped('refuses a second mock, and shows where the first was made', () => {
    const { Clock } = clockClass();
    mockStatic(Clock);
    expectMisuse(() => spyStatic(Clock), /Clock is already mocked, since .*statics\.test\.ts:\d+/);
    expect(Clock.now()).to.equal(undefined);
  });

  it('does not let a later scope verify the mock of an earlier one', () => {
    const { Clock } = clockClass();
    scope(() => void mockStatic(Clock));
    scope(() => expectMisuse(() => verify(Clock, never()).now(), 'needs a double'));
  });

  scoped('refuses what it cannot mock, and changes nothing', () => {
    const half = Object.defineProperty({ first() {} }, 'second', { value() {} });
    const before = Object.getOwnPropertyDescriptors(half);
    expectMisuse(() => mockStatic(half), 'half.second cannot be replaced');
    expect(Object.getOwnPropertyDescriptors(half)).to.eql(before);
    expectMisuse(() => mockStatic(class Empty {}), 'no static method');
    expectMisuse(() => mockStatic(undefined), 'a class, an object or a function');
    expectMisuse(() => restore({}), 'needs a double');
    expectMisuse(() => restore(), 'needs a double');
  });
});

describe('mockStatic by reference', () => {
  withAgent(__filename);
  const mailer = () =>
    load(`
      function send(text) { return 'sent ' + text; }
      send.later = () => 'later';
      exports.holder = { send };
      exports.notify = (text) => send(text);
      exports.notifyAll = (texts) => texts.map(send);
    `);
  const namespaceOf = (exported) => Object.freeze({ __proto__: null, ...exported, [Symbol.toStringTag]: 'Module' });

  scoped('replaces a function wherever instrumented code names it', () => {
    const { holder, notify, notifyAll } = mailer();
    const { send } = holder;
    const handle = mockStatic(send);
    whenCalled(send).thenReturn('mocked');
    expect([notify('a'), notifyAll(['b']), send.later()]).to.eql(['mocked', ['mocked'], undefined]);
    verify(send)('a');
    verify(send).later();
    expectMisuse(() => mockStatic(send), 'already mocked');
    expectMisuse(() => mockStatic(holder), 'already mocked');
    handle.restore();
    expect([notify('a'), send.later(), holder.send]).to.eql(['sent a', 'later', send]);
    verifyCalled(send, times(2));
  });

  scoped('reaches a reference that was taken from an object before', () => {
    const { holder, notify } = mailer();
    spyStatic(holder);
    expect(notify('a')).to.equal('sent a');
    verify(holder).send('a');
  });

  scoped('leaves the parent and the siblings of a subclass alone', () => {
    const { User, find } = load(`
      class Model { static find() { return 'real'; } }
      class User extends Model {}
      class Order extends Model {}
      module.exports = { User, find: () => [Model.find(), Order.find(), User.find()] };
    `);
    mockStatic(User);
    expect(find()).to.eql(['real', 'real', undefined]);
  });

  scoped('is not misled by a capital, or by "this" in a comment or a string', () => {
    const legacy = load(`
      function Fetch() { return 'real'; }
      Fetch.defaults = () => {};
      function Point() { this.x = 1; }
      Point.of = () => {};
      function post() { /* this */ return 'this is real'; }
      const copy = { post };
      module.exports = { Fetch, Point, api: { post }, run: () => [Fetch(), copy.post(), Reflect.construct(Point, []).x] };
    `);
    for (const target of [legacy.Fetch, legacy.Point, legacy.api]) mockStatic(target);
    expect(legacy.run()).to.eql([undefined, undefined, 1]);
  });

  scoped('can be verified in a block after it is restored', () => {
    const { holder, notify } = mailer();
    const handle = mockStatic(holder.send);
    notify('a');
    handle.restore();
    verifyAll(() => notify('a'));
    expectFailure(() => verifyAll(() => notify('b')));
    expect(notify('c')).to.equal('sent c');
  });

  scoped('takes an object with a function that cannot be changed in place, but no frozen one', () => {
    const legacy = load(`
      const api = Object.defineProperty({ open() {} }, 'fixed', { value: () => 'real' });
      module.exports = { api, run: () => api.fixed() };
    `);
    mockStatic(legacy.api);
    expect(legacy.run()).to.equal(undefined);
    expectMisuse(() => mockStatic(Object.freeze({ run() {} })), 'cannot be replaced');
  });

  scoped('leaves another object with the same method alone', () => {
    const shared = load(`
      function name() { return this?.id ?? 'none'; }
      const one = { id: 1, name }, two = { id: 2, name };
      module.exports = { one, names: () => [one.name(), two.name(), name()] };
    `);
    mockStatic(shared.one, { answer: () => 'mocked' });
    expect(shared.names()).to.eql(['mocked', 2, 'mocked']);
  });

  scoped('mocks the functions of a module namespace, and leaves its classes', () => {
    const { holder, notify } = mailer();
    const namespace = namespaceOf({ send: holder.send, default: holder.send, Error, version: 1 });
    mockStatic(namespace);
    const call = load(`const mail = require('mail'); module.exports = (text) => mail.send(text);`, { mail: namespace });
    when(call(any())).thenReturn('mocked');
    expect(notify('a')).to.equal('mocked');
    verify(namespace).send('a');
    verify(namespace).default('a');
    expectMisuse(() => verify(namespace).Error(), 'not recorded');
  });

  scoped('never silently does nothing without the agent', () => {
    state.installed = false;
    const { holder } = mailer();
    const copy = { ...holder, default: holder };
    for (const target of [holder.send, namespaceOf(holder), copy]) {
      expectMisuse(() => mockStatic(target), 'mocha --require doublecast/mocha');
    }
    expect([holder.send.later(), copy.send('a')]).to.eql(['later', 'sent a']);
  });
});
