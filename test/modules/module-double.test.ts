import { inherits, inspect } from 'node:util';
import { expect } from 'chai';
import {
  anyString,
  MisuseError,
  mockConstruction,
  mockFn,
  never,
  reset,
  scope,
  spyConstruction,
  times,
  VerificationError,
  verify,
  verifyInOrder,
  verifyNew,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
} from '../../src';
import { GivenExports } from '../../src/modules/doubles/given-exports';
import { createModuleDouble } from '../../src/modules/doubles/module-double';

const mocked = (names: string[] = []): any => createModuleDouble('pg', { names: () => names, noteRead() {} });
const test = (title: string, work: () => unknown) => it(title, () => scope(work));

describe('the mock of a module', () => {
  test('can be called at any depth, and so can what a call gives', () => {
    const pg = mocked();
    when(pg('app')('line')).thenReturn('logged');
    when(pg.types.parser(1).parse('7')).thenReturn(7);

    expect([pg('app')('line'), pg.types.parser(1).parse('7')]).to.eql(['logged', 7]);
    verify(pg('app'))('line');
    expect(() => verify(pg('other'))('line')).to.throw(VerificationError, 'pg("other")("line")');
  });

  test('is its own default export, and no promise', async () => {
    const pg = mocked();
    pg.default('key');

    expect(pg.default).to.equal(pg);
    expect(await pg).to.equal(pg);
    expect(pg.__esModule).to.equal(true);
    verify(pg)('key');
    expect(() => verify(pg, never()).default('key')).to.throw(VerificationError);
  });

  test('lists the names that the module exports', () => {
    const pg = mocked(['Pool', 'types']);

    expect({ ...pg }).to.eql({ Pool: pg.Pool, types: pg.types });
    expect(['Pool' in pg, 'other' in pg]).to.eql([true, false]);
  });

  test('shows its specifier', () => {
    const pg = mocked();

    expect([inspect(pg), inspect(pg.Pool), inspect(new pg.Pool()), `${pg.a.b}`]).to.eql([
      'pg',
      'pg.Pool',
      'pg.Pool#1',
      'pg.a.b',
    ]);
  });

  test('records each instance apart, from before mockConstruction too', () => {
    const { Pool } = mocked();
    const first = new Pool({ max: 1 });
    const pools = mockConstruction<any>(Pool);
    const second = new Pool({ max: 2 });
    when(() => pools.anyInstance.query(anyString())).thenReturn('rows');

    expect(second.query('a')).to.equal('rows');
    expect(pools.instances).to.have.ordered.members([first, second]);
    expect(first).to.be.instanceOf(Pool);
    verifyNew(Pool)({ max: 1 });
    verify(first, never()).query('a');
    expect(() => verify(first).query('a')).to.throw(VerificationError, 'pg.Pool#1.query("a")');
    expect(() => verifyNew(Pool)({ max: 3 })).to.throw(VerificationError, 'new pg.Pool(');
  });

  test('constructs what a call gave, and the module itself', () => {
    const pg = mocked();
    const User = pg.model('User');
    new User({ name: 'Ann' }).save();
    new pg('key');

    verify(mockConstruction<any>(pg.model('User')).instances[0]).save();
    verifyNew(pg)('key');
  });

  test('lets a new be stubbed, and stand in a block', () => {
    const { Pool, Client } = mocked();
    when(() => new Client()).thenThrow(new Error('refused'));
    new Pool().end();

    expect(() => new Client()).to.throw('refused');
    verifyInOrder(() => new Pool().end());
  });

  test('counts a new, and the calls of its instance, among the interactions of the module', () => {
    const pg = mocked();
    verifyNoInteractions(pg);
    const pool = new pg.Pool();
    pool.end();
    verifyNew(pg.Pool)();

    expect(() => verifyNoMoreInteractions(pg)).to.throw(VerificationError, 'pg.Pool#1.end()');
  });

  test('forgets the stubs of its instances when it is reset', () => {
    const pg = mocked();
    const pool = new pg.Pool();
    when(pool.size()).thenReturn(1);
    reset(pg);

    expect(pool.size()).not.to.equal(1);
  });

  test('is extended by a class, whose own members stay real', () => {
    const { Pool } = mocked();
    class Counting extends Pool {
      static made = 0;
      #count = 1;
      size() {
        return super.size() + this.#count;
      }
    }
    const pool: any = new Counting();
    when(mockConstruction<any>(Pool).anyInstance.size()).thenReturn(2);
    pool.end();

    expect(pool.size()).to.equal(3);
    expect([Counting.made, typeof Pool.made]).to.eql([0, 'function']);
    verify(pool).end();
    verify(pool).size();
  });

  test('is extended in the way of ES5', () => {
    const { Pool } = mocked();
    function Old(this: any) {
      Pool.call(this, 'option');
    }
    inherits(Old, Pool);
    Old.prototype.close = function () {
      Pool.prototype.end.call(this, 'now');
    };
    const old = new (Old as any)();
    old.close();
    old.end('now');

    verifyNew(Pool)('option');
    verify(old, times(2)).end('now');
  });

  test('takes onConstruct and props for as long as their scope lasts', () => {
    const { Pool } = mocked();
    const seen: unknown[] = [];
    scope(() => {
      mockConstruction<any>(Pool, { props: { max: 5 }, onConstruct: (_, { args }) => seen.push(args) });
      expect(new Pool('a').max).to.equal(5);
    });

    expect(new Pool('b').max).not.to.equal(5);
    expect(seen).to.eql([['a']]);
  });

  test('refuses what would need the real class', () => {
    const { Pool } = mocked();

    expect(() => spyConstruction(Pool)).to.throw(MisuseError, 'part of a mocked module');
    expect(() => mockConstruction(Pool, { strictness: 'strict' })).to.throw(MisuseError, 'the option "strictness"');
  });
});

describe('the values that are given for exports', () => {
  test('are handed out as they are, and can be verified if they are doubles', () => {
    const exports = new GivenExports('./config', []);
    const [hosts, log] = [{}, mockFn()];
    exports.give({ hosts, log, default: 1, port: undefined });
    const config: any = exports.value;
    config.log('up');

    expect([config.hosts === hosts, config.default, config.port]).to.eql([true, 1, undefined]);
    verify(config).log('up');
  });

  test('reach a module that took an object before the test file had made it', () => {
    const exports = new GivenExports('./config', []);
    exports.expect('client');
    const { client } = exports.value as any;
    let bound: unknown;
    exports.bind((read) => {
      bound = read('client');
    });
    expect(() => client.id).to.throw(MisuseError, 'The export "client" of \'./config\' was used while');

    const given = { id: 7 };
    exports.give({ client: given });

    expect([client.id, { ...client }, bound === given]).to.eql([7, given, true]);
  });

  test('are refused where a module has taken something else', () => {
    const exports = new GivenExports('./config', []);
    exports.expect('port');
    const { port, other } = exports.value as any;

    expect(() => exports.give({ port: 80 })).to.throw(MisuseError, '"port" of \'./config\' comes too late');
    expect(() => exports.give({ other: {} })).to.throw(MisuseError, '"other" of \'./config\' comes too late');
    expect([(exports.value as any).port === port, (exports.value as any).other === other]).to.eql([true, true]);
  });
});
