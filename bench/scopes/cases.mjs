// A case makes what outlives the scopes, and returns a function that runs one.
import { doublecast, mockedPools, Service } from '../growth/case.mjs';

const { mock, mockStatic, scope, spy, verify, when } = doublecast;

export const CHECKPOINTS = [10_000, 50_000, 100_000];

function use(double) {
  when(double.find(1)).thenReturn(7);
  if (double.find(1) !== 7) throw new Error('A stub gave a wrong answer.');
  verify(double).find(1);
}

export const cases = {
  'a mock in each': () => () => scope(() => use(mock(Service))),
  'a mock in each, asynchronous': () => () =>
    scope(async () => {
      const repo = mock(Service);
      await null;
      use(repo);
    }),
  'one mock shared by all'() {
    const repo = mock(Service);
    return () => scope(() => use(repo));
  },
  'a spy on one lasting object'() {
    const repo = new Service();
    return () => scope(() => use(spy(repo)));
  },
  '`mockStatic` of one lasting object'() {
    const utilities = { find: (id) => -id };
    return () =>
      scope(() => {
        mockStatic(utilities);
        use(utilities);
      });
  },
  '`mockConstruction`': () => () => scope(() => use(new (mockedPools().Pool)())),
};
