import { mockConstruction, never, verify, verifyNew } from 'doublecast';
import { expect, test, vi } from 'vitest';
import { Pager, remindIn } from './reminder';

vi.useFakeTimers();

test('pages when the time has come', () => {
  const pagers = mockConstruction(Pager);

  remindIn(5, 'tea');
  vi.advanceTimersByTime(5 * 60_000);

  verifyNew(Pager)(expect.stringMatching(/^555/));
  verify(pagers.instances[0]).page('tea');
});

test('pages nobody once cancelled', () => {
  expect.hasAssertions();
  const pagers = mockConstruction(Pager);

  remindIn(5, 'tea')();
  vi.runAllTimers();

  verify(pagers.anyInstance, never()).page('tea');
});
