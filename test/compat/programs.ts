// Generates programs in ts-mockito's API, and runs one on either implementation.
import fc from 'fast-check';

class Point {
  constructor(readonly x = 1) {}
}

const failure = (code) => Object.assign(new Error('failed'), { code });

/** Twins are equal in structure and not in identity. The rest differ from one another as little as they can. */
const VALUES = [
  ...[1, 2, 0, -0, Number.NaN, 'a', 'ab', '', true, null, undefined, Object(1), Object('a')],
  ...[{}, { id: 1 }, { id: 1 }, { id: 2 }, { id: 1, name: undefined }, { id: 1, user: { role: 'a', tags: [1, 2] } }],
  ...[{ user: { role: 'a' } }, { user: { tags: [2] } }, { x: 1 }, new Point(), new Point(), [1, 2], [2], [2, 1]],
  ...[new Date(0), new Date(0), new Map([[1, 2]]), new Set([1, 2]), failure(1), failure(2), /a/, Point, () => 1],
];

const anyValue = fc.nat(VALUES.length - 1);
// Most values are of a few, so that calls often meet their stubs.
const value = fc.oneof({ weight: 3, arbitrary: fc.constantFrom(0, 1, 10, 14) }, anyValue);

const MATCHERS = {
  plain: (_, wanted) => wanted,
  strictEqual: (lib, wanted) => lib.strictEqual(wanted),
  deepEqual: (lib, wanted) => lib.deepEqual(wanted),
  objectContaining: (lib, wanted) => lib.objectContaining(wanted),
  anything: (lib) => lib.anything(),
  notNull: (lib) => lib.notNull(),
  anyNumber: (lib) => lib.anyNumber(),
  anyString: (lib) => lib.anyString(),
  anyFunction: (lib) => lib.anyFunction(),
  anyOfClass: (lib) => lib.anyOfClass(Point),
  between: (lib) => lib.between(0, 1),
  nested: (lib) => lib.deepEqual({ id: lib.anything() }),
  nestedInArray: (lib) => lib.deepEqual([lib.anyNumber(), 2]),
};

/** Each matcher with each value in it, against each value. */
export function matchTable(lib): string[] {
  return Object.entries(MATCHERS).flatMap(([name, make]) =>
    VALUES.flatMap((wanted, row) => {
      const mocked = lib.mock();
      lib.when(mocked.f(make(lib, wanted))).thenReturn(true);
      return VALUES.flatMap((actual, column) => (lib.instance(mocked).f(actual) ? `${name} ${row} ${column}` : []));
    }),
  );
}

const matcher = fc.tuple(fc.constantFrom('plain', 'plain', 'anything', ...Object.keys(MATCHERS)), value);
const listOf = (item) => fc.oneof(fc.constant([]), fc.tuple(item), fc.tuple(item), fc.tuple(item, item));

const target = fc.constantFrom('ofClass', 'ofInterface', 'spied');
const member = fc.constantFrom('find', 'find', 'find', 'save', 'load', 'size', 'label', 'onEvent');
const described = fc.record({ target, member, matchers: listOf(matcher) });
const answer = fc.record({
  verb: fc.constantFrom('thenReturn', 'thenReturn', 'thenThrow', 'thenCall', 'thenResolve', 'thenReject'),
  values: fc.array(anyValue, { maxLength: 3 }),
});
const count = fc.constantFrom('called', 'never', 'once', 'twice', 'thrice', 'times', 'atLeast', 'atMost');
const position = fc.constantFrom('first', 'second', 'third', 'beforeLast', 'last', 'byCallIndex');
const step = (weight, does, fields) => ({ weight, arbitrary: fc.record({ does: fc.constant(does), ...fields }) });

export const programs = fc.array(
  fc.oneof(
    step(14, 'call', { target, member, values: listOf(value) }),
    step(10, 'callDescribed', { turn: fc.nat(9) }),
    step(8, 'stub', { described, answers: fc.array(answer, { maxLength: 3 }) }),
    step(2, 'extendStub', { turn: fc.nat(9), answer }),
    step(5, 'count', { described, count, number: fc.nat(3) }),
    step(5, 'countDescribed', { turn: fc.nat(9), count, number: fc.nat(3) }),
    step(5, 'order', { turn: fc.nat(9), other: fc.nat(9), order: fc.constantFrom('calledBefore', 'calledAfter') }),
    step(3, 'capture', { target, position, number: fc.nat(2) }),
    step(1, 'reset', { target, how: fc.constantFrom('reset', 'resetCalls') }),
  ),
  { minLength: 10, maxLength: 60, size: 'max' },
);

class Base {
  save(..._args) {
    return 'really saved';
  }
}

class Repo extends Base {
  label = 'real label';
  onEvent = (..._args) => 'real event';
  find(...args) {
    return `really found, and ${this.save(...args)}`;
  }
  async load(..._args) {
    return 'really loaded';
  }
  get size() {
    return 7;
  }
}

/** An interface and a spy have no recorded field until it is stubbed, and the real spy throws at an arrow function. */
const LEFT_OUT = { ofClass: [], ofInterface: ['size', 'label'], spied: ['label', 'onEvent'] };

const isProperty = (member) => member === 'size' || member === 'label';

function nameOf(value): string {
  const index = VALUES.findIndex((known) => Object.is(known, value));
  return index >= 0 ? `value ${index}` : Array.isArray(value) ? `[${value.map(nameOf)}]` : String(value);
}

/** One run. It steers round the differences that are meant, each of which has a test of its own. */
class Run {
  private readonly mocks;
  private readonly written = [];
  private setters = [];

  constructor(private readonly lib) {
    this.mocks = { ofClass: lib.mock(Repo), ofInterface: lib.mock(), spied: lib.spy(new Repo()) };
  }

  private memberOf({ target, member }) {
    return LEFT_OUT[target].includes(member) ? 'find' : member;
  }

  private describe(call) {
    const [mocked, member] = [this.mocks[call.target], this.memberOf(call)];
    if (isProperty(member)) return mocked[member];
    return mocked[member](...call.matchers.map(([name, index]) => MATCHERS[name](this.lib, VALUES[index])));
  }

  private earlier(turn) {
    return this.written[turn % this.written.length] ?? { target: 'ofClass', member: 'find', matchers: [] };
  }

  private answer({ setter, target }, { verb, values }) {
    if (verb === 'thenCall') setter.thenCall((...args) => args);
    else if (values.length > 0 || target !== 'spied' || verb !== 'thenReturn')
      setter[verb](...values.map((at) => VALUES[at]));
  }

  call(call) {
    const [object, member] = [this.lib.instance(this.mocks[call.target]), this.memberOf(call)];
    this.written.push({ ...call, matchers: call.values.map((index) => ['plain', index]) });
    return isProperty(member) ? object[member] : object[member](...call.values.map((index) => VALUES[index]));
  }

  callDescribed({ turn }) {
    const call = this.earlier(turn);
    return this.call({ ...call, values: call.matchers.map(([, index]) => index) });
  }

  stub({ described, answers }) {
    const stubbing = { setter: this.lib.when(this.describe(described)), target: described.target };
    this.written.unshift(described);
    this.setters.push(stubbing);
    for (const answer of answers) this.answer(stubbing, answer);
  }

  extendStub({ turn, answer }) {
    if (this.setters.length > 0) this.answer(this.setters[turn % this.setters.length], answer);
  }

  count({ described, count, number }) {
    this.lib.verify(this.describe(described))[count](number);
  }

  countDescribed(step) {
    this.count({ ...step, described: this.earlier(step.turn) });
  }

  order({ turn, other, order }) {
    this.lib.verify(this.describe(this.earlier(turn)))[order](this.describe(this.earlier(other)));
  }

  capture({ target, position, number }) {
    return this.lib.capture(this.mocks[target].find)[position](number);
  }

  reset({ target, how }) {
    this.lib[how](this.mocks[target]);
    if (how === 'resetCalls') return;
    this.setters = this.setters.filter((stubbing) => stubbing.target !== target);
    if (target === 'spied') this.mocks.spied = this.lib.spy(new Repo());
  }
}

async function outcomeOf(work, isCall: boolean): Promise<string> {
  try {
    const result = work();
    if (!(result instanceof Promise)) return `gives ${nameOf(result)}`;
    return await result.then(
      (value) => `resolves ${nameOf(value)}`,
      (error) => `rejects ${nameOf(error)}`,
    );
  } catch (error) {
    return isCall ? `throws ${nameOf(error)}` : error.name === 'MisuseError' ? String(error) : 'fails';
  }
}

/** What came of each step. Of a failure only the verdict counts, as the messages are meant to differ. */
export function traceOf(lib, program): Promise<string[]> {
  const run = new Run(lib);
  return Promise.all(
    program.map(async (step) => `${step.does} ${await outcomeOf(() => run[step.does](step), /^call/.test(step.does))}`),
  );
}
