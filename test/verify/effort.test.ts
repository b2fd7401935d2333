// How much work a block does, counted in comparisons, and that the short cuts change no verdict.
import { expect } from 'chai';
import {
  any,
  anyArgs,
  argThat,
  configure,
  mock,
  mockConstruction,
  verifyAll,
  verifyInAnyOrder,
  verifyInOrder,
} from '../../src';
import { expectFailure, scoped } from '../support/checks';
import { Pool } from '../support/subjects';

const NUMBERS = [...Array(12).keys()];
const [KEY, OTHER_KEY] = [Symbol('key'), Symbol('other')];
const db = { Pool };

function counting() {
  configure({ locations: false });
  const tally = { count: 0, matcher: argThat(() => ++tally.count) };
  return tally;
}

describe('a block compares each call with one line, where lines differ by', () => {
  const SHAPES = {
    'a literal': (api, first, n) => api.run(first, n),
    'a literal before varargs': (api, first, n, isLine) => api.run(first, n, ...(isLine ? anyArgs() : [1])),
    'a property': (api, first, n) => api.run(first, { kind: undefined, id: n }),
    'an element': (api, first, n) => api.run(first, [[n]]),
    'a field of an instance': (api, first, n) => api.run(first, new Pool(n)),
    'a symbol key': (api, first, n) => api.run(first, n % 2 ? { [KEY]: n } : { [OTHER_KEY]: n }),
    'the path of a literal': (api, first, n) => api.run(first, n % 2 ? { a: n } : { b: n }),
    'a double': (api, first, n, _isLine, doubles) => api.run(first, doubles[n]),
    'their receiver': (_api, first, n, _isLine, doubles) => doubles[n].run(first),
    nothing: (api, first, _n, isLine) => api.run(first, isLine ? any() : 1),
  };
  for (const [name, shape] of Object.entries(SHAPES)) {
    scoped(name, () => {
      const tally = counting();
      const [api, doubles] = [mock(), NUMBERS.map(() => mock())];
      for (const n of NUMBERS) (shape as any)(api, 0, n, false, doubles);
      verifyAll(() => NUMBERS.map((n) => (shape as any)(api, tally.matcher, n, true, doubles)));
      expect(tally.count).to.be.within(NUMBERS.length, 2 * NUMBERS.length);
    });
  }

  scoped('the instance that a new stands for', () => {
    const tally = counting();
    mockConstruction(db, 'Pool');
    const play = (argument) => () => NUMBERS.map(() => new db.Pool(argument).query(argument));
    play(0)();
    verifyInOrder(play(tally.matcher));
    expect(tally.count).to.be.at.most(6 * NUMBERS.length);
  });

  for (const verifier of [verifyInOrder, verifyAll]) {
    scoped(`nothing, in a ${verifier.name} that no pairing of instances can pass`, () => {
      const tally = counting();
      mockConstruction(db, 'Pool');
      const other = mock<any>();
      const play = (argument) => NUMBERS.map(() => new db.Pool().query(argument));
      play(0);
      other.b();
      other.a();
      const error = expectFailure(() => verifier(() => [play(tally.matcher), other.a(), other.b(), other.b()]));
      expect(error.message).not.to.include('not all were tried');
      expect(tally.count).to.be.at.most(4 * NUMBERS.length);
    });
  }

  scoped('a later line, for instances that are written in another order', () => {
    const tally = counting();
    mockConstruction(db, 'Pool');
    const play = (argument) => (n) =>
      [new db.Pool()].map((pool) => [pool.close(), pool.query(argument, n), pool.query(argument, n)]);
    NUMBERS.forEach(play(0));
    verifyAll(() => NUMBERS.toReversed().map(play(tally.matcher)));
    expect(tally.count).to.be.at.most(12 * NUMBERS.length);
  });
});

describe('filing lines by their literals', () => {
  class Loose {
    constructor(readonly n) {}
    equals() {
      return true;
    }
  }
  const withGetter = {
    get n() {
      return 2;
    },
  };
  const TABLE = {
    'an object with equals': [new Loose(1), new Loose(2)],
    'a matcher written by hand': [{ n: 1, asymmetricMatch: () => true }, 2],
    'a matcher with operands': [argThat(() => true), 2],
    'a getter': [withGetter, { n: 2 }],
    'an error': [new Error('a'), Object.assign(new Error('a'), { n: 1 })],
  };
  for (const [name, [written, actual]] of Object.entries(TABLE)) {
    scoped(`misses no call for ${name}`, () => {
      const api = mock<any>();
      api.run(actual);
      verifyAll(() => api.run(written));
    });
  }

  scoped('misses no call for a literal after varargs', () => {
    const api = mock<any>();
    api.run(1, 2, 3);
    verifyAll(() => api.run(...anyArgs(), 3));
  });

  scoped('keeps apart lines that only look alike', () => {
    const api = mock<any>(
      class Api {
        get size() {
          return 1;
        }
        set size(_value) {}
      },
    );
    const [one, two] = [argThat((n) => n === 1), argThat((n) => n === 2)];
    api.run(1);
    api.run(1);
    void api.size;
    void api.size;
    expectFailure(() => verifyInAnyOrder(() => [api.run(one), api.run(two)]));
    expectFailure(() => verifyInAnyOrder(() => [api.size, Reflect.set(api, 'size', undefined)]));
  });
});
