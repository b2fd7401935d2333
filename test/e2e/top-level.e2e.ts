import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROWS } from './everywhere/rows';
import { passed, type Row } from './everywhere/workspace';
import { moduleWorkspace } from './modules/workspace';

const TESTS = 14;
const FOLDER = join(__dirname, 'top-level/project');

/** What only ES modules have. */
const ES_TESTS = 5;
const ES_SOURCES = {
  'awaiting.js': `import { log } from './events.js';
    const connect = async () => log.push(await 'connected');
    await connect();
    try { await Promise.reject(); } catch { log.push('caught'); }
    log.push('done');`,
  'default-function.js': "const KIND = 'function'; export default function () { return KIND; }",
  'default-arrow.js': "const KIND = 'arrow'; export default () => KIND",
  'default-class.js': "export default class { kind = KIND; }\nconst KIND = 'class';",
  'old.cjs': 'const HALF = 40; exports.WIDTH = 2 * HALF;',
  'lines.js': `import { EOL } from 'node:os';
    import old, { WIDTH } from './old.cjs';
    export { old };
    export const endOfLine = () => EOL, width = () => WIDTH;`,
};

/** Each way to load modules, once. The compilers and their targets are tried in test/modules/top-level. */
const CHOSEN = [
  /Node (20|24): Mocha, (CommonJS|ES modules)$/,
  /Node 22: (Mocha, then (tsx|ts-node)|node:test, CommonJS$)/,
  /Node 24: (node:test, (ES modules$|type stripping)|tsx, then node:test)/,
  /Jest 30: (ES modules$|no configuration|(babel-jest|@swc\/jest), ES2022, legacy)/,
  /Jest 29: ts-jest, ES2017, legacy/,
  /Vitest (4: default pool$|5: threads, )/,
];

const chosen = ROWS.filter(({ title }) => process.env.ALL_ROWS || CHOSEN.some((pattern) => pattern.test(title))).map(
  (row): Row =>
    /24: Mocha, \w+( modules)?$/.test(row.title) ? { ...row, node: 26, title: row.title.replace('24', '26') } : row,
);

describe('internals, replace and module initializers', () => {
  for (const row of chosen) {
    it(`pass under ${row.title}`, function () {
      const sources = readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name), 'utf8')]);
      const workspace = moduleWorkspace(this, row, Object.fromEntries(sources));
      if (row.form === 'CommonJS') {
        workspace.project.write({ 'barrel.js': "const { LIMIT } = require('./limits');\nmodule.exports = { LIMIT };" });
      }
      const isEs = row.form === 'ES modules';
      if (isEs) {
        const header = / --test\b/.test(row.command) ? "import { it } from 'node:test';\n" : '';
        const spec = header + readFileSync(join(FOLDER, '../es-modules.spec.mjs'), 'utf8');
        workspace.project.write({ ...ES_SOURCES, 'es-modules.spec.js': spec });
      }
      const { status, output } = workspace.run(row.command.replace('legacy.spec', '*.spec'));
      expect(status, output).to.equal(0);
      expect(passed(output), output).to.equal(TESTS + (isEs ? ES_TESTS : 0));
    });
  }
});
