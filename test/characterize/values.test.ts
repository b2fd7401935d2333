import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { mock, scope } from '../../src';
import { FolderMarkers } from '../../src/characterize/values/text';
import { rejectionOf } from '../support/checks';
import { departs, refused, studio } from './support';

const giving = (make) => () => ({ source: { get: make } });
const taking = () => ({ sink: { put() {} } });

describe('values in a recording', () => {
  const { record, replay, twice, gives, text, files } = studio();
  const replayed = async (make, options?) => (await twice(giving(make), ({ source }) => source.get(), options))[1];

  const whole = {
    primitives: () => [undefined, null, NaN, -0, 0, Infinity, -Infinity, 1e21, 10n ** 30n, -1n, '', true],
    symbols: () => [Symbol.iterator, Symbol.for('a)b'), Symbol.dispose, { [Symbol.for('key')]: 1 }],
    'awkward strings': () => [
      '\ud800',
      '\u2028\ufeff\r\n',
      '${project}',
      '$${$}{',
      `${'line\n'.repeat(30)}\r\n\${home}`,
    ],
    'keys like those of the format': () => ({ $gt: 1, $id: 2, $$: 3, '$.a': 4, '$:': 5, $Symbol: 6, '': 7, $: 8 }),
    dates: () => [new Date(0), new Date(8.64e15), new Date(-1)],
    'regular expressions': () => [/a\/b\n/giu, Object.assign(/a/y, { lastIndex: 2 })],
    'maps and sets': () =>
      new Map<any, any>([
        [{ a: 1 }, new Set([1, [2]])],
        [NaN, new Map()],
      ]),
    buffers: () => [
      Buffer.from('héllo\n'),
      Buffer.from([0, 255]),
      Buffer.alloc(0),
      Buffer.from('\ufeffa'),
      Buffer.alloc(200, 1),
    ],
    'typed arrays': () => [
      new Float64Array([NaN, -0]),
      new BigInt64Array([-1n]),
      new Uint16Array([1, 2, 3]).subarray(1),
    ],
    'raw bytes': () => [new Uint8Array([65]).buffer, new DataView(new Uint8Array([1, 2]).buffer)],
    'sparse arrays, and arrays with properties': () => [
      Object.assign(new Array(3), { 1: 'a' }),
      'abc'.match(/(?<x>b)/),
    ],
    'objects without a prototype': () => Object.assign(Object.create(null), { a: 1 }),
    URLs: () => [new URL('https://example.test/a?b=1'), new URLSearchParams('a=1&a=2')],
    'boxed primitives': () => [Object(1), Object('ab'), Object(false), Object(1n)],
    errors: () => [
      Object.assign(new RangeError('far', { cause: new TypeError('near') }), { code: 'E_FAR' }),
      new AggregateError([new Error('one')], 'many'),
      new Error(),
    ],
  };
  for (const [kind, make] of Object.entries(whole)) {
    it(`gives back ${kind} whole`, async () => {
      expect(isDeepStrictEqual(await replayed(make), make()), text()).to.equal(true);
    });
  }

  it('gives back whatever fast-check makes', async () => {
    const constraints = { withBigInt: true, withBoxedValues: true, withMap: true, withSet: true, withTypedArray: true };
    const more = { withNullPrototype: true, withSparseArray: true, stringUnit: 'binary' as const };
    const samples = () => fc.sample(fc.anything({ ...constraints, ...more }), { seed: 1, numRuns: 500 });
    const values = await replayed(samples);
    expect(samples().filter((sample, index) => !isDeepStrictEqual(sample, values[index]))).to.eql([]);
  });

  it('gives back an invalid date, and a DOMException', async () => {
    const [date, error] = await replayed(() => [new Date(NaN), new DOMException('stop', 'AbortError')]);
    expect(date.getTime()).to.be.NaN;
    expect(error).to.be.instanceOf(DOMException).and.include({ name: 'AbortError', message: 'stop', code: 20 });
  });

  it('keeps cycles and shared references', async () => {
    const value = await replayed(() => {
      const shared = { list: [] as any[], map: new Map() };
      shared.list.push(shared.list, shared);
      shared.map.set(shared, shared.map);
      return [shared, shared];
    });
    expect(value[0]).to.equal(value[1]).and.equal(value[0].list[1]);
    expect(value[0].list[0]).to.equal(value[0].list);
    expect(value[0].map.get(value[0])).to.equal(value[0].map);
  });

  it('keeps an object itself from one step to another', () => {
    const world = () => ({ cache: new (class Cache extends Map {})() });
    return gives([true, 2], world, ({ cache }) => {
      const cart = { items: 1 };
      cache.set('cart', cart);
      cart.items = 2;
      return [cache.get('cart') === cart, cache.get('cart').items];
    });
  });

  it('keeps __proto__ as a property', async () => {
    const value = await replayed(() =>
      JSON.parse('{"__proto__": {"polluted": true}, "constructor": {"prototype": 1}}'),
    );
    expect(Object.keys(value)).to.eql(['__proto__', 'constructor']);
    expect(Object.getPrototypeOf(value)).to.equal(Object.prototype);
    expect(({} as any).polluted).to.equal(undefined);
  });

  it('gives values from another realm as those of this one', async () => {
    const foreign = () => runInNewContext('({ list: [new Date(0), new Map([[1, 2]]), new TypeError("far")] })');
    const [recorded, again] = await twice(giving(foreign), ({ source }) => source.get());
    expect(recorded.list[2]).to.be.instanceOf(TypeError);
    expect(isDeepStrictEqual(again, { list: [new Date(0), new Map([[1, 2]]), new TypeError('far')] })).to.equal(true);
  });

  describe('classes', () => {
    class NotFound extends Error {
      code = 'E_NOT_FOUND';
      isFatal() {
        return false;
      }
    }
    class Gone extends NotFound {}
    class Other extends Error {}
    class Point {
      x = 1;
    }
    const throwing = (make) =>
      giving(() => {
        throw make();
      });
    const catching =
      (inspect) =>
      ({ source }) => {
        try {
          source.get();
        } catch (error) {
          return inspect(error);
        }
      };

    it('lets instanceof find the class of an error, unaided', async () => {
      const inspect = (error) => [Other, NotFound, Gone, Error].map((type) => error instanceof type);
      await gives(
        [false, true, true, true],
        throwing(() => new Gone('gone')),
        catching(inspect),
      );
      expect(Object.hasOwn(Error, Symbol.hasInstance)).to.equal(false);
    });

    it('lets the test find it in the outcome', async () => {
      const work = ({ source }) => source.get();
      await rejectionOf(
        record(
          throwing(() => new NotFound('no', { cause: 1 })),
          work,
        ),
      );
      await scope(async () => {
        const error = await rejectionOf(replay(work));
        expect(error).to.be.instanceOf(NotFound).and.include({ code: 'E_NOT_FOUND', cause: 1, constructor: NotFound });
      });
      expect(Object.hasOwn(Error, Symbol.hasInstance)).to.equal(false);
    });

    it('keeps what an error inherits', () => {
      class Teapot extends Error {}
      Object.assign(Teapot.prototype, { name: 'Teapot', status: 418 });
      return gives(
        ['Teapot: no', 418],
        throwing(() => new Teapot('no')),
        catching((error) => [String(error), error.status]),
      );
    });

    it("refuses a method of an error's class that it does not know, and takes the class as an option", async () => {
      const [world, work] = [throwing(() => new NotFound()), catching((error) => error.isFatal())];
      await refused(record(world, work), ['error of source.get()', 'uses NotFound.isFatal', '{ classes: [NotFound] }']);
      await gives(false, world, work, { classes: [NotFound] });
    });

    it('refuses instanceof that a replay would get wrong', async () => {
      const [world, work] = [
        giving(() => ({ at: [new Point()] })),
        ({ source }) => source.get().at[0] instanceof Point,
      ];
      await refused(record(world, work), ['result.at[0] of source.get()', 'instanceof Point']);
      expect(Object.hasOwn(Point, Symbol.hasInstance)).to.equal(false);
      await gives(true, world, work, { classes: [Point] });
    });

    it('knows a class that the code has passed', () =>
      gives(
        true,
        giving((Type) => new Type()),
        ({ source }) => source.get(Point) instanceof Point,
      ));

    it('imitates a class that the code does not ask about', async () => {
      const point = await replayed(() => new Point());
      expect([point.constructor.name, { ...point }]).to.eql(['Point', { x: 1 }]);
    });
  });

  const nested = (depth) => Array.from({ length: depth }).reduce((inner) => ({ inner }), {});
  const unfit: [string, () => unknown, string | RegExp][] = [
    ['a unique symbol', () => ({ rows: [{ tag: Symbol('x') }] }), 'result.rows[0].tag is a unique symbol'],
    ['a key that is one', () => ({ [Symbol('x')]: 1 }), 'result[x] has a unique symbol as its key'],
    ['a getter on an array', () => Object.defineProperty([], 'now', { get: Date.now }), 'result.now is a getter'],
    ['a function on a date', () => Object.assign(new Date(), { local() {} }), 'result.local is a function'],
    ['too deep a value', () => nested(100_000), /result\.inner.*… is nested deeper than 256 levels/],
    ['too long an array', () => new Array(2 ** 32 - 1), 'result takes the step past 1000000 values'],
  ];
  for (const [what, make, message] of unfit) {
    it(`refuses ${what}, with its path, even if the code would hide that`, async () => {
      await refused(
        record(giving(make), ({ source }) => void source.get()),
        ['Cannot record source.get()', message],
      );
      expect(files()).to.eql([]);
    });
  }

  it('takes a value at the limit of depth', async () => {
    expect(await replayed(() => nested(256))).to.eql(nested(256));
  });

  describe("the code's own", () => {
    class Money {
      #cents: number;
      constructor(cents) {
        this.#cents = cents;
      }
      get cents() {
        return this.#cents;
      }
    }
    const cyclic = (label) => {
      const value: any = { label };
      return Object.assign(value, { self: value });
    };
    const GT = Symbol('gt');
    const pairs: [string, unknown, unknown][] = [
      ['0 and -0', 0, -0],
      ['a number and its text', 1, '1'],
      ['null and undefined', [null], [undefined]],
      ['an undefined property and none', { a: undefined }, {}],
      ['an array and an object', [], {}],
      ['lengths', [1], [1, 2]],
      ['dates', new Date(0), new Date(1)],
      ['bytes', Buffer.from([0, 1]), Buffer.from([0, 2])],
      ['kinds of bytes', Buffer.from('a'), new Uint8Array([97])],
      ['entries', new Map([[1, 2]]), new Map([[1, 3]])],
      ['messages', new Error('a'), new Error('b')],
      ['classes', new (class A {})(), new (class B {})()],
      ['inherited defaults', Object.create({ a: 1 }), Object.create({ a: 2 })],
      ['private state', new Money(1), new Money(2)],
      ['headers', new Headers({ a: '1' }), new Headers({ a: '2' })],
      ['values under symbols', { [GT]: 1 }, { [GT]: 2 }],
      ['cycles', cyclic(1), cyclic(2)],
      ['mocks', mock({ name: 'one' }), mock({ name: 'other' })],
    ];
    for (const [what, one, other] of pairs) {
      it(`tells ${what} apart`, async () => {
        await twice(taking, ({ sink }) => sink.put(one));
        await departs(
          replay(({ sink }) => sink.put(other)),
          'step 1: an argument differs',
        );
      });
    }

    it('minds neither the order of keys, nor sharing, nor a trailing undefined', async () => {
      const shared = { n: 1 };
      await record(taking, ({ sink }) => sink.put({ a: shared, b: shared }, undefined) ?? 'done');
      expect(await replay(({ sink }) => sink.put({ b: { n: 1 }, a: { n: 1 } }) ?? 'done')).to.equal('done');
    });

    it('refuses an outcome that shows nothing of its state', () => {
      class Secret {
        #n = 1;
        next() {
          return this.#n++;
        }
      }
      return refused(
        record(taking, () => ({ secret: new Secret() })),
        'result.secret keeps all its state private',
      );
    });
  });

  describe('paths', () => {
    const project = resolve(__dirname, '../..');

    it("writes none of this machine's folders", async () => {
      const paths = [join(project, 'a.txt'), `open '${join(tmpdir(), 'b')}'`, `file://${homedir()}`];
      const world = () => ({ disk: { read: (path) => ({ [path]: Buffer.from(path) }) } });
      const results = await twice(world, ({ disk }) => paths.map((path) => String(disk.read(path)[path])));
      expect(results).to.eql([paths, paths]);
      for (const folder of [project, tmpdir(), homedir()]) expect(text()).to.not.include(folder);
    });

    it('reads on Windows what was written elsewhere, and the other way round', () => {
      const [unix, windows] = [
        new FolderMarkers({ project: ['/app'] }),
        new FolderMarkers({ project: ['C:\\app'] }, '\\'),
      ];
      expect(windows.read(unix.write("open '/app/a/b' in a/b"))).to.equal("open 'C:\\app\\a\\b' in a/b");
      expect(unix.read(windows.write('C:\\app\\a\\b'))).to.equal('/app/a/b');
      for (const other of ['/apple', 'http://host/app/a', '/app.js']) expect(unix.write(other)).to.equal(other);
    });
  });

  describe('redaction', () => {
    const api = (token) => () => ({ api: { login: () => ({ Token: token }), get: (...args) => args.length } });

    it('writes a secret nowhere, wherever it travels, and matches anything in its place', async () => {
      const redact = ['password', 'token'];
      const work =
        (password) =>
        ({ api }) => {
          const { Token } = api.login({ user: 'ann', password });
          return api.get(`/me?t=${encodeURIComponent(Token)}`, { [Token]: Buffer.from(`Bearer ${Token}`) });
        };
      await record(api('s3cr3t/"+'), work('hunter2'), { redact });
      expect(text()).to.not.match(/s3cr3t|hunter2/);
      await replay(work('another'), { redact }).then((result) => expect(result).to.equal(2));
    });

    it('still compares what is round it', async () => {
      const send =
        (prefix) =>
        ({ api }) =>
          api.get(`${prefix} ${api.login().Token} end`);
      await record(api('s3cr3t'), send('Bearer'), { redact: ['token'] });
      await departs(replay(send('Basic'), { redact: ['token'] }), 'step 2: an argument differs');
    });

    it('finds each of several secrets in one text, and inside a redacted object', async () => {
      const send =
        (keys, link) =>
        ({ sink }) =>
          sink.put({ keys }, `${keys.id}${link}${keys.more[0]}.`);
      await record(taking, send({ id: 'first-secret', more: ['second-secret'] }, ' and '), { redact: ['keys'] });
      expect(text()).to.include('"${redacted} and ${redacted}."');
      await replay(send({ id: 'a', more: ['b'] }, ' and '), { redact: ['keys'] });
      await departs(replay(send({ id: 'a', more: ['b'] }, ' or '), { redact: ['keys'] }), 'args[1] differs');
    });

    it('takes a function, which sees the key, the value and the path', async () => {
      const seen = [];
      const redact = (key, value, path) => seen.push([key, value, path]) > 0 && path === 'args[1]';
      await record(taking, ({ sink }) => sink.put('ann', 1234), { redact });
      expect(seen).to.eql([
        ['0', 'ann', 'args[0]'],
        ['1', 1234, 'args[1]'],
      ]);
      expect(text()).to.include('"args": ["ann", { "$redacted": true }]');
    });

    it('covers properties that are read and written', async () => {
      const world = () => ({ config: { password: 'hunter2', load() {} } });
      await record(
        world,
        ({ config }) => {
          config.password += '-changed';
        },
        { redact: ['password'] },
      );
      expect(text()).to.not.include('hunter2');
    });
  });
});
