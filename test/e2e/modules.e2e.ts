import { expect } from 'chai';
import { ROWS } from './everywhere/rows';
import { passed } from './everywhere/workspace';
import { fixtures, moduleWorkspace } from './modules/workspace';

const TESTS = 27;

describe('loadFresh and mockModule', () => {
  // Without an adapter there are no scopes, and so nothing ends a mock.
  for (const row of ROWS.filter(({ title }) => !title.endsWith('--require'))) {
    it(`pass under ${row.title}`, function () {
      const { 'neighbour.spec.ts': neighbour, ...sources } = fixtures();
      // Mocha loads its files in the order of their names.
      const workspace = moduleWorkspace(this, row, { ...sources, 'a.spec.ts': neighbour, 'z.spec.ts': neighbour });
      const { status, output } = workspace.run(row.command.replace('legacy.spec', '*.spec'));
      expect(status, output).to.equal(0);
      expect(passed(output), output).to.equal(TESTS);
      expect(output).not.to.match(/DoublecastWarning/);
    });
  }
});
