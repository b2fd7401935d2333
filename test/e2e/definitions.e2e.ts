import { expect } from 'chai';
import { ROWS } from './everywhere/rows';
import { passed, type Row, Workspace } from './everywhere/workspace';

const SPEC_TESTS = 8;

function expectToPass(folder: Workspace, tests: number, command?: string): void {
  const { status, output } = folder.run(command);
  expect(status, output).to.equal(0);
  expect(passed(output), output).to.equal(tests);
  expect(output).not.to.match(/DoublecastWarning/);
}

function rowNamed(title: RegExp): Row {
  const row = ROWS.find((one) => title.test(one.title));
  if (row === undefined) throw new Error(`No row is named ${title}`);
  return row;
}

const MAIL = `
function real() { throw new Error('real code ran'); }
export const send = ({ to }: { to: string }) => real();
export class Mailer { constructor(size: number) { real(); } static limit() { real(); } }
class Client { post() { real(); } }
export const client = new Client();
export const boot = [() => send({ to: 'a' }), () => Mailer.limit(), () => client.post(), () => new Mailer(1)];
`;

/** `again` is the code that loads the module anew. */
const copySpec = (again: string, header = '') => `${header}
import { loadFresh, mockConstruction, mockStatic, verify, verifyNew } from 'doublecast';
import { boot, client, Mailer, send } from './mail';
it('reaches a copy', async () => {
  for (const target of [send, Mailer, client]) mockStatic(target);
  mockConstruction(Mailer);
  let copy: any;
  ${again};
  if (copy.boot === boot) throw new Error('not a copy');
  for (const step of copy.boot) step();
  verify(send)({ to: 'a' });
  verify(Mailer).limit();
  verify(client).post();
  verifyNew(Mailer)(1);
});`;

const DEEP_SPEC = `
import { mockStatic, when } from 'doublecast';
import { page } from './deep';
it('reaches a deep file', () => {
  mockStatic(encodeURI);
  when(encodeURI('a')).thenReturn('mocked');
  if (!page().startsWith('mockedxxx')) throw new Error(page().slice(0, 9));
});`;

describe('interception at the definition', () => {
  // Each runner, and each compiler with each target. The versions of Node and of the runners make no difference here.
  const rows = ROWS.filter(({ title }) =>
    /^(Node 24: (Mocha|node:test), (CommonJS|ES modules|type stripping)$|Mocha, ts|Jest 30: .*(ES20\d\d|ES modules$)|Vitest 4)/.test(
      title,
    ),
  );
  for (const row of rows.filter(({ title }) => !title.includes('type checking'))) {
    it(`holds under ${row.title}`, function () {
      const folder = new Workspace(this, row).add('../definitions/definitions.spec.ts', '../definitions/office.ts');
      expectToPass(folder, SPEC_TESTS, row.command.replace('legacy.spec', 'definitions.spec'));
    });
  }

  const reloads: [string, RegExp, string, string?][] = [
    ['jest.isolateModules', /Jest 30: no configuration/, "jest.isolateModules(() => { copy = require('./mail'); })"],
    ['jest.resetModules', /Jest 30: no configuration/, "jest.resetModules(); copy = require('./mail')"],
    [
      'vi.resetModules',
      /Vitest 4: default pool$/,
      "vi.resetModules(); copy = await import('./mail.js')",
      "import { vi } from 'vitest';",
    ],
    [
      'a cleared require.cache',
      /20: Mocha, CommonJS/,
      "delete require.cache[require.resolve('./mail')]; copy = require('./mail')",
    ],
    ['loadFresh', /20: node:test, ES modules$/, "copy = await loadFresh(() => import('./mail.js'))"],
  ];
  for (const [title, runner, again, header] of reloads) {
    it(`reaches the copy that ${title} brings`, function () {
      const folder = new Workspace(this, rowNamed(runner));
      expectToPass(folder.write({ 'mail.ts': MAIL, 'legacy.spec.ts': copySpec(again, header) }), 1);
    });
  }

  for (const row of [/20: Mocha, CommonJS/, /20: node:test, ES modules$/].map(rowNamed)) {
    it(`instruments 5,000 concatenated strings under ${row.title}`, function () {
      const folder = new Workspace(this, row).write({ 'legacy.spec.ts': DEEP_SPEC });
      const start = row.form === 'CommonJS' ? 'exports.page' : 'export const page';
      folder.project.write({ 'deep.js': `${start} = () => encodeURI('a')${'\n+ "x"'.repeat(5000)};` });
      expectToPass(folder, 1);
    });
  }
});
