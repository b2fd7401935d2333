// Runs in a browser. It writes what it saw into the page.
import * as doublecast from 'doublecast';
import { intercept, named } from 'doublecast/intercept';

const { any, eventually, mock, mockConstruction, mockStatic, scope, spy, verify, verifyAllInOrder, when } = doublecast;

class Repo {
  find() {
    return 'real';
  }
}

const cases = {
  stubs() {
    const repo = mock(Repo);
    when(repo.find({ id: any() })).thenReturn('ann');
    return [repo.find({ id: 1 }), repo instanceof Repo];
  },
  fails() {
    const repo = spy(new Repo());
    repo.find({ id: 1 });
    verify(repo).find({ id: 2 });
  },
  async mocksThePage() {
    const inside = await scope(async () => {
      mockStatic(Math);
      const sockets = mockConstruction(globalThis, 'XMLHttpRequest');
      when(Math.abs(-1)).thenReturn(7);
      setTimeout(() => new XMLHttpRequest().abort());
      await eventually(() => verifyAllInOrder(() => new XMLHttpRequest().abort()));
      return [Math.abs(-1), sockets.instances.length];
    });
    return [...inside, Math.abs(-1)];
  },
  checks: () => scope(() => void verify(mock(Repo))),
  intercepts() {
    const repo = new Repo();
    intercept(repo, named('find'), (call) => `${call.proceed()}!`);
    return repo.find();
  },
  lacksTheAgent: () => mockConstruction(Repo),
};

(async () => {
  const seen = {};
  for (const [name, work] of Object.entries(cases)) {
    try {
      seen[name] = await work();
    } catch (error) {
      seen[name] = `${error.name}: ${error.message}`;
    }
  }
  document.title = encodeURIComponent(JSON.stringify(seen));
})();
