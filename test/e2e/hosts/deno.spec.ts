import { equal } from 'node:assert/strict';
import { mock, mockConstruction, mockStatic, verify, when } from 'doublecast';
import { Clock, pause, Repo, send } from './subjects';

// Mocking twice in one scope is an error, so this shows that each test's hooks have a new one.
Deno.test.beforeEach(() => void mockStatic(send));
Deno.test.afterEach(() => equal(send(''), undefined));

Deno.test('has the agent', () => {
  when(mockConstruction(Repo).anyInstance.find(1)).thenReturn('mocked');
  equal(new Repo().find(1), 'mocked');
});
Deno.test({ name: 'finds the class real again', fn: () => equal(new Repo().find(1), 'real') });
Deno.test('leaves a verify unfinished => names no call', { sanitizeOps: false }, () => void verify(mock(Repo)));
Deno.test('mocks and throws => its own error', () => {
  mockStatic(Clock);
  throw new Error('its own error');
});
Deno.test(function findsTheClockRealAgain() {
  equal(Clock.now(), -1);
});
Deno.test.each([1, 2])('mocks in row %d', () => void mockStatic(Clock));

Deno.test('has steps', async (test) => {
  const step = (time: number) =>
    test.step({
      name: `keeps the time ${time}`,
      sanitizeOps: false,
      sanitizeResources: false,
      sanitizeExit: false,
      async fn() {
        mockStatic(Clock);
        when(Clock.now()).thenReturn(time);
        await pause();
        equal(Clock.now(), time);
      },
    });
  await Promise.all([step(1), step(2)]);
  equal(Clock.now(), -1);
});

Deno.test('has a step that fails => was given no answer', async (test) => {
  await test.step('leaves a stub unfinished => was given no answer', () => void when(mock(Repo).find(1)));
});
