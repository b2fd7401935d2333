import { expect } from 'chai';
import { runStaticInitializer, stubStaticInitializer } from '../../../src/mocks/static-initializer';
import { withAgent } from '../support/load';
import { loadThrough, pipelines } from '../support/pipelines';

const BEFORE = `
  const tools: any = { note, list: (text: string) => [note(text)] }, key = 'key', yes = [1].length > 0;
  enum Level { Low }
  class Base { static base(text: string) { return note(text); } }
  class Part { constructor(text: string) { note(text); } }`;

/** Each notes \`@\` as it initializes. */
const MEMBERS = [
  "static $ = tools?.note('@');",
  "static $ = tools.note?.('@') ?? 1;",
  "static $ = tools.none ?? note('@');",
  "static $ = { ...tools.list('@'), a: 1 };",
  "static $ = { [key]: note('@') };",
  "static $ = [...tools.list('@'), 1];",
  "static $ = tools.note(...['@']);",
  "static $ = new Part(...(['@'] as [string]));",
  "static $ = new Part('@');",
  "static $ = `a${note('@')}`;",
  "static $ = String.raw`a${note('@')}`;",
  "static $ = note('@').length ** 2;",
  "static $ = typeof note('@');",
  "static $ = note('@') instanceof Part;",
  "static $ = <any>(note('@') as string)!;",
  "static $ = (note('@'), 1);",
  "static $ = (note('@'), tools);",
  "static $ = (tools.a = note('@'));",
  "static $ = (tools.$ ||= note('@'));",
  "static $ = Level.Low + note('@');",
  "static $ = yes\n ? note('@')\n : 1;",
  "static $ =\n // why\n (\n note('@')\n );",
  "static $ = tools\n .list('@')\n .map(String);",
  "static $ = [\n 1,\n note('@'),\n ];",
  "static $ = (\n 1,\n note('@')\n );",
  "static $ = (() => { return note('@'); })();",
  "static $ = (function () { return note('@'); })();",
  "static $ = (async () => { note('@'); })();",
  "static $ = super.base('@');",
  "static $ = this.base('@');",
  "static $ = Trouble.base('@');",
  "static $ = class extends (note('@'), Base) {};",
  "static $ = new (class { a = note('@'); })();",
  "static readonly $: Map<string, () => { a: 1; b: 2 }> = note('@') as any;",
  "protected static $?: <T = string>(\n a: T,\n ) => void = note('@') as any;",
  "static $: {\n a: string;\n } = note('@') as any;",
  "static 'a $' = note('@');",
  "static [key + '$'] = note('@');",
  "static é$ = note('@');",
  "static $ = `${{ a: { b: { c: `${'}'}` } } }.a}` + note('@');",
  "static { note('@') }",
  "static{note('@')}",
  "static /* why */ {\n // why\n note('@');\n }",
  "static { tools?.note('@'); }",
  "static { tools.none ??= undefined; note('@'); }",
  "static { tools.a = note('@'); }",
  "static { (Trouble as any).$ = note('@'); }",
  "static { (this as any).$ = note('@'); }",
  "static { (this as any).$ = 1; note('@'); }",
  "static { _outer = note('@'); }",
  "static { new Part('@'); }",
  "static { yes && note('@'); }",
  "static { void note('@'); }",
  "static { if (yes) note('@'); }",
  "static { for (const text of ['@']) note(text); }",
  "static { try { note('@'); } finally {} }",
  "static { let a; a = note('@'); }",
  "static { var a = note('@'); }",
  "static { const { length } = note('@'); }",
  "static { [tools.a] = tools.list('@'); }",
  "static { ({ length: tools.a } = note('@')); }",
  "static { function inner() { note('@'); } inner(); }",
  "static { class Inner { a = note('@'); } new Inner(); }",
  "static { type A = 1; { note('@'); } }",
  "static { (async () => { note('@'); })(); }",
  "static { (() => { note('@'); })(); }",
  "static { const a = `${{ a: { b: { c: `${'}'}` } } }.a}`; if (a) /[}'`]/.test(a); note('@'); }",
  "static { Object.defineProperty(this, '$', { value: note('@') }); }",
  "static { Object.assign(this, { ...tools.list('@') }); }",
];

/** The user's own statements, in the shapes that compilers give to initializers. */
const AFTER = `
  (Trouble as any).after = note('after');
  (() => { note('after'); })();
  tools?.note('after');
  Object.defineProperty(Trouble, 'defined', { value: note('after') });`;

const written = MEMBERS.map((member, index) => member.replace('@', `${index}`).replace(/\$(?!\{)/g, `member${index}`));
const classOf = (members: string[], index: number) =>
  `export class Trouble extends Base {\n${members.join('\n')}\n}${AFTER}\n`.replaceAll('Trouble', `Trouble${index}x`);

const GROUPINGS = { 'in one class': [written], 'each in a class of its own': written.map((member) => [member]) };

for (const pipeline of pipelines) {
  describe(`static members of every shape, from ${pipeline.name}`, () => {
    withAgent(__filename);

    for (const [grouping, classes] of Object.entries(GROUPINGS)) {
      it(`are held back ${grouping}`, async () => {
        const names = classes.map((_, index) => `Trouble${index}x`);
        for (const name of names) stubStaticInitializer(name);
        const { log, exports } = await loadThrough(
          pipeline,
          `${BEFORE}\nlet _outer;\n${classes.map(classOf).join('')}`,
        );
        expect(log.flatMap((entry) => MEMBERS[+entry] ?? [])).to.eql([]);
        expect(log.splice(0)).to.have.length(4 * classes.length);

        for (const name of names) runStaticInitializer(exports[name]);
        expect(log.map((entry) => MEMBERS[+entry])).to.eql(MEMBERS);
      });
    }
  });
}
