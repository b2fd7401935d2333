import { expect } from 'chai';
import { instrument } from '../../../src/agent/transform/instrument';
import { type HoistedMocks, readHoistingSpecifier } from '../../../src/modules/registry/hoisted-mocks';

function hoistedFrom(source: string): HoistedMocks | undefined {
  const { code } = instrument(source, { filename: '/project/a.test.js' }) as { code: string };
  const statement = /hoistMocks"\)\]\?\.\((\{.*?"reloads":\[.*?\]\})\);/.exec(code)?.[1];
  return statement ? JSON.parse(statement) : readHoistingSpecifier(/import "(.*?)"/.exec(code)?.[1] ?? '');
}

const IMPORT = "import { mockModule } from 'doublecast';";
const specifiers = (source: string) => hoistedFrom(source)?.mocks.map(({ specifier }) => specifier) ?? [];

describe('the hoisting of mockModule', () => {
  it('finds the function under any name', () => {
    for (const source of [
      `${IMPORT} mockModule('pg');`,
      "import { mockModule as fake } from 'doublecast'; fake(`pg`);",
      "import * as dc from 'doublecast'; export const { Pool } = dc.mockModule('pg');",
      "const { mockModule: fake } = require('doublecast'); use(fake('pg').Pool);",
      "const dc = require('doublecast'); const { mockModule } = dc; mockModule('pg');",
      "var dc_1 = require('doublecast'); (0, dc_1.mockModule)('pg');",
      "require('doublecast').mockModule('pg');",
    ]) {
      expect(specifiers(source), source).to.eql(['pg']);
    }
  });

  it('leaves calls that may not run, computed specifiers, and other functions of that name', () => {
    for (const source of [
      `${IMPORT} if (offline) mockModule('pg');`,
      `${IMPORT} offline && mockModule('pg');`,
      `${IMPORT} it('a', () => mockModule('pg'));`,
      `${IMPORT} mockModule(name);`,
      "import { mock } from 'doublecast'; import { mockModule } from './helpers.js'; mockModule('pg');",
      "const { mock } = require('doublecast'); function mockModule() {} mockModule('pg');",
    ]) {
      expect(specifiers(source), source).to.eql([]);
    }
  });

  it('takes along the values that need nothing of the file', () => {
    const values =
      "port: 80, url() { return process.env.URL; }, 'a b': new Map(), log, twice: () => log(2), here: __dirname";
    const [{ exports }] = hoistedFrom(`${IMPORT} const log = 1; mockModule('./a', { exports: { ${values} } });`).mocks;

    expect(exports).to.eql({
      port: 'port: 80',
      url: 'url() { return process.env.URL; }',
      'a b': "'a b': new Map()",
      log: null,
      twice: null,
      here: null,
    });
  });

  it('lets a module be missing only if the options may say so', () => {
    const options = ['', ', {}', ', { exports: {} }', ', { virtual: true }', ', options', ', { ...options }'];
    const virtual = options.map((text) => hoistedFrom(`${IMPORT} mockModule('a'${text});`).mocks[0].virtual);

    expect(virtual).to.eql([false, false, false, true, true, true]);
  });

  it('names the modules whose initializers are held back', () => {
    const source = "import { stubModuleInitializer } from 'doublecast'; stubModuleInitializer('./main.js');";

    expect(hoistedFrom(source)).to.eql({ file: '/project/a.test.js', mocks: [], reloads: ['./main.js'] });
  });
});
