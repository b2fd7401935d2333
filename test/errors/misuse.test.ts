import { join } from 'node:path';
import * as typed from '../../src';
import { Command, called } from '../matchers/support';
import { errorOf } from '../support/checks';
import { expectSnapshot } from '../support/snapshot';
import { Pool, Repo } from '../support/subjects';

const dc: any = typed;
const repo = () => dc.mock(Repo);
const nothing = () => {};

const CASES = {
  ...Object.fromEntries(
    [
      ...['any', 'argThat', 'argsThat', 'objectContaining', 'arrayContaining', 'startsWith', 'endsWith', 'matches'],
      ...['gt', 'gte', 'lt', 'lte', 'closeTo', 'times', 'atLeast', 'atMost', 'between', 'calls'],
      ...['whenCalled', 'lenient', 'doAnswer', 'verifyCalled', 'verifyNew', 'inOrder', 'ignoreStubs'],
      ...['verifyNoInteractions', 'verifyNoMoreInteractions', 'eventually', 'throughout'],
      ...['verifyInAnyOrder', 'verifyInOrder', 'verifyAll', 'verifyAllInOrder'],
      ...['spy', 'mockStatic', 'spyConstruction', 'tested', 'reset', 'restore', 'clearInvocations', 'explain'],
    ].map((name) => [`${name}(null)`, () => dc[name](null)]),
  ),
  ...Object.fromEntries(['like', 'assertArg', 'captor'].map((name) => [`${name}(null)`, () => dc[name](null)])),
  'a bound that is no number': () => dc.gt(Number.NaN),
  'a matcher in a text': () => dc.verify(repo()).save(`/users/${dc.anyString()}`),
  'a matcher in a sum': () => dc.anyNumber() * 2,
  'a matcher that is spread': () => dc.verify(repo()).save({ ...dc.objectContaining({}) }),
  'a part with no properties': () => dc.objectContaining(new Error('a')).asymmetricMatch({}),
  'an assertion that gives false': () => dc.assertArg(() => false).asymmetricMatch(1),
  'an async assertion': () => dc.assertArg(async () => {}).asymmetricMatch(1),
  'an absence that proves nothing': () => dc.verify(called([new Command(1)]), dc.never())([new Command(1)]),
  'a not() that proves nothing': () => dc.verify(called({ a: new Command(1) }))({ a: dc.not(new Command(1)) }),
  'a member that is not recorded': () => dc.verify(repo(), dc.never()).toString(),
  'a member that is not called': () => [repo()].map((one) => dc.verifyAll(() => one.save)),
  'a negative tolerance': () => dc.closeTo(1, -1),
  'allOf of nothing': () => dc.allOf(),
  'anyOf of nothing': () => dc.anyOf(),
  'an async predicate': () => dc.argThat(async () => true).asymmetricMatch(1),
  'an empty captor': () => dc.captor().value,
  'a run that is not spread': () => dc.verify(repo()).save(dc.eachArg(1)),
  'a nested run': () => dc.captor().captureAll().asymmetricMatch(1),
  'a matcher that is not called': () => dc.verify(repo()).save(dc.anyNumber),
  'bounds in the wrong order': () => dc.between(2, 1),
  'calls(0)': () => dc.calls(0),
  'a number as a description': () => dc.never().describedAs(1),
  'a number as a mode': () => dc.verify(repo(), 1),
  'a number as the mode of verifyCalled': () => dc.verifyCalled(repo().save, 1),
  'a number as the mode of verifyNew': () => dc.verifyNew(Pool, 1),
  'a number as the mode of a step': () => [repo()].map((one) => dc.inOrder(one).verify(one, 1)),
  'a step on no double': () => dc.inOrder(repo()).verify(1),
  'a step on no construction': () => dc.inOrder(repo()).verifyNew(1),
  'a step in a block': () => [repo()].map((one) => dc.verifyAll(() => dc.inOrder(one).verify(one).save())),
  'the end of an order in a block': () =>
    [dc.inOrder(repo())].map((order) => dc.verifyAll(() => order.verifyNoMoreInteractions())),
  'a verification in a stub': () => [repo()].map((one) => dc.when(() => dc.verify(one).save())),
  'a wait in a block': () => dc.verifyAll(() => dc.eventually(nothing)),
  'another wait in a block': () => dc.verifyAll(() => dc.throughout(nothing)),
  'a wrong option of eventually': () => dc.eventually(nothing, { duration: 1 }),
  'a wrong option of throughout': () => dc.throughout(nothing, { timeout: 1 }),
  'an empty block': () => dc.verifyInOrder(nothing),
  'an empty when': () => dc.when(nothing),
  'an async when': () => dc.when(async () => {}),
  'a step that is no function': () => dc.when(repo().find()).thenCall(1),
  'a step taken off its stubbing': () => dc.when(repo().find()).thenReturn(1).thenReturn.call({}),
  'a real method that is missing': () => dc.when(dc.mock().run()).thenCallRealMethod(),
  'doReturn on no double': () => dc.doReturn(1).when(1),
  'a delegate that is no object': () => dc.answers.delegatesTo(1),
};

describe('the messages of misuse', () => {
  it('read as in the snapshot', () => {
    const entries = Object.entries(CASES).map(([name, work]) => {
      const error = errorOf(() => dc.scope(work));
      return `── ${name} ──\n${error.name}: ${error.message.replace(/\nWhere: .*misuse\.test\.ts.*/, '')}\n`;
    });
    expectSnapshot(join(__dirname, 'misuse.txt'), entries.join('\n'));
  });
});
