import fs from 'node:fs';
import { expect } from 'chai';
import * as dc from '../../src';
import { intercept, isMethod } from '../../src/entries/intercept';
import { load, withAgent } from '../agent/support/load';
import { expectFailure, expectMisuse, scoped } from '../support/checks';
import { IRREPLACEABLE, madeUp, REPLACEABLE } from './unusual-targets';

const { answers, mock, mockStatic, never, scope, spy, spyStatic, times, verify, verifyNoInteractions, when } = dc;
const stateOf = (target) => [new Set(Reflect.ownKeys(target)), target.first(), target.run()];

describe('a target of an unusual kind', () => {
  for (const replace of [spy, spyStatic, mockStatic] as any[]) {
    for (const [kind, make] of Object.entries(REPLACEABLE)) {
      it(`${replace.name} doubles ${kind}, in one test after another, and leaves it whole`, () => {
        const target = make();
        const before = stateOf(target);
        for (const answer of ['one', 'two']) {
          scope(() => {
            replace(target);
            when(() => target.run()).thenReturn(answer);
            expect([target.run(), target.first()]).to.eql([answer, replace === mockStatic ? undefined : 'first']);
            verify(target).run();
            expectFailure(() => verify(target, never()).first());
          });
          expect(stateOf(target)).to.eql(before);
        }
      });
    }

    for (const [kind, make] of Object.entries(IRREPLACEABLE)) {
      scoped(`${replace.name} refuses ${kind}, leaves it whole, and names a remedy that works`, () => {
        const target: any = make();
        const before = stateOf(target);
        expectMisuse(() => replace(target), 'answers.delegatesTo(object)');
        expect([stateOf(target), dc.mockingDetails(target).isMock]).to.eql([before, false]);
        const double = mock<any>({ answer: answers.delegatesTo(target) });
        expect(double.run()).to.equal('real');
        verify(double).run();
      });
    }
  }

  scoped('gives no raw error for a revoked proxy', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const uses = [spy, mockStatic, (target) => intercept(target, isMethod(), () => {})];
    for (const use of [...uses, (target) => dc.mockConstruction(target, 'Pool')]) {
      expect(expectMisuse(() => use(proxy), 'revoked').cause).to.be.instanceOf(TypeError);
    }
  });

  it('can be intercepted when it is a proxy that makes its members up', () => {
    const target = madeUp({ run: () => 'real' });
    scope(() => {
      intercept(target, isMethod(), (call) => `seen ${call.proceed()}`);
      expect(target.run()).to.equal('seen real');
    });
    expect(target.run()).to.equal('real');
  });

  scoped('mocks one frozen instance through its class, and no other', () => {
    class Client {
      run() {
        return 'real';
      }
    }
    const [mocked, other] = [Object.freeze(new Client()), new Client()];
    mockStatic(mocked);
    expect([mocked.run(), other.run()]).to.eql([undefined, 'real']);
    verify(mocked).run();
  });
});

describe('a getter that cannot be replaced', () => {
  let reads = 0;
  const ping = () => ++reads && 'up';
  const withGetter = (get, object = {}): any =>
    Object.defineProperty({ ...object, run: () => 'real' }, 'status', { get, enumerable: true });

  scoped('makes mockStatic refuse if it does work, until props names it', () => {
    const target = withGetter(() => ping());
    const before = reads;
    expectMisuse(() => mockStatic(target), /status cannot be replaced[\s\S]*props/);
    expect([target.run(), reads]).to.eql(['real', before]);
    expectMisuse(() => mockStatic(target, { props: { status: 'down' } }), 'status cannot be replaced');
    mockStatic(target, { props: { status: target.status } });
    expect(target.run()).to.equal(undefined);
  });

  scoped('counts as a field if it only hands out a value', () => {
    const target = withGetter(() => 'up');
    mockStatic(target);
    expect([target.status, target.run()]).to.eql(['up', undefined]);
    expectMisuse(() => verify(target, never()).status, 'not recorded');
  });

  scoped('makes mockStatic refuse without the agent if it hands out a function', () => {
    expectMisuse(() => mockStatic(withGetter(() => ping)), 'status cannot be replaced');
  });

  for (const [name, replace, object] of [
    ['a spy', spy, {}],
    ['a mock of a platform object', mockStatic, { [Symbol.toStringTag]: 'Document' }],
  ] as any) {
    scoped(`stays real in ${name}, which then cannot vouch that nothing else was used`, () => {
      const target = withGetter(() => ping(), object);
      replace(target);
      target.run();
      verify(target).run();
      expectMisuse(() => dc.verifyNoMoreInteractions(target), /status are not recorded[\s\S]*props/);
    });
  }
});

describe('a function that is reached in more than one way', () => {
  withAgent(__filename);
  const mailer = () =>
    load(`
      function send(text) { return 'sent ' + text; }
      const exportsOf = (names) => Object.defineProperty(names, '__esModule', { value: true });
      const mail = exportsOf({ send });
      const copy = exportsOf({ post: send });
      const live = exportsOf({ get post() { return mail.send; } });
      const fixed = Object.defineProperties({}, { __esModule: { get: () => true }, post: { get: () => send, enumerable: true } });
      module.exports = { mail, barrels: { copy, live, fixed }, direct: (text) => send(text), through: (barrel, text) => (0, barrel.post)(text) };
    `);

  for (const kind of ['copy', 'live', 'fixed']) {
    for (const leaving of [0, 1]) {
      scoped(`is one double for a module and its ${kind} barrel, and stays one when handle ${leaving} goes`, () => {
        const { mail, barrels, direct, through } = mailer();
        const barrel = barrels[kind];
        const handles = [mockStatic(mail), mockStatic(barrel)];
        when(mail.send('a')).thenReturn('mocked');
        expect([direct('a'), through(barrel, 'a'), mail.send('a')]).to.eql(['mocked', 'mocked', 'mocked']);
        verify(mail, times(3)).send('a');
        verify(barrel, times(3)).post('a');
        expectFailure(() => verifyNoInteractions(barrel));
        handles[leaving].restore();
        when(direct('b')).thenReturn('still');
        expect([direct('b'), through(barrel, 'c')]).to.eql(['still', undefined]);
        handles[1 - leaving].restore();
        expect(direct('b')).to.equal('sent b');
      });
    }
  }

  scoped('cannot be both mocked and spied on', () => {
    const { mail, barrels } = mailer();
    spyStatic(mail);
    expectMisuse(() => mockStatic(barrels.copy), 'already mocked');
  });

  scoped('is mocked once when it is its own default export, with its methods', () => {
    const { request, run } = load(`
      function request() { return 'real'; }
      Object.assign(request, { default: request, get: () => 'real', defaults: { timeout: 1 } });
      const use = (client) => [client('a'), client.default('a'), client.default.get('b'), client.defaults.timeout];
      module.exports = { request, run: () => use(request) };
    `);
    mockStatic(request);
    when(request.default('a')).thenReturn('mocked');
    expect(run()).to.eql(['mocked', 'mocked', undefined, 1]);
    verify(request, times(2))('a');
    verify(request).get('b');
  });

  scoped('is mocked apart as the method of two objects', () => {
    const { one, two, names } = load(`
      function name() { return this.id; }
      const one = { id: 1, name }, two = { id: 2, name };
      module.exports = { one, two, names: () => [one.name(), two.name()] };
    `);
    mockStatic(one, { answer: () => 'one' });
    mockStatic(two, { answer: () => 'two' });
    expect(names()).to.eql(['one', 'two']);
  });

  scoped('is mocked as a factory, and stays a class, when it is an ES5 constructor that is both', () => {
    const { Client, called, constructed } = load(`
      function Client() { if (!(this instanceof Client)) return new Client(); }
      Client.prototype.charge = () => 'real';
      module.exports = { Client, called: () => Client('key'), constructed: () => new Client() };
    `);
    mockStatic(Client);
    expect([called(), constructed().charge()]).to.eql([undefined, 'real']);
    verify(Client)('key');
    expectFailure(() => verifyNoInteractions(Client));
  });
});

describe("a Node built-in's promises", () => {
  const MISSING = `${__dirname}/no such file`;

  scoped('are mocked with it, since they would wait for ever on its mocked callbacks', async () => {
    const handle = mockStatic(fs);
    const removed = fs.promises.rm(MISSING);
    handle.restore();
    expect(await removed).to.equal(undefined);
    verify(fs).promises.rm(MISSING);
    expectFailure(() => verifyNoInteractions(fs), 'fs.promises.rm(');
    expect(dc.mockingDetails(fs.promises).isMock).to.equal(false);
  });

  for (const order of ['before', 'after']) {
    scoped(`can be asked for by name ${order} the module is`, async () => {
      if (order === 'after') spyStatic(fs);
      mockStatic(fs.promises);
      if (order === 'before') spyStatic(fs);
      expect(await fs.promises.readFile(MISSING)).to.equal(undefined);
      verify(fs).promises.readFile(MISSING);
    });
  }
});
