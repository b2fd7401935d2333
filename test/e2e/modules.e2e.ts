import { expect } from 'chai';
import { type MatrixRow, ROWS } from './everywhere/rows';
import { passed } from './everywhere/workspace';
import { fixtures, moduleWorkspace } from './modules/workspace';

const TESTS = 29;

/** A row without its target and its kind of decorators, which have no bearing on imports. ES5 has, on `extends`. */
const setUpOf = ({ title }: MatrixRow): string => title.replace(/, ES20\d\d, \w+ decorators$/, '');

// With `doublecast/register` alone there are no scopes, and so nothing would end a mock. Vitest 3 is refused.
const CHOSEN = ROWS.filter(
  (row) =>
    row === ROWS.find((first) => setUpOf(first) === setUpOf(row)) && !/--require$|twice$|^Vitest 3/.test(row.title),
);

describe('loadFresh and mockModule', () => {
  for (const row of CHOSEN) {
    it(`pass under ${row.title}`, function () {
      const { 'neighbour.spec.ts': neighbour, ...sources } = fixtures();
      // Mocha loads its files in the order of their names.
      const workspace = moduleWorkspace(this, row, {
        ...sources,
        'a.spec.ts': neighbour,
        'z.spec.ts': neighbour.replace('has the', 'still has the'),
      });
      const { status, output } = workspace.run(row.command.replace('legacy.spec', '*.spec'));
      expect(status, output).to.equal(0);
      expect(passed(output), output).to.equal(TESTS);
      expect(output).not.to.match(/DoublecastWarning/);
    });
  }
});
