import { expect } from 'chai';
import { runStaticInitializer, stubStaticInitializer } from '../../../src/mocks/static-initializer';
import { compilerNamed } from '../support/compilers';
import { load, withAgent } from '../support/load';

function logged(source: string, options = {}) {
  const log: unknown[] = [];
  const note = (entry: unknown) => log.push(entry) && entry;
  return { log, exports: load(source, { './note': { note } }, options) };
}
const NOTE = "const { note } = require('./note');";

describe('static initializers written by hand', () => {
  withAgent(__filename);
  beforeEach(() => stubStaticInitializer('Trouble'));

  it('keep literal and function-valued fields, and hold back the rest', () => {
    const { Trouble } = logged(`${NOTE} const OTHER = 1; exports.Trouble = class Trouble {
      static kept = [1, -2, 60 * 1000, 'a', \`b\`, /c/, null, undefined, { d: () => {} }, class {}, function () {}].length;
      static list = [1, -2, 60 * 1000, 'a', \`b\`, /c/, null, undefined, { d: () => {} }, class {}, function () {}];
      static named = OTHER; static made = new Map(); static nested = { a: [note(1)] }; static spread = { ...[] }; static bare;
      static {}
    };`).exports;
    expect(
      Object.entries(Trouble)
        .filter(([, value]) => value !== undefined)
        .map(([key]) => key),
    ).to.eql(['list']);
    expect(Object.keys(Trouble)).to.have.length(7);
  });

  it('set fields of every kind of key when they are run', () => {
    const { Trouble } = logged(`${NOTE} const key = 'computed'; exports.Trouble = class Trouble {
      static [key] = note(1); static 'two words' = note(2); static 3 = note(3); static #hidden = note(4);
      static read = () => this.#hidden;
    };`).exports;
    runStaticInitializer(Trouble);
    expect([Trouble.computed, Trouble['two words'], Trouble[3], Trouble.read()]).to.eql([1, 2, 3, 4]);
  });

  it('hold back a block that only assigns a literal', () => {
    const { Trouble } = logged('exports.Trouble = class Trouble { static { this.ready = true; } };').exports;
    expect(Trouble.ready).to.equal(undefined);
    runStaticInitializer(Trouble);
    expect(Trouble.ready).to.equal(true);
  });

  for (const definition of [
    'const Trouble = class { BODY };',
    'const Trouble = class Inner { BODY };',
    'exports.Trouble = class { BODY };',
    'exports.all = { Trouble: class { BODY } };',
    'class Outer { static Trouble = class { BODY }; }',
    'class Outer { static { class Trouble { BODY } } }',
  ]) {
    it(`are found by the name in ${definition}`, () => {
      expect(logged(`${NOTE} ${definition.replace('BODY', "static { note('block'); }")} note('after');`).log).to.eql([
        'after',
      ]);
    });
  }

  it('can be stubbed again for a module that is loaded afresh, after they were run', () => {
    const source = `${NOTE} exports.Trouble = class Trouble { static x = note(1); };`;
    runStaticInitializer(logged(source).exports.Trouble);
    expect(() => stubStaticInitializer('Trouble')).to.throw('too late');
    expect(logged(source).log).to.eql([]);
    expect(() => stubStaticInitializer('Trouble')).to.not.throw();
  });

  it('leave the statements after the class alone', () => {
    const { log } = logged(`${NOTE} class Trouble {} Trouble.x = note('assignment'); (() => { note('call'); })();`);
    expect(log).to.eql(['assignment', 'call']);
  });
});

describe("lowered static initializers, without the user's text", () => {
  withAgent(__filename);
  beforeEach(() => stubStaticInitializer('Trouble'));
  const SOURCE = `import { note } from './note';
    export class Trouble {
      static limit = 5;
      static driver = note('field');
      static self = Trouble;
      static { const first = note('block'); if (!first) throw first; }
      water() {}
    }`;

  for (const name of [
    'tsc ES5',
    'tsc ES2017, fields assigned',
    'tsc ES2017, fields defined',
    'tsc ES2022, fields assigned',
    'esbuild es2017',
    'Babel for node 8',
    'swc es2017',
  ]) {
    it(`are told by their shape in the output of ${name}`, () => {
      const { code } = compilerNamed(name).compile(`${SOURCE}\nnote('after');\nTrouble.more = note('more');`);
      const { log, exports } = logged(code);
      expect([log, exports.Trouble.limit]).to.eql([['after', 'more'], 5]);
      runStaticInitializer(exports.Trouble);
      expect([log.slice(2), exports.Trouble.driver]).to.eql([['field', 'block'], 'field']);
    });
  }

  const { code, map } = compilerNamed('tsc ES2017, fields assigned').compile(`${SOURCE}\nTrouble.more = note('more');`);
  const { sourcesContent, ...bareMap } = JSON.parse(map as string);

  it('take in an assignment that directly follows the class, when there is no map at all', () => {
    expect(logged(code).log).to.eql([]);
  });

  it('do not take in an assignment that awaits or yields', async () => {
    const { wait, step } = logged(`exports.__esModule = true;
      exports.wait = async () => { class Trouble {} Trouble.x = await 1; return Trouble.x; };
      exports.step = function* () { class Trouble {} Trouble.x = [yield 2]; };`).exports;
    expect([await wait(), step().next().value]).to.eql([1, 2]);
  });

  it('are told by their shape when the text is in a language that cannot be read', () => {
    const sourceMap = { ...bareMap, sourcesContent: [`${sourcesContent[0]}\n</script>`] };
    expect(logged(code, { sourceMap }).log).to.eql(['more']);
  });

  it('end with the class, by a map that lacks the text', () => {
    expect(logged(code, { sourceMap: bareMap }).log).to.eql(['more']);
  });

  it('are told by a text that the host gives beside such a map', () => {
    expect(logged(code, { sourceMap: () => bareMap, original: sourcesContent[0] }).log).to.eql(['more']);
  });
});

describe("lowered static initializers, in the user's text", () => {
  withAgent(__filename);
  beforeEach(() => stubStaticInitializer('Trouble'));

  for (const target of ['es2017', 'es2022']) {
    it(`are found in a class that a minifier has renamed, for ${target}`, () => {
      const { code, map } = require('esbuild').transformSync(
        `import { note } from './note'; class Trouble { static x = note('field'); static { note('block'); } }
        note('after'); export const make = () => new Trouble();`,
        { minify: true, format: 'cjs', target, sourcemap: true },
      );
      expect(code).to.not.include('Trouble');
      expect(logged(code, { sourceMap: map }).log).to.eql(['after']);
    });
  }

  for (const name of ['tsc ES2017', 'esbuild es2017', 'swc es2017']) {
    it(`are found after a byte-order mark and beside decorated parameters, from ${name}`, () => {
      const { code, map } = compilerNamed(name).compile(
        `\uFEFFimport { note } from './note'; const mark = (): any => () => {}; @mark() export class Trouble { static { note('block') }
          static self = note(Trouble); constructor(@mark() private a: string) {} }
        Trouble.self = note('after');`,
        'legacy',
      );
      expect(logged(code, { sourceMap: map }).log).to.eql(['after']);
    });
  }

  for (const name of ['tsc ES2017, fields assigned', 'esbuild es2017', 'Babel for ie 11', 'swc es2017']) {
    const compiled = (source: string) => {
      const { code, map } = compilerNamed(name).compile(`import { note } from './note';\n${source}`);
      return logged(code, { sourceMap: map }).log;
    };

    it(`are not confused by types, strings, comments or missing semicolons, from ${name}`, () => {
      const log = compiled(`export class Trouble {
          private static readonly a: { b: () => string; c?: number } = note('typed') as any
          static readonly = note('}')
          static ['d'] =
            note(\`\${{ e: '{' }.e}\`)
          static { /}/.test(note("static {")) }
          static method() { return 1 }
        }
        // static fake = {
        (Trouble as any).after = note('after')
        const options = { static: note('key') }
        note(options.static)`);
      expect(log).to.eql(['after', 'key', 'key']);
    });

    it(`do not take in a statement that has a class of the same name in it, from ${name}`, () => {
      const inner = "[1].forEach(() => { class Trouble { static x = note('inner'); } note('rest'); });";
      expect(compiled(`class Trouble { static x = note('outer'); }\n${inner}`)).to.eql(['rest']);
      expect(compiled(`class Trouble {}\n${inner}`)).to.eql(['rest']);
    });

    it(`keep the literals and functions that become calls, from ${name}`, async () => {
      const { code, map } = compilerNamed(name).compile(`export class Trouble {
        static size = 2 ** 3 as number; static Part = class {}; static all = { async *read() {}, load: async () => 1 };
      }`);
      const { size, Part, all } = logged(code, { sourceMap: map }).exports.Trouble;
      expect([size, typeof Part, await all.load()]).to.eql([8, 'function', 1]);
    });

    it(`are not held back in a class whose name only starts alike, from ${name}`, () => {
      const classes = ['Trouble', 'Trouble2'].map((id) => `export class ${id} { static x = note(${id}.name); }`);
      expect(compiled(classes.join('\n')))
        .to.have.length(1)
        .and.match(/Trouble2/);
    });

    it(`do not take in the rest of a block that their class is in, from ${name}`, () => {
      const log = compiled(
        "export class Outer { static { class Trouble { static x = note('field'); } note('rest'); } }",
      );
      expect(log).to.eql(['rest']);
    });
  }
});
