import { expect } from 'chai';
import { runStaticInitializer, stubStaticInitializer } from '../../../src/mocks/static-initializer';
import { withAgent } from '../support/load';
import { loadThrough, pipelines } from '../support/pipelines';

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
  'a file with CRLF and other than ASCII': `// größe 😀\nexport class Trouble {${MEMBERS}}${AFTER}`.replaceAll(
    '\n',
    '\r\n',
  ),
  'an abstract, generic class': `export abstract class Trouble<T = any> { abstract a?: T; ${MEMBERS}}${AFTER}`,
  'a namespace': `namespace Space { export class Trouble {${MEMBERS}} }\nexport const { Trouble } = Space;${AFTER}`,
  'a mixin': `const mix = (Base: any) => class Trouble extends Base {${MEMBERS}};\nexport const Trouble = mix(class {});${AFTER}`,
  'a list of variables': `export const Trouble = class {${MEMBERS}}, other = 1;${AFTER}`,
  'a property': `const all = { Trouble: class {${MEMBERS}} };\nexport const { Trouble } = all;${AFTER}`,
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

for (const pipeline of pipelines) {
  describe(`static initializers from ${pipeline.name}`, () => {
    withAgent(__filename);

    for (const [form, source] of Object.entries(FORMS)) {
      it(`are held back in ${form}, while the code after it runs`, async () => {
        stubStaticInitializer('Trouble');
        const { exports, log } = await loadThrough(pipeline, source);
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

    it('run as ever when they are not stubbed', async () => {
      stubStaticInitializer('Other');
      const { exports, log } = await loadThrough(pipeline, FORMS['a declaration']);
      const plain = await loadThrough(pipeline, FORMS['a declaration'], { plain: true });
      expect(log).to.eql(plain.log).and.include('block');
      expect(JSON.stringify({ ...exports.Trouble })).to.equal(JSON.stringify({ ...plain.exports.Trouble }));
    });

    it('are held back in a default export without a name', async () => {
      stubStaticInitializer('default');
      const source = "export default class { static x = note('field'); static { note('block'); } }\nnote('after');";
      expect((await loadThrough(pipeline, source)).log).to.eql(['after']);
    });

    it('are held back for the named class alone', async () => {
      stubStaticInitializer('Middle');
      const source = ['First', 'Middle', 'Last']
        .map((name) => `export class ${name} { static x = note('${name} field'); static { note('${name} block'); } }`)
        .join('\n');
      expect((await loadThrough(pipeline, source)).log).to.eql([
        'First field',
        'First block',
        'Last field',
        'Last block',
      ]);
    });

    it('are held back in a default export, and in a block that only throws', async () => {
      stubStaticInitializer('Trouble');
      const { exports } = await loadThrough(
        pipeline,
        "export default class Trouble { static { throw new Error('no driver'); } }",
      );
      expect(() => runStaticInitializer(exports.default)).to.throw('no driver');
    });

    if (pipeline.hasPrivate) {
      it('are held back in private fields, beside private methods', async () => {
        stubStaticInitializer('Trouble');
        const { exports, log } = await loadThrough(
          pipeline,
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
      if (style === 'legacy' && /Babel for node (14|20)/.test(pipeline.name)) continue;
      // Vite leaves standard decorators as they are, and no engine runs them yet.
      if (style === 'standard' && pipeline.name.startsWith('Vite')) continue;
      for (const onClass of ['@entity', '']) {
        // For ES5, swc itself puts the static fields of a decorated class on the wrong object.
        if (style === 'standard' && onClass && pipeline.name.startsWith('swc es5')) continue;
        it(`leave ${style} decorators working${onClass && ', with one on the class'}`, async () => {
          const source = DECORATORS[style] + DECORATED.replace('export class', `${onClass} export class`);
          const plain = await loadThrough(pipeline, source, { decorators: style, plain: true });
          const initializer = ['field', 'block', 'last'];
          stubStaticInitializer('Trouble');
          const { exports, log } = await loadThrough(pipeline, source, { decorators: style });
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
