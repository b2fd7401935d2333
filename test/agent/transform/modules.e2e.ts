import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { typescriptHook } from '../hosts/folder';
import { compilerNamed } from '../support/compilers';
import { instrumented } from '../support/load';

const source = (path: string) => JSON.stringify(resolve(__dirname, '../../../src', path));
const INSTALL = `require(${source('replace/runtime/install')}).installRuntime();`;
const API = `const { stubStaticInitializer } = require(${source('mocks/static-initializer')});
  const { replaceFunction } = require(${source('replace/runtime/replacements')});
  module.exports = { stubStaticInitializer, replaceFunction };`;
const TROUBLE = "class Trouble { static { throw new Error('no driver'); } }";

describe('instrumented files in a process of their own', () => {
  let directory: string;
  beforeEach(() => {
    directory = realpathSync(mkdtempSync(join(tmpdir(), 'doublecast modules ')));
    writeFileSync(join(directory, 'install.cjs'), INSTALL);
    writeFileSync(join(directory, 'api.cjs'), API);
  });
  afterEach(() => rmSync(directory, { recursive: true }));

  /** Instruments the files and runs the first. Gives what it prints. */
  function printedBy(
    files: Record<string, string>,
    preload = [typescriptHook, join(directory, 'install.cjs')],
  ): string {
    for (const [name, text] of Object.entries(files)) {
      const filename = join(directory, name);
      writeFileSync(filename, instrumented(text, { filename }).code);
    }
    const args = [...preload.flatMap((id) => ['-r', id]), join(directory, Object.keys(files)[0])];
    return execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' }).trim();
  }

  it('hoist stubStaticInitializer above ES imports, under another name too', () => {
    const printed = printedBy({
      'main.mjs': `import { Trouble } from './legacy.mjs';
        import './other.cjs';
        import { stubStaticInitializer as stub } from './api.cjs';
        stub('Trouble', { file: 'legacy' }); stub(\`Other\`, {});
        console.log(Trouble.name);`,
      'legacy.mjs': `export ${TROUBLE}`,
      'other.cjs': TROUBLE.replace('Trouble', 'Other'),
    });
    expect(printed).to.equal('Trouble');
  });

  it('hoist it above require, by hand and as compiled', () => {
    const { code } = compilerNamed('tsc ES2017').compile(`import './legacy.cjs';
      import { stubStaticInitializer } from './api.cjs';
      stubStaticInitializer('Trouble');`);
    const printed = printedBy({
      'main.cjs': `require('./compiled.cjs'); require('./other.cjs');
        const { stubStaticInitializer: stub } = require('./api.cjs');
        stub('Other'); console.log('loaded');`,
      'compiled.cjs': code,
      'legacy.cjs': TROUBLE,
      'other.cjs': TROUBLE.replace('Trouble', 'Other'),
    });
    expect(printed).to.equal('loaded');
  });

  it('hoist it out of the function that tsx puts round a file', () => {
    const printed = printedBy({
      'main.cjs': `__filename="main.ts";(()=>{
        require('./legacy.cjs'); var api = require('./api.cjs'); (0, api.stubStaticInitializer)('Trouble'); console.log('loaded');
        })()`,
      'legacy.cjs': TROUBLE,
    });
    expect(printed).to.equal('loaded');
  });

  it('bring no hooks of their own where the host promises the runtime', () => {
    const first = (source: string) => instrumented(source, { hooksInstalled: true }).code.replace(/loaded.*/, '');
    expect([first('f();'), first('export {};')]).to.eql([
      ' /*<~*/;const{__dc}=globalThis;var __dc$file=__dc.',
      ' /*<~*/;var __dc$file=__dc.',
    ]);
  });

  it('do not hoist a call whose arguments are not literals', () => {
    for (const args of ['name', "'Trouble', { file }", "'Trouble', options"]) {
      expect(instrumented(`stubStaticInitializer(${args});`).code).to.not.include('.hold(');
    }
  });

  it('run in an import cycle, before their own first line', () => {
    const files = {
      'a.mjs': "import './b.mjs'; export function early() { return new Date(0).getTime() + parseInt('1'); }",
      'b.mjs': "import { early } from './a.mjs'; console.log(early());",
    };
    expect([printedBy(files), printedBy(files, [])]).to.eql(['1', '1']);
  });

  it('run with no runtime, and obey one that is installed later', () => {
    const printed = printedBy(
      {
        'main.cjs': `const globalThis = {}, early = require('./early.cjs');
          const before = early.use();
          require('./install.cjs');
          const { replaceFunction, stubStaticInitializer } = require('./api.cjs');
          replaceFunction(early.send, () => 'double');
          (() => stubStaticInitializer('Known to be instrumented'.slice(0, 5)))();
          console.log(before, early.use(), Object.keys(global).includes('__dc'));`,
        'early.cjs': `function send() { return 'real'; }
          const all = { send }, list = new Array(); list.push(send);
          class A { static x = send(); #m() { return all.send(); } use(other) { return other?.#m(); } }
          module.exports = { send, use: () => [send(), new A().use(new A()), all?.send(), [].includes(send), list[0] === send].join() };`,
      },
      [typescriptHook],
    );
    expect(printed).to.equal('real,real,real,false,true double,double,double,false,true false');
  });

  it('show their functions as text without insertions, so that these run elsewhere', () => {
    const work =
      'function work(n) { class A { static x = Date.UTC(1970); #m() { return new Set([n]).size; } m() { return this.#m(); } } return JSON.stringify([A.x, new A().m()]); }';
    const printed = printedBy({
      'main.cjs': `${work}
        require('./install.cjs');
        console.log([work, require('node:vm').runInNewContext('(' + work + ')(1)'), Function.prototype.toString].join('\\n'));`,
    });
    expect(printed.split('\n')).to.eql([work, '[0,1]', 'function toString() { [native code] }']);
  });

  it('let Node find the named exports of compiled CommonJS', () => {
    const names = ['tsc ES2017', 'Babel for node 20'];
    const compiled = names.map((name, index) => [
      `${index}.cjs`,
      compilerNamed(name).compile(
        "export * from './all.cjs'; export { one } from './one.cjs'; export function own() {}",
      ).code,
    ]);
    const printed = printedBy({
      'main.mjs': `for (const index of [0, 1]) console.log(Object.keys(await import(\`./\${index}.cjs\`)).join());`,
      'all.cjs': 'function star() {} function second() {} module.exports = { star, second };',
      'one.cjs': 'exports.one = function () {};',
      ...Object.fromEntries(compiled),
    });
    const found = printed.split('\n').map((line) => line.split(','));
    expect(found).to.have.length(2);
    for (const keys of found) expect(keys).to.include.members(['one', 'own', 'second', 'star']);
  });
});
