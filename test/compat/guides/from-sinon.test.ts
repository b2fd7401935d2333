import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSandbox } from 'sinon';
import * as core from '../../../src';
import { mockTime } from '../../../src/entries/time';
import { ANSWER_TRIALS, afterCalls, argumentTrials, testGuide } from './rows.cjs';

const recordsCalls = ['const made = ROW; equal(made(), undefined); equal(callsOf(made), IN)', '1', '0'];
const callsThrough = ["ROW; equal(object.f(), 'real'); equal(callsOf(object.f), IN)", '1', '0'];
const callsBack = [
  'let got; stubbing().ROW; i.f(1, (...values) => { got = values; }); equal(got, IN)',
  '[null, a]',
  '[a]',
];
const inTurn = (...inputs) => ['ROW; equal([stub(), stub(), stub(), stub()], IN)', ...inputs];

const trials = {
  'sinon.stub()': recordsCalls,
  'sinon.fake()': recordsCalls,
  'sinon.spy()': recordsCalls,
  'sinon.createStubInstance(Repo)': [
    'const made = ROW; assert.ok(made instanceof Repo); equal(made.f(), IN)',
    'undefined',
    "'real'",
  ],
  "sinon.spy(object, 'f')": callsThrough,
  "sinon.stub(object, 'f').callThrough()": callsThrough,
  'sinon.spy(fn)': ['const made = ROW; equal(made(2), 4); equal(callsOf(made), IN)', '1', '0'],
  "sinon.stub(object, 'f')": ['ROW; equal(IN, undefined)', 'object.f(1)', 'object.g()'],
  "sinon.stub(object, 'f').returns(a)": ['ROW; equal(IN, a)', 'object.f(1, 2)', 'object.g()'],
  "sinon.stub(Api, 'open').returns(a)": ['ROW; equal(Api.open(), IN)', 'a', "'real'"],
  'sinon.stub(object)': ['ROW; equal(IN, undefined)', 'object.g()', 'object.port'],
  "sinon.stub(object, 'port').value(80)": ['ROW; equal(object.port, IN)', '80', '1'],
  'sinon.useFakeTimers()': [
    'const clock = ROW; setTimeout(stub, 10); clock.tick(IN); equal([callsOf(stub), Date.now()], [1, 10])',
    '10',
    '9',
  ],
  'stub.resetHistory()': ['stub(); ROW; stub(); equal(callsOf(stub), IN)', '1', '2'],
  'stub.reset()': ['stubToGive(stub, a); stub(); ROW; equal([stub(), callsOf(stub)], IN)', '[undefined, 1]', '[a, 1]'],
  'sinon.restore()': ['stubAll(object); ROW; equal(object.f(), IN)', "'real'", 'undefined'],

  'stub.returns(a)': ['ROW; equal(stub(1), IN)', 'a', 'undefined'],
  'stub.withArgs(1).returns(a)': ['ROW; equal(stub(IN), a)', '1', '2', '1, 2', ''],
  'stub.withArgs(1).returns(a); stub.returns(b)': ['ROW; equal([stub(1), stub(2)], IN)', '[a, b]', '[b, b]'],
  'stub.onFirstCall().returns(a).onSecondCall().returns(b)': inTurn('[a, b, undefined, undefined]', '[a, b, b, b]'),
  'stub.returns(a).onCall(2).returns(b)': inTurn('[a, a, b, a]', '[a, a, b, b]'),
  'throws(error)': ANSWER_TRIALS.throwing,
  'throws()': ['stubbing().ROW; assert.throws(() => i.f(1), (thrown) => thrown instanceof IN)', 'Error', 'RangeError'],
  'resolves(a)': ANSWER_TRIALS.resolving,
  'resolves()': ANSWER_TRIALS.resolvingNothing,
  'rejects(error)': ANSWER_TRIALS.rejecting,
  'callsFake(fn)': ANSWER_TRIALS.calling,
  'yields(null, a)': callsBack,
  'yieldsRight(null, a)': callsBack,

  'sinon.assert.called(m.f)': afterCalls('[[1], []]', '[]'),
  'sinon.assert.notCalled(m.f)': afterCalls('[]', '[[1]]'),
  'sinon.assert.calledOnce(m.f)': afterCalls('[[1]]', '[[1], [2]]', '[]'),
  'sinon.assert.callCount(m.f, 2)': afterCalls('[[1], [2]]', '[[1]]', '[[], [], []]'),
  'sinon.assert.calledWith(m.f, 1)': afterCalls('[[2], [1, 2]]', '[[2, 1]]', '[[1], [1]]'),
  'sinon.assert.neverCalledWith(m.f, 1)': afterCalls('[[2, 1]]', '[[1, 2]]', '[[1]]', '[]'),
  'sinon.assert.calledWithExactly(m.f, 1)': afterCalls('[[1], [1]]', '[[1, 2]]', '[[1, undefined]]'),
  'sinon.assert.calledOnceWithExactly(m.f, 1)': afterCalls('[[1]]', '[[1], [2]]', '[[1], [1]]', '[[1, 2]]', '[]'),
  'sinon.assert.callOrder(m.f, m.g)': [
    'for (const name of IN) i[name](1); ROW',
    "'fg'",
    "'gf'",
    "'gfg'",
    "'ffgg'",
    "'f'",
    "'g'",
  ],
  "const once = sinon.mock(object).expects('f'); run(); once.verify()": [
    'const run = () => { for (let n = 0; n < IN; n++) equal(object.f(n), undefined); object.g(); }; ROW',
    ...['1', '0', '2'],
  ],
  'stub.getCall(0).args': ['stub(1, 2); stub(3); equal(ROW, IN)', '[1, 2]', '[3]'],
  ...argumentTrials({
    user: ['{ id: 1 }', '{ id: 1, name: undefined }'],
    error: ['error', 'failure(2)'],
    'sinon.match.any': ['1', ''],
    'sinon.match.string': ["''", '1'],
    '{ id: sinon.match.any }': ['{ id: 2 }', '{}'],
    'sinon.match({ user: { id: 1 } })': ['{ user: { id: 1, role: a }, b }', '{ user: { id: 2 } }'],
    'sinon.match.same(user)': ['user', '{ id: 1 }'],
    'sinon.match.instanceOf(User)': ['new User()', 'user'],
  }),
};

function theirs({ Repo }) {
  const sinon = createSandbox();
  const m = sinon.createStubInstance<{ f(...args): void }>(Repo);
  function argument(wanted, ...actual) {
    m.f(...actual);
    sinon.assert.calledOnceWithExactly(m.f, wanted);
  }
  return {
    ...{ sinon, m, i: m, stub: sinon.stub(), argument, stubbing: () => m.f, callsOf: (stub) => stub.callCount },
    stubToGive: (stub, value) => stub.returns(value),
    stubAll: (object) => sinon.stub(object),
    cleanUp: () => sinon.restore(),
  };
}

describe('each row of the guide from sinon gives the verdicts of the original', () => {
  const markdown = readFileSync(join(__dirname, '../../../docs/from-sinon.md'), 'utf8');
  const stubToGive = (stub, value) => core.whenCalled(stub).thenReturn(value);
  const doublecast = { ...core, mockTime, stubToGive, stubAll: core.mockStatic };
  testGuide({ it, doublecast, markdown, library: 'sinon', trials, theirs });
});
