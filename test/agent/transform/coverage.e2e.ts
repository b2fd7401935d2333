import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { mapToInput } from '../../../src/agent/transform/output/source-map';
import { Lines } from '../../../src/agent/transform/syntax/lines';
import { compilerNamed } from '../support/compilers';
import { instrumented } from '../support/load';

const SOURCE = `const mail = { send: (text) => text.length };
function price(count) {
  if (count > 10) {
    return discount(mail.send('many'));
  }
  return count < 0 ? mail.send('none') : Number.parseInt(String(count), 10) || discount(1);
}
function discount(amount) {
  return new Date(amount).getTime();
}
class Meter {
  static limit = price(2);
  static other =
    price(3) || discount(4);
  static {
    if (Meter.limit > 5) {
      mail.send('over');
    }
  }
  #read() {
    return mail?.send('read');
  }
  show() {
    return this.#read();
  }
}
for (const letter of JSON.stringify([price(1)])) mail.send(letter);
module.exports = { price, discount, Meter };
`;

describe("c8's figures, through the source map", () => {
  let directory: string;
  beforeEach(() => {
    directory = realpathSync(mkdtempSync(join(tmpdir(), 'doublecast-coverage-')));
  });
  afterEach(() => rmSync(directory, { recursive: true }));

  function figures(name: string, code: string, map?: object) {
    const cwd = join(directory, name);
    mkdirSync(cwd);
    const inline = map && Buffer.from(JSON.stringify({ ...map, sources: ['source.js'] })).toString('base64');
    writeFileSync(
      join(cwd, 'main.js'),
      inline ? `${code}\n//# sourceMappingURL=data:application/json;base64,${inline}` : code,
    );
    const c8 = require.resolve('c8/bin/c8.js');
    const env = { ...process.env, NODE_V8_COVERAGE: join(cwd, 'raw') };
    execFileSync(process.execPath, [c8, '-r', 'json-summary', process.execPath, 'main.js'], { cwd, env });
    const { lines, functions, branches } = JSON.parse(
      readFileSync(join(cwd, 'coverage/coverage-summary.json'), 'utf8'),
    ).total;
    return { lines, functions, branches };
  }

  it('are the same for JavaScript', () => {
    const result = instrumented(SOURCE);
    // c8 counts a script itself as a branch unless it has a map, so the plain one gets a map that moves nothing.
    const unmoved = { source: SOURCE, lines: new Lines(SOURCE), insertions: [], movedFrames: new Map() };
    const plain = figures('plain', SOURCE, mapToInput(unmoved, 'source.js'));
    expect(plain.branches.pct).to.be.within(1, 99);
    expect(figures('instrumented', result.code, result.map())).to.eql(plain);
  });

  for (const name of ['tsc ES2017', 'tsc ES2022', 'esbuild es2022, fields defined', 'Babel for node 8']) {
    it(`are the same for the output of ${name}`, () => {
      const { code, map } = compilerNamed(name).compile(SOURCE);
      const result = instrumented(code, { sourceMap: map });
      const plain = figures('plain', code, typeof map === 'string' ? JSON.parse(map) : map);
      expect(plain.branches.pct).to.be.within(1, 99);
      expect(figures('instrumented', result.code, result.map())).to.eql(plain);
    });
  }
});
