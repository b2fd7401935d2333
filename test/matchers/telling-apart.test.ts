import { EventEmitter } from 'node:events';
import { expect } from 'chai';
import {
  any,
  anyArgs,
  anyNumber,
  anyString,
  captor,
  configure,
  eq,
  gt,
  like,
  mock,
  optional,
  spy,
  verify,
  when,
} from '../../src';
import { expectFailure, expectMisuse, scoped } from '../support/checks';
import { Pool } from '../support/subjects';
import { Command, called, classFrom, Money, verdictOn } from './support';

const nest = (value, depth, wrap) => Array.from({ length: depth }).reduce((inner) => wrap(inner), value);
const withFields = (value, fields) => Object.assign(value, fields);
const request = (init?) => new Request('http://127.0.0.1/', init);

/** A class with a public field, a private `#n`, and the members in `body`. */
function hiding(body, parent = '') {
  const Class = classFrom(`${parent && `extends ${parent}`} {
    id = 1; #n; constructor(n) { ${parent && 'super();'} this.#n = n; } ${body} }`);
  return (n) => new Class(n);
}
function instancesOf(body, prelude?) {
  const Class = classFrom(body, prelude);
  return (n?) => new Class(n);
}
function form(value) {
  const data = new FormData();
  data.append('a', value);
  return data;
}
function LegacyError(code) {
  Object.assign(this, { message: 'failed', code });
}
LegacyError.prototype = Object.create(Error.prototype, { constructor: { value: LegacyError } });

/** Each makes equal values of one number, and different ones of two. */
const MAKERS: Record<string, (n: number) => unknown> = {
  'private state behind a getter': (n) => new Money('EUR', n),
  'private state behind an accessor method': hiding(
    'cents() { return this.#n; } close() { this.id++; return this.#n; }',
  ),
  'private state behind an instrumented one': hiding('getCents() { void 0; return this.#n; }'),
  'inherited values': (n) => withFields(Object.create({ n }), { own: 1 }),
  arguments: (n) => new Function('return arguments')(n),
  'private state beside a valueOf that refuses': hiding('get n() { return this.#n; } valueOf() { throw new Error(); }'),
  'private state behind toJSON': hiding('toJSON() { return { n: this.#n }; }'),
  'private state behind toString': hiding('toString() { return String(this.#n); }'),
  'private state behind valueOf': hiding('valueOf() { return this.#n; }'),
  'private state behind a getter that calls a method': hiding(
    'get n() { return this.read(); } read() { return this.#n; }',
  ),
  'private state behind a getter that copies': hiding('get list() { return [{ n: this.#n }]; }'),
  'private state beside a getter that never ends': hiding(
    'get n() { return this.#n; } get negated() { return new Subject(-this.#n); }',
  ),
  'private state beside a cached getter that never ends': hiding(
    '#next; get n() { return this.#n; } get next() { return this.#next ??= new Subject(this.#n); }',
  ),
  'private state beside getters that throw, vary or give closures': hiding(`get n() { return this.#n; }
    get broken() { throw new Error(Math.random()); } get random() { return Math.random(); }
    get handler() { return () => this.#n; } get ready() { return Promise.resolve(); }`),
  'private state behind an iterator': hiding('*[Symbol.iterator]() { yield this.#n; }'),
  'private state of an error': hiding('get n() { return this.#n; }', 'Error'),
  'private state of a map': hiding('get n() { return this.#n; }', 'Map'),
  'state in a WeakMap': instancesOf(
    '{ id = 1; constructor(n) { state.set(this, n); } get n() { return state.get(this); } }',
    'const state = new WeakMap()',
  ),
  'state that a helper looks up': instancesOf(
    '{ id = 1; constructor(n) { state.set(this, n); } get n() { return read(this); } }',
    'const state = new WeakMap(), read = (key) => state.get(key)',
  ),
  'state in a property that is not enumerable': instancesOf(
    '{ id = 1; constructor(n) { Object.defineProperty(this, "_n", { value: n }); } get n() { return this._n; } }',
  ),
  'state in the closure of a getter': instancesOf(
    '{ id = 1; constructor(n) { Object.defineProperty(this, "n", { get: () => n }); } }',
  ),
  'an iterable literal': (n) => ({
    *[Symbol.iterator]() {
      yield n;
    },
  }),
  'a field of an error': (n) => withFields(new Error('a'), { status: n, retry: () => n }),
  'a field of an error of the old style': (n) => new LegacyError(n),
  'the name of an error': (n) => withFields(new Error('a'), { name: `Error${n}` }),
  'the cause of an error': (n) => new Error('a', { cause: new Error(`${n}`) }),
  'the errors of an AggregateError': (n) => new AggregateError([n]),
  'the name of a DOMException': (n) => new DOMException('a', `Error${n}`),
  'the message of a DOMException': (n) => new DOMException(`${n}`, 'AbortError'),
  'a field of a date': (n) => withFields(new Date(0), { zone: n }),
  'a field of an array': (n) => withFields([], { total: n }),
  'a symbol key': (n) => ({ [Symbol.for('key')]: n }),
  'the flags of a pattern': (n) => new RegExp('a', 'gi'.slice(0, n)),
  'a boxed value': (n) => [Object(n), Object(BigInt(n))],
  'a DataView': (n) => new DataView(Uint8Array.of(9, n).buffer, 1),
  'a shared buffer': (n) => new Uint8Array(new SharedArrayBuffer(1)).fill(n).buffer,
  'the length of a buffer': (n) => new ArrayBuffer(n - 1),
  headers: (n) => new Headers({ a: `${n}` }),
  'the order of search parameters': (n) => new URLSearchParams(n === 1 ? 'a=1&b=2' : 'b=2&a=1'),
  'a form': (n) => form(`${n}`),
  'the name of a file': (n) => new File([], `${n}`),
  'the method of a request': (n) => request({ method: n === 1 ? 'GET' : 'PUT' }),
  'the headers of a request': (n) => request({ headers: { a: `${n}` } }),
  'the status of a response': (n) => new Response(null, { status: 200 + n }),
  'the detail of an event': (n) => withFields(new Event('a'), { detail: n }),
  'how often a set has one value': (n) => new Set([{ n: 1 }, { n: 2 }, { n }]),
  'a DOM node': instancesOf(
    '{ nodeType = 1; #n; constructor(n) { this.#n = n; } isEqualNode(other) { return this.#n === other.#n; } cloneNode() { return this; } }',
  ),
  'a builder, whose equals gives itself': instancesOf(
    '{ constructor(n) { this.n = n; } equals(value) { this.value = value; return this; } }',
  ),
  'a builder, whose equals gives a condition': instancesOf(
    '{ constructor(n) { this.n = n; } equals(value) { return { value }; } }',
  ),
  'a cursor': instancesOf(
    '{ constructor(n) { this.rows = [n]; } next() { throw new Error("used"); } [Symbol.iterator]() { return this; } }',
  ),
};

for (const equality of ['default', 'strict'] as const) {
  for (const snapshotArguments of [false, true]) {
    describe(`${equality} equality${snapshotArguments ? ' against a snapshot' : ''} sees`, () => {
      for (const [name, make] of Object.entries(MAKERS)) {
        scoped(name, () => {
          configure({ equality, snapshotArguments });
          const verdicts = [verdictOn(make(1), make(1)), verdictOn(make(1), make(2)), verdictOn(make(2), make(1))];
          expect(verdicts).to.eql(['equal', 'different', 'different']);
        });
      }
    });
  }
}

function table(title, rows: Record<string, () => [unknown, unknown, string]>, settings = {}) {
  describe(title, () => {
    for (const [name, make] of Object.entries(rows)) {
      scoped(name, () => {
        configure(settings);
        const [wanted, actual, verdict] = make();
        expect(verdictOn(wanted, actual)).to.equal(verdict);
      });
    }
  });
}

const twice = (make, verdict): (() => [unknown, unknown, string]) => {
  return () => [make(), make(), verdict];
};
const answering = (answer) => instancesOf(`{ id = 1; equals() { return ${answer}; } }`);
const richError = () => withFields(new Error('a', { cause: 1 }), { status: 500, name: 'Rich' });
const Handle = classFrom('{ #open; constructor(open) { this.#open = open; } get open() { return this.#open; } }');
const Secret = classFrom('{ #n = 1; reveal() { return this.#n; } }');
const Parsed = classFrom(`{ constructor(input) { this.input = input; }
  valueOf() { return Number(this.input); } toJSON() { return +this; } toString() { return String(+this); } }`);
class Ping {}
class SubPool extends Pool {}

table('equality', {
  'lets a plainer error match': () => [withFields(new Error('a'), { status: undefined }), richError(), 'equal'],
  'does not let a richer error match': () => [richError(), new Error('a'), 'different'],
  'ignores the stack of an error': twice(
    () => Object.defineProperty(new Error('a'), 'stack', { value: Math.random(), enumerable: true }),
    'equal',
  ),
  'takes true from equals': twice(answering('true'), 'equal'),
  'takes nothing else from equals': twice(answering('1'), 'different'),
  'takes no fields over equals': twice(answering('false'), 'different'),
  'does not take a literal for an instance that shows more': () => [
    new Money('EUR', 1),
    { currency: 'EUR' },
    'different',
  ],
  'takes a literal for the fields of an instance': () => [{ currency: 'EUR' }, new Money('EUR', 1), 'equal'],
  'takes matchers in private state': () => [new Money(anyString(), gt(1)), new Money('EUR', 2), 'equal'],
  'takes a matcher in a field that toJSON repeats': () => {
    const make = hiding('toJSON() { return String(this.id) + this.#n; }');
    return [withFields(make(1), { id: anyNumber() }), make(1), 'equal'];
  },
  'sees private state beside a matcher that toJSON repeats': () => {
    const make = hiding('toJSON() { return [this.id, this.#n]; }');
    return [withFields(make(1), { id: anyNumber() }), make(2), 'different'];
  },
  "lends its equality to Jasmine's matchers, either way round": () => {
    const asymmetricMatch = (list, { equals, contains }) =>
      equals(list[0], { a: gt(0) }) && equals({ a: gt(0) }, list[0]) && contains(list, 2) && !contains(list, 3);
    return [{ asymmetricMatch, jasmineToString: (print) => print(2) }, [{ a: 1 }, 2], 'equal'];
  },
  'runs no getter where nothing is hidden': twice(
    instancesOf('{ id = 1; get count() { return count++ >> 1; } }', 'let count = 0'),
    'equal',
  ),
  'sees two functions of other source behind a getter': () => {
    const make = hiding('get run() { return this.#n; }');
    return [make(() => 1), make(() => 2), 'different'];
  },
  'knows the date of a fake clock': () => {
    const Fake = class extends Date {};
    return [new Date(1), Object.defineProperty(new Fake(1), 'constructor', { value: Date }), 'equal'];
  },
  'ends on an endless iterable': twice(
    hiding('*[Symbol.iterator]() { for (;;) yield this.#n; }').bind(0, 1),
    'different',
  ),
  'takes two emitters as equal': twice(() => new EventEmitter(), 'equal'),
  'pairs the entries of sets anew where the first try blocks another': () => [
    new Set([any(), gt(1), gt(2)]),
    new Set([3, 2, 1]),
    'equal',
  ],
  'gives no entry of a set to two matchers': () => [new Set([gt(2), gt(2), any()]), new Set([3, 2, 1]), 'different'],
});

table('a check for absence', {
  'refuses the closures of an instance': twice(() => new Command(1), 'unknown'),
  'refuses them in a set and in a matcher': () => [new Set([eq(new Command(1))]), new Set([new Command(1)]), 'unknown'],
  'passes where something else differs too': () => [new Command(1), new Command(2), 'different'],
  'passes where a later part differs': () => [[new Command(1), [1]], [new Command(1), [2]], 'different'],
  'passes for functions of other source in an instance': () => [new Pool(() => 1), new Pool(() => 2), 'different'],
  'passes for a function': twice(() => () => {}, 'different'),
  'passes for a function in a literal': twice(() => ({ list: [() => {}] }), 'different'),
  'passes for a double in an instance': twice(() => new Pool(mock()), 'different'),
  'passes for a promise': twice(() => Promise.resolve(), 'different'),
  'refuses a promise in an instance': twice(() => new Pool(Promise.resolve()), 'unknown'),
  'refuses a secret in an instance': twice(() => new Pool(new Secret()), 'unknown'),
  'refuses the body of a request': twice(() => request({ method: 'PUT', body: 'a' }), 'unknown'),
  'passes for a body and none': () => [request({ method: 'PUT', body: 'a' }), request({ method: 'PUT' }), 'different'],
  'refuses the content of a blob': twice(() => form(new Blob(['a'])), 'unknown'),
  'passes for blobs of two sizes': () => [new Blob(['a']), new Blob(['ab']), 'different'],
  'refuses instances without fields that show the same': twice(() => new Handle(true), 'unknown'),
  'passes for those that show a difference': () => [new Handle(true), new Handle(false), 'different'],
  'refuses instances with no state at all': twice(() => new Ping(), 'unknown'),
  'refuses two loaded copies of a class': twice(() => instancesOf('{ id = 1; }')(), 'unknown'),
  'refuses values that convert alike': () => [new Parsed('1'), new Parsed(1), 'unknown'],
  'passes for those that do not': () => [new Parsed('1'), new Parsed(2), 'different'],
});

table('like', {
  'is partial at every depth': () => [like({ a: [{ b: gt(0) }] }), { a: [{ b: 1, c: 2 }], d: 3 }, 'equal'],
  'sees a deep difference': () => [like({ a: [{ b: 2 }] }), { a: [{ b: 1 }] }, 'different'],
  'wants arrays of one length': () => [like([1]), [1, 2], 'different'],
  'wants an object': () => [like({}), 1, 'different'],
  'reads getters': () => [like({ cents: 1 }), new Money('EUR', 1), 'equal'],
  'reads a spy': () => [like({ options: 1 }), spy(new Pool(1)), 'equal'],
  'wants an undefined property to be so': () => [like({ a: undefined }), { a: 1 }, 'different'],
  'wants a property for any()': () => [like({ a: any() }), {}, 'different'],
  'wants none for optional()': () => [like({ a: optional(1) }), {}, 'equal'],
  'ignores functions': () => [like(new Command({ a: 1 })), new Command({ a: 1, b: 2 }), 'equal'],
  'compares the rest of an instance': () => [like(new Command(1)), new Command(2), 'different'],
  'compares private state': () => [like(new Money('EUR', 1)), new Money('EUR', 2), 'different'],
  'skips what a constructor left undefined': () => [like(new Pool()), new Pool(1), 'equal'],
  'wants the class': () => [like(new Pool(1)), { options: 1 }, 'different'],
  'takes a subclass': () => [like(new Pool(1)), new SubPool(1), 'equal'],
  'takes no superclass': () => [like(new SubPool(1)), new Pool(1), 'different'],
  'takes an instance with no state by its class': () => [like(new Ping()), new Ping(), 'equal'],
  'takes an instance without fields by its getters': () => [like(new Handle(1)), new Handle(1), 'equal'],
  'takes no secret on trust': () => [like(new Secret()), new Secret(), 'different'],
  'takes no body on trust': () => [like(new Response('a')), new Response('b'), 'unknown'],
  'takes more entries': () => [
    like([new Set([2]), new Map([[1, {}]]), new Headers({ b: '2' })]),
    [
      new Set([1, 2]),
      new Map([
        [0, {}],
        [1, { a: 1 }],
      ]),
      new Headers({ a: '1', b: '2' }),
    ],
    'equal',
  ],
  'takes no fewer entries': () => [like(new Set([1, 2])), new Set([1]), 'different'],
  'leaves eq() exact': () => [like({ a: eq({ b: 1 }) }), { a: { b: 1, c: 2 } }, 'different'],
});

table(
  'strict equality',
  {
    'counts an undefined key that is wanted': () => [{ a: undefined }, {}, 'different'],
    'counts an undefined key that is there': () => [{}, { a: undefined }, 'different'],
    'wants a key for any()': () => [{ a: any() }, {}, 'different'],
    'wants none for optional()': () => [{ a: optional(1) }, {}, 'equal'],
    'counts the length of an array': () => [[], Array(1), 'different'],
    'counts the class': () => [{ options: 1 }, new Pool(1), 'different'],
    'counts every field of an error': () => [new Error('a'), withFields(new Error('a'), { n: 1 }), 'different'],
    'counts the cause of an error': () => [new Error('a'), new Error('a', { cause: 1 }), 'different'],
    'does not ask equals': twice(answering('false'), 'equal'),
    'holds inside a matcher': () => [eq({}), { a: undefined }, 'different'],
  },
  { equality: 'strict' },
);

const ignoringCase = (actual, wanted) =>
  typeof actual === 'string' && typeof wanted === 'string' ? actual.toLowerCase() === wanted.toLowerCase() : undefined;

table(
  "the user's rule",
  {
    'decides on an argument': () => ['a', 'A', 'equal'],
    'decides at every depth': () => [{ a: [new Set(['b', eq('a')])] }, { a: [new Set(['A', 'B'])] }, 'equal'],
    'leaves the rest to the usual rules': () => [['a', 1], ['A', 2], 'different'],
  },
  { equality: ignoringCase },
);

describe('configure({ equality })', () => {
  scoped('asks the rule first, with the actual value first, and never about a matcher', () => {
    const asked = [];
    configure({ equality: (...pair) => (asked.push(pair) > 1 ? false : undefined) });
    expect([verdictOn(eq(1), 2), verdictOn(3, 3)]).to.eql(['different', 'different']);
    expect(asked[0]).to.eql([2, 1]);
  });

  scoped("'strict' counts a trailing undefined as an argument", () => {
    configure({ equality: 'strict' });
    for (const first of [1, {}]) {
      expectFailure(() => verify(called(first, undefined))(first), 'Argument 2 is one too many');
      expectFailure(() => verify(called(first))(first, undefined), 'Argument 2 is missing');
      expectFailure(() => verify(called(first, undefined))(...anyArgs(), first));
      expectFailure(() => verify(called(first))(...anyArgs(), first, undefined));
      verify(called(first, undefined))(first, undefined);
      verify(called(first))(first, optional(2));
    }
  });

  scoped('reaches a stub that was made before', () => {
    const fn = called();
    when(fn('a')).thenReturn(true);
    configure({ equality: ignoringCase });
    expect(fn('A')).to.equal(true);
  });

  scoped('refuses what is no rule and no verdict', () => {
    expectMisuse(() => configure({ equality: 'loose' as any }), "'default', 'strict' or a function");
    configure({ equality: (() => 1) as any });
    expectMisuse(() => verdictOn(1, 1), 'returned 1');
  });
});

describe('comparing', () => {
  for (const [name, body] of Object.entries({
    'a counter': 'get id2() { return this.#c++; } #c = 0; state() { return this.#c; }',
    'a queue behind a getter': 'get head() { return this.#n.shift(); } state() { return [...this.#n]; }',
    'a queue behind an iterator': '*[Symbol.iterator]() { yield this.#n.shift(); } state() { return [...this.#n]; }',
    'a kept iterator':
      '#it = [1].values(); [Symbol.iterator]() { return this.#it; } state() { return this.#it.next(); }',
    'a cache in a field': 'get n() { return this.cache ??= this.#n; } state() { return { ...this }; }',
    'a builder': 'equals(other) { other.id = 2; return this; } state() { return this.id; }',
  })) {
    scoped(`leaves ${name} as it was`, () => {
      configure({ snapshotArguments: name === 'a counter' });
      const make = hiding(body);
      const [wanted, actual] = [make([1, 2]), make([1, 2])];
      verdictOn(wanted, actual);
      expect([wanted.state(), actual.state()]).to.eql([make([1, 2]).state(), make([1, 2]).state()]);
    });
  }

  scoped('leaves the body of a request unread', async () => {
    const actual = request({ method: 'PUT', body: 'a' });
    verdictOn(request({ method: 'PUT', body: 'a' }), actual);
    expect(await actual.text()).to.equal('a');
  });

  for (const collect of [(items) => [...items], (items) => new Set(items)]) {
    scoped(`looks at each object of a cyclic graph a few times: ${collect([]).constructor.name}`, () => {
      let reads = 0;
      const school = (lastId) => {
        const counted = (id) => Object.defineProperty({ id }, 'seen', { enumerable: true, get: () => ++reads * 0 });
        const [students, courses]: any[][] = [0, 0].map(() => [0, 1, 2, 3, 4, 5, 6, 7, 8, lastId].map(counted));
        for (const course of courses) course.students = collect(students);
        for (const student of students) student.courses = collect(courses);
        return students[0];
      };
      verify(called(school(9)))(school(9));
      expect(reads).to.be.below(100);
      expect(verdictOn(school(9), school(10))).to.equal('different');
    });
  }

  scoped('follows 100,000 objects within one another, and then says why not', () => {
    const list = (length) => nest(0, length, (next) => ({ next }));
    verify(called(list(100_001)))(list(100_001));
    expectMisuse(() => verify(called(list(100_002)))(list(100_002)), 'more than 100000 objects');
  });

  scoped('follows 200 sets within one another, and then says why not', () => {
    const sets = (depth) => nest(0, depth, (inner) => new Set([inner]));
    expectMisuse(() => verify(called(sets(201)))(sets(201)), 'more than 200 sets');
    verify(called(sets(200)))(sets(200));
  });

  scoped('captures from the entry of a set that the captor ends up with', () => {
    const taken = captor();
    verify(called(new Set([1, 2])))(new Set([taken.capture(), 1]));
    expect(taken.values).to.eql([2]);
  });
});
