import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import { expect } from 'chai';
import { parse } from 'meriyah';
import { instrument } from '../../../src/agent/transform/instrument';
import { withoutInsertions } from '../../../src/replace/runtime/marks';
import { whileReplaced } from '../support/load';
import { loadInstrumented } from '../support/packages';
import { workloads } from '../support/workloads.cjs';

function formatOf(code: string): 'commonjs' | 'module' | undefined {
  try {
    compileFunction(code);
    return 'commonjs';
  } catch {
    try {
      parse(code, { sourceType: 'module', next: true, jsx: true });
      return 'module';
    } catch {
      return undefined;
    }
  }
}

describe('code that we did not write', () => {
  it('parses again after the transform, for every file in node_modules', function () {
    this.timeout(600_000);
    const entries = readdirSync(resolve(__dirname, '../../../node_modules'), { recursive: true, withFileTypes: true });
    const files = entries.filter((entry) => entry.isFile() && /\.[cm]?js$/.test(entry.name));
    const faults = files.flatMap(({ parentPath, name }) => {
      const filename = join(parentPath, name);
      const source = readFileSync(filename, 'utf8');
      const result = instrument(source, { filename });
      if (!result.ok) return formatOf(source) ? [`${filename} is rejected: ${result.reason}`] : [];
      if (withoutInsertions(result.code) !== source) return [`${filename} is changed`];
      return formatOf(result.code) || !formatOf(source) ? [] : [`${filename} no longer parses`];
    });
    expect(files.length).to.be.above(1000);
    expect(faults).to.eql([]);
  });

  for (const [name, work] of Object.entries(workloads)) {
    it(`gives the same output in ${name}, whether or not something else is mocked`, () => {
      const expected = work(require(name));
      const exports = loadInstrumented(name);
      expect(expected.length).to.be.above(1000);
      expect(exports).to.not.equal(require(name));
      expect(work(exports)).to.equal(expected);
      expect(whileReplaced(formatOf, parse, () => work(exports))).to.equal(expected);
    });
  }
});
