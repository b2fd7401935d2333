import { mock, mockConstruction, mockStatic, stubStaticInitializer, verify, verifyNew, when } from 'doublecast';
import { fixedValue, intercept, named } from 'doublecast/intercept';
import { Driver } from 'legacy-driver';
import { beforeAll, describe, expect, it } from 'vitest';
import { greeting, listen, render, Tracker } from './browser-page';
import { Clock, pause, Repo } from './subjects';

stubStaticInitializer('Tracker');
stubStaticInitializer('Driver');

it('replaces a function and a construction', async () => {
  mockStatic(greeting);
  when(greeting()).thenReturn('hello');
  await pause();
  when(mockConstruction(Tracker).anyInstance.count('view')).thenReturn(3);
  expect(render().outerHTML).toBe('<h1>hello 3</h1>');
});
it('finds them real again', () => expect(() => render()).toThrow('no tracker'));

it("replaces a class of the browser's", () => {
  mockConstruction(WebSocket);
  listen();
  verifyNew(WebSocket)(expect.stringContaining('/news'));
});
it('has instrumented an included package', () => expect(Driver).toBeTypeOf('function'));

it('intercepts', () => {
  intercept(Clock, named('now'), fixedValue(5));
  expect(Clock.now()).toBe(5);
});
it('leaves a verify unfinished => names no call', () => void verify(mock(Repo)));
it('shows a difference => "id": 2', () => {
  const repo = mock();
  repo.save({ id: 1 });
  verify(repo).save({ id: 2 });
});

describe('a suite', () => {
  beforeAll(() => void mockStatic(Clock));
  it('has what beforeAll set up', () => expect(Clock.now()).toBe(undefined));
});
describe('the next suite', () => {
  it('has not', () => expect(Clock.now()).toBe(-1));
  it.concurrent('runs beside another => cannot tell concurrent tests apart', () => {});
  it('counts a verification as an assertion', () => {
    expect.hasAssertions();
    const repo = mock(Repo);
    repo.save('ann');
    verify(repo).save('ann');
  });
  it('mocks a module => cannot reach the module loader', async () =>
    void (await import('doublecast')).mockModule('./subjects'));
});
