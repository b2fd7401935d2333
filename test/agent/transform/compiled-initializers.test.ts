import { expect } from 'chai';
import { runStaticInitializer, stubStaticInitializer } from '../../../src/mocks/static-initializer';
import { type Compiler, compilers, type Decorators } from '../support/compilers';
import { instrumented, run, withAgent } from '../support/load';

/** Runs the source, compiled, and gives its exports with the log of what it passed to `note`. */
function loadWith(compiler: Compiler, source: string, decorators: Decorators = 'none', plain = false) {
  const log: string[] = [];
  const note = (text: string) => {
    log.push(text);
    return text;
  };
  const { code, map } = compiler.compile(`import { note } from './note';\n${source}`, decorators);
  const exports = run(plain ? code : instrumented(code, { sourceMap: map }).code, { './note': { note } });
  return { exports, log };
}

const MEMBERS = `
  static limit = 5;
  static table = { sizes: [1, -2], name: \`pump\` };
  static make = () => 'made';
  static later = async () => 'later';
  static driver: string = note('field');
  static { const first = note('block'); if (!first) throw new Error('never'); }
  static { note('one'); note('two'); }
  static { this.limit = 6; }
  static copy = this.driver + '!';
  water() { return 'water'; }
`;
const AFTER = `
(Trouble as any).after = note('assignment after');
(() => { note('call after'); })();
Trouble.driver = Trouble.driver || note('same field after') && undefined;
`;
const INITIALIZER = ['field', 'block', 'one', 'two'];
const FOLLOWING = ['assignment after', 'call after', 'same field after'];

const FORMS = {
  'a declaration': `export class Trouble {${MEMBERS}}${AFTER}`,
  'an expression': `export const Trouble = class {${MEMBERS}};${AFTER}`,
  'a subclass': `class Base {}\nexport class Trouble extends Base {${MEMBERS}}${AFTER}`,
  'a class on one line': `export class Trouble {${MEMBERS}}${AFTER}`.replaceAll('\n', ' '),
  'a class in a function': `function make() { class Trouble {${MEMBERS}}${AFTER} return Trouble; }\nconst made = make();\nexport { made as Trouble };`,
};

const DECORATORS = {
  legacy: `
    function entity(target: any) { note('class decorator'); target.isEntity = true; return target; }
    function member(_target: any, key: string): any { note('decorator of ' + key); }`,
  standard: `
    function entity(target: any, context: any) {
      note('class decorator');
      context.addInitializer(function (this: any) { this.isEntity = true; });
      return target;
    }
    function member(_value: any, context: any): any { note('decorator of ' + context.name); }`,
};
const DECORATED = `
  export class Trouble {
    @member static limit = 5;
    @member static driver = note('field');
    static { note('block'); }
    @member water() { return 'water'; }
    static last = note('last');
  }
  note('after');`;

for (const compiler of compilers) {
  describe(`static initializers from ${compiler.name}`, () => {
    withAgent(__filename);

    for (const [form, source] of Object.entries(FORMS)) {
      it(`are held back in ${form}, while the code after it runs`, () => {
        stubStaticInitializer('Trouble');
        const { exports, log } = loadWith(compiler, source);
        const { Trouble } = exports;
        expect(log).to.eql(FOLLOWING);
        expect([Trouble.limit, Trouble.table.sizes, Trouble.make()]).to.eql([5, [1, -2], 'made']);
        expect(Trouble.later).to.be.a('function');
        expect([Trouble.driver, Trouble.copy]).to.eql([undefined, undefined]);

        runStaticInitializer(Trouble);
        expect(log).to.eql([...FOLLOWING, ...INITIALIZER]);
        expect([Trouble.limit, Trouble.driver, Trouble.copy]).to.eql([6, 'field', 'field!']);
      });
    }

    it('run as ever when they are not stubbed', () => {
      stubStaticInitializer('Other');
      const { exports, log } = loadWith(compiler, FORMS['a declaration']);
      const plain = loadWith(compiler, FORMS['a declaration'], 'none', true);
      expect(log).to.eql(plain.log).and.include('block');
      expect(JSON.stringify({ ...exports.Trouble })).to.equal(JSON.stringify({ ...plain.exports.Trouble }));
    });

    it('are held back for the named class alone', () => {
      stubStaticInitializer('Middle');
      const source = ['First', 'Middle', 'Last']
        .map((name) => `export class ${name} { static x = note('${name} field'); static { note('${name} block'); } }`)
        .join('\n');
      expect(loadWith(compiler, source).log).to.eql(['First field', 'First block', 'Last field', 'Last block']);
    });

    it('are held back in a default export, and in a block that only throws', () => {
      stubStaticInitializer('Trouble');
      const { exports } = loadWith(
        compiler,
        "export default class Trouble { static { throw new Error('no driver'); } }",
      );
      expect(() => runStaticInitializer(exports.default)).to.throw('no driver');
    });

    if (compiler.hasPrivate) {
      it('are held back in private fields, beside private methods', () => {
        stubStaticInitializer('Trouble');
        const { exports, log } = loadWith(
          compiler,
          `export class Trouble {
            #level = 1;
            static #fixed = 2;
            static #driver = note('field');
            #secret() { return this.#level; }
            static #both() { return [Trouble.#fixed, Trouble.#driver]; }
            static read() { return [new Trouble().#secret(), ...Trouble.#both()]; }
          }`,
        );
        expect([log, exports.Trouble.read()]).to.eql([[], [1, 2, undefined]]);
        runStaticInitializer(exports.Trouble);
        expect(exports.Trouble.read()).to.eql([1, 2, 'field']);
      });
    }

    for (const style of ['legacy', 'standard'] as const) {
      // Babel itself cannot compile legacy decorators while it leaves class fields as they are.
      if (style === 'legacy' && /Babel for node (14|20)/.test(compiler.name)) continue;
      for (const onClass of ['@entity', '']) {
        // For ES5, swc itself puts the static fields of a decorated class on the wrong object.
        if (style === 'standard' && onClass && compiler.name.startsWith('swc es5')) continue;
        it(`leave ${style} decorators working${onClass && ', with one on the class'}`, () => {
          const source = DECORATORS[style] + DECORATED.replace('export class', `${onClass} export class`);
          const plain = loadWith(compiler, source, style, true);
          const initializer = ['field', 'block', 'last'];
          stubStaticInitializer('Trouble');
          const { exports, log } = loadWith(compiler, source, style);
          const { Trouble } = exports;
          expect(log)
            .to.eql(plain.log.filter((entry) => !initializer.includes(entry)))
            .and.include('decorator of water');
          expect([Trouble.limit, Trouble.isEntity, Trouble.name]).to.eql([
            5,
            plain.exports.Trouble.isEntity,
            plain.exports.Trouble.name,
          ]);
          expect(new Trouble().water()).to.equal('water');

          runStaticInitializer(Trouble);
          expect(log.slice(-3)).to.eql(initializer);
          expect([Trouble.driver, Trouble.last]).to.eql(['field', 'last']);
        });
      }
    }
  });
}
