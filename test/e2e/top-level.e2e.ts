import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROWS } from './everywhere/rows';
import { passed } from './everywhere/workspace';
import { moduleWorkspace } from './modules/workspace';

const TESTS = 14;
const FOLDER = join(__dirname, 'top-level/project');

/** Each way to load modules, once. The compilers and their targets are tried in test/modules/top-level. */
const CHOSEN = [
  /Node (20|26): Mocha, (CommonJS|ES modules)$/,
  /Node 22: (Mocha, then (tsx|ts-node)|node:test, CommonJS$)/,
  /Node 24: (node:test, (ES modules$|type stripping)|tsx, then node:test)/,
  /Jest 30: (ES modules$|no configuration|(babel-jest|@swc\/jest), ES2022, legacy)/,
  /Jest 29: ts-jest, ES2017, legacy/,
  /Vitest (4: default pool$|5: threads, )/,
];

describe('internals, replace and module initializers', () => {
  for (const row of ROWS.filter(({ title }) => process.env.ALL_ROWS || CHOSEN.some((chosen) => chosen.test(title)))) {
    it(`pass under ${row.title}`, function () {
      const sources = readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name), 'utf8')]);
      const workspace = moduleWorkspace(this, row, Object.fromEntries(sources));
      if (row.form === 'CommonJS') {
        workspace.project.write({ 'barrel.js': "const { LIMIT } = require('./limits');\nmodule.exports = { LIMIT };" });
      }
      const { status, output } = workspace.run(row.command.replace('legacy.spec', '*.spec'));
      expect(status, output).to.equal(0);
      expect(passed(output), output).to.equal(TESTS);
    });
  }
});
