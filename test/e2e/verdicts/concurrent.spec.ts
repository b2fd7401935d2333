import { equal, throws } from 'node:assert/strict';
import { mock, mockStatic, restoreAll, scope, times, verify, when } from 'doublecast';
import { concurrently, describe, it } from './runner';
import { Clock, gate, pause, Repo } from './subjects';

const shared = mock(Repo);

/** Two pieces of work that are each in the middle while the other acts. */
function rivals(): [() => Promise<void>, () => Promise<void>] {
  const [mocked, disturbed, checked] = [gate(), gate(), gate()];
  async function first() {
    mockStatic(Clock);
    when(Clock.now()).thenReturn(1);
    when(shared.find(0)).thenReturn('first');
    shared.save('x');
    mocked.open();
    await disturbed.opened;
    equal(`${Clock.now()} ${shared.find(0)}`, '1 first');
    verify(Clock).now();
    verify(shared).save('x');
    checked.open();
  }
  async function second() {
    await mocked.opened;
    equal(`${Clock.now()} ${shared.find(0)}`, '-1 undefined');
    mockStatic(Clock);
    when(Clock.now()).thenReturn(2);
    equal(Clock.now(), 2);
    when(shared.find(0)).thenReturn('second');
    shared.save('x');
    shared.save('x');
    restoreAll();
    disturbed.open();
    await checked.opened;
    await pause();
    equal(shared.find(0), 'second');
    verify(shared, times(2)).save('x');
    // The first has ended, and with it, to Jest, the time for loading the code that compares and prints.
    throws(() => verify(shared).save({ a: 1 } as never), /- +"a": 1/);
  }
  return [first, second];
}

const [first, second] = rivals();
concurrently('concurrent tests', {
  'the first keeps its own doubles': first,
  'the second keeps its own doubles': second,
  'the third keeps its own check => names no call': async () => {
    verify(shared);
    await pause();
  },
});

describe('afterwards', () => {
  it('two scopes at once keep their own doubles', async () => {
    await Promise.all(rivals().map((work) => scope(work)));
    equal(Clock.now(), -1);
  });
});
