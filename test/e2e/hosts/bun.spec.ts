// This runs twice in one process, so the second time meets whatever the first has left.
import { afterEach, beforeAll, beforeEach, describe, expect, it } from 'bun:test';
import { mock, mockConstruction, mockStatic, verify, verifyNoInteractions, when } from 'doublecast';
import { Clock, gate, pause, Repo } from './subjects';

const shared = mock(Repo);

function setClock(time: number) {
  mockStatic(Clock);
  when(Clock.now()).thenReturn(time);
}

beforeAll(() => void mockStatic(Repo.prototype));

it('mocks', () => setClock(1));
it('finds the clock real again', () => expect(Clock.now()).toBe(-1));
it('leaves a verify unfinished => names no call', () => void verify(shared));
it('needs the agent => does not run in Bun', () => void mockConstruction(Repo));

describe.each([1, 2])('a suite with the time %d', (time) => {
  beforeAll(() => setClock(time));
  describe('deeper', () => it('has it', () => expect(Clock.now()).toBe(time)));
});

describe('hooks', () => {
  beforeEach(() => setClock(3));
  afterEach(() => expect(Clock.now()).toBe(3));
  it.each([1, 2])('share the scope of test %d', () => expect(Clock.now()).toBe(3));
});

describe('a time-out', () => {
  const [resumed, finished] = [gate(), gate()];
  async function goOn() {
    await resumed.opened;
    shared.save('late');
    finished.open();
  }
  it('goes on running => timed out', goOn, 20);
  it('is not charged to the next', async () => {
    resumed.open();
    await finished.opened;
    verifyNoInteractions(shared);
  });
});

describe('concurrent tests', () => {
  it.concurrent.each([4, 5])('keep the time %d', async (time) => {
    setClock(time);
    await pause();
    expect(Clock.now()).toBe(time);
  });
});

const withTime = it.extend({ time: 6 });
describe('fixtures', () => {
  withTime('still arrive', ({ time }) => expect(time).toBe(6));
  it('leave nothing', () => expect(Clock.now()).toBe(-1));
});
