import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as tsMockito from 'ts-mockito';
import * as doublecast from '../../../src';
import { ANSWER_TRIALS, afterCalls, argumentTrials, testGuide } from './rows.cjs';

const trials = {
  'instance(mock(Repo))': ["assert.notEqual((IN ? ROW : real).f(), 'real')", 'true', 'false'],
  'when(m.f(1))': ['ROW.thenThrow(error); ROW.thenReturn(a); equal(i.f(IN), a)', '1', '2', '1, 2'],
  'thenReturn(a, b)': ['stubbing().ROW; equal([i.f(1), i.f(1), i.f(1)], IN)', '[a, b, b]', '[a, b, a]'],
  'thenThrow(error)': ANSWER_TRIALS.throwing,
  'thenCall(fn)': ANSWER_TRIALS.calling,
  'thenResolve(a)': ANSWER_TRIALS.resolving,
  'thenResolve()': ANSWER_TRIALS.resolvingNothing,
  'thenReject(error)': ANSWER_TRIALS.rejecting,
  'when(m.size)': ['ROW.thenReturn(3); equal(i.size, IN)', '3', '0'],
  'when(spy(real).f())': ['ROW.thenReturn(a); equal(real.f(IN), a)', '', '1'],
  'verify(m.f(1)).once()': afterCalls('[[1]]', '[[1], [1]]', '[]', '[[1], [2]]', '[[1, 2]]', '[[1, undefined]]'),
  'verify(m.f(1)).called()': afterCalls('[[1], [1]]', '[[2]]', '[]'),
  'verify(m.f(1)).never()': afterCalls('[[2]]', '[[1]]', '[[1, 2]]'),
  'verify(m.f(1)).twice()': afterCalls('[[1], [1]]', '[[1]]', '[[1], [1], [1]]'),
  'verify(m.f(1)).atLeast(2)': afterCalls('[[1], [1], [1]]', '[[1]]', '[[1], [1]]'),
  'verify(m.f(1)).atMost(2)': afterCalls('[[1], [1]]', '[[1], [1], [1]]', '[]'),
  'verify(m.f(1)).calledBefore(m.f(2))': afterCalls(
    '[[1], [2]]',
    '[[2], [1], [2]]',
    '[[1], [1], [2], [2], [1]]',
    '[[1]]',
    '[[2]]',
  ),
  ...argumentTrials({
    'anything()': ['1', ''],
    'anyOfClass(User)': ['new User()', 'user'],
    'anyString()': ["''", '1'],
    'anyNumber()': ['NaN', "'1'"],
    'anyFunction()': ['User', '{}'],
    'notNull()': ['undefined', 'null', ''],
    user: ['user', '{ id: 1 }'],
    'strictEqual(user)': ['user', '{ id: 1 }'],
    'deepEqual(user)': ['{ id: 1 }', '{ id: 1, name: undefined }'],
    'deepEqual({ id: anything() })': ['{ id: 2 }', '{}', '{ id: undefined }'],
    'deepEqual(error)': ['failure(1)', "new Error('other')"],
    'objectContaining({ user: { id: 1 } })': ['{ user: { id: 1, role: a }, b }', '{ user: { id: 2 } }'],
    "objectContaining({ tags: ['a'] })": ['{ tags: [b, a] }', '{ tags: [b] }'],
  }),
  'between(1, 9)': ['argument(ROW, IN)', '9', '10', '1', '0', 'NaN', 'null'],
  'match(/a/)': ['argument(ROW, IN)', "'bab'", 'b'],
  'capture(m.f).last()': ['i.f(1); i.f(2, 3); equal(ROW, IN)', '[2, 3]', '[1]'],
  'resetCalls(m)': ['stubbing().thenReturn(a); i.f(1); ROW; equal(i.f(1), a); calledTimes(IN)', '1', '2'],
  'reset(m)': ['stubbing().thenReturn(a); i.f(1); ROW; assert.notEqual(i.f(1), a); calledTimes(IN)', '1', '2'],
};

function theirs({ Repo }) {
  const { mock, instance, when, verify } = tsMockito;
  const m = mock<{ f(...args): void }>(Repo);
  const i = instance(m);
  function argument(wanted, ...actual) {
    i.f(...actual);
    verify(m.f(wanted)).once();
  }
  return {
    ...tsMockito.default,
    m,
    i,
    argument,
    stubbing: () => when(m.f(1)),
    calledTimes: (n) => verify(m.f(1)).times(n),
  };
}

describe('each row of the guide from ts-mockito gives the verdicts of the original', () => {
  const markdown = readFileSync(join(__dirname, '../../../docs/from-ts-mockito.md'), 'utf8');
  testGuide({ it, doublecast, markdown, library: 'ts-mockito', trials, theirs });
});
