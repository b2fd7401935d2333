import { equal } from 'node:assert/strict';
import { test } from 'node:test';
import { mock, mockStatic, verify, when } from 'doublecast';
import { Clock, Repo, startWorker } from './subjects';

test('a parent', async (t) => {
  const repo = mock(Repo);
  const work = startWorker();
  t.beforeEach(() => repo.save('hook'));
  const first = t.test('a subtest that is not awaited at once', () => {});
  mockStatic(Clock);
  when(Clock.now()).thenReturn(1);
  await first;
  for (const turn of [1, 2]) {
    await t.test(`subtest ${turn} has its parent's mocks and its own calls`, async () => {
      equal(Clock.now(), 1);
      await work(() => repo.save('server'));
      verify(repo).save('hook');
      verify(repo).save('server');
    });
  }
});

test('nothing is left after a parent', () => equal(Clock.now(), -1));

test('a parent fails with its subtest => 1 subtest failed', async (t) => {
  await t.test('a subtest has its own check => names no call', () => void verify(mock(Repo)));
});
