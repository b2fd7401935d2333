import { expect } from 'chai';
import fc from 'fast-check';
import { watchAllFiles } from '../../../src/replace/runtime/definitions';
import { withoutInsertions } from '../../../src/replace/runtime/marks';
import { interceptConstruction } from '../../../src/replace/runtime/replacements';
import { instrumented, run, whileReplaced } from '../support/load';

/** Everything that a program can touch writes to the trace: calls, receivers, getters and constructions. */
const WORLD = `const trace = exports.trace = [];
const show = (value) => (typeof value === 'function' || (typeof value === 'object' && value) ? value.id ?? typeof value : String(value));
function f() { 'use strict'; const args = [...arguments]; trace.push('f ' + show(this) + ' ' + args.map(show)); return args.length ? args[0] : o; }
class C { constructor(...args) { trace.push('C ' + args.map(show)); this.f = f; this.id = 'instance'; } }
var o = { id: 'o', f, C, n: null, get g() { trace.push('get g'); return f; }, get o() { trace.push('get o'); return o; } };
var v, none, key = 'f';
f.id = 'f';
`;

const fill = (template: string, parts: string[]) => template.replace(/\$(\d)/g, (_, index) => parts[index]);
const from = (templates: string[], ...parts: fc.Arbitrary<string>[]) =>
  fc.tuple(fc.constantFrom(...templates), ...parts).map(([template, ...rest]) => fill(template, rest));

const { statement, expression } = fc.letrec<{ chain: string; expression: string; statement: string }>((tie) => ({
  chain: fc.oneof(
    { maxDepth: 4, depthIdentifier: 'expression' },
    fc.constantFrom('f', 'o', 'o', 'C', 'v', 'none', 'o.f', 'o.o', 'o.g'),
    from(
      [
        '$0.f',
        '$0.g',
        '$0.o',
        '$0.n',
        '$0.C',
        '$0?.f',
        '$0?.o',
        '$0[key]',
        '$0\n.f',
        '$0 /* ( */ .g',
        '$0()',
        '$0?.()',
        '($0)',
      ],
      tie('chain'),
    ),
    from(
      [
        '$0($1)',
        '$0.f($1)',
        '$0.g($1, f)',
        '$0?.f($1)',
        '$0.f?.($1)',
        '($0)`a${$1}`',
        '$0.f.call($1)',
        'new ($0)($1)',
        'new C($1)',
        'new o.C($1)',
        '(0, $0)($1)',
        'f(...[$1])',
        '($1)',
      ],
      tie('chain'),
      tie('expression'),
    ),
  ),
  expression: fc.oneof(
    { maxDepth: 4, depthIdentifier: 'expression' },
    fc.constantFrom('1', "'s'", 'null', 'f', 'o.f', 'o?.[key]', '({ f })'),
    tie('chain'),
    from(
      [
        '$0 ? $1 : f',
        '($0) ?? ($1)',
        '($0) && ($1)',
        '($0) === f',
        'o.f !== ($0)',
        '($0, $1)',
        '[$0, $1][1]',
        '({ f: $0 }).f',
        'v = $0',
        'typeof ($0)',
        '(() => $0)()',
        '1/f(2)',
        '(v = x => $0)($1)',
        '(v = async (x,) => $0, v.length)',
        '((x, y = $0, { g = $1 } = o, z = () => {}) => [x, y, g, z.name].map(show).join())()',
        '(v = (x, y = $0, ...rest) => f(x, y, rest.length, v.length, v.name))($1)',
        '(v = x => y => x ?? ($0))($1)()',
        '[...(v = function* (x = $0) { yield x })()][0]',
        '(v = { m(x) { x = $0; return arguments[0] }, get g() { return $1 } }).m(1) ?? v.g',
        '($0).bind($1)()',
        'new (o.C.bind(null, $0))($1)',
        '((deps) => deps.g($1))($0)',
      ],
      tie('expression'),
      tie('expression'),
    ),
  ),
  statement: fc.oneof(
    { maxDepth: 2 },
    from(
      [
        '$0;',
        'v = $0\nf?.(1)',
        'trace.push(show($0))',
        '{ const { id } = $0; trace.push(id) }',
        'for (v of [$0]) o.f(v)',
      ],
      tie('expression'),
    ),
    from(
      [
        'if ($0) { $1 } else o?.f()',
        'with (o) { $1 }',
        '{ let f = o.g; $1 }',
        '(function (o) { $1 })($0)',
        'v = function (x) { $1\nreturn () => x }; f(v($0)(), v.length)',
        "v = function () { 'use strict'\nreturn new.target ? this : $0 }; f(v(), new v(), v.length)",
        'for (const x of [1, 2]) v = () => $0\nf(v())',
        'do v = { m() { $1 } }; while (none) f(v.m())',
        'class A extends C { a = $0; #b = () => {}; c = class {}; m() { f(this.#b.name, this.c.name) } } new A(1).m(); f(A.length)',
        'class A { constructor(x = $0) { $1 } } f(new (class extends A {})(), A.length)',
        'new (class { #f = f; o = o; m() { this.f = f; this.f(this.#f($0), this.#f?.(), this.f`a`).f() } })().m()',
        'v = class { static a = $0; static { f(this.a) } }',
        'new (class { #m(x) { $1\nreturn x } m() { f(this.#m($0)) } })().m()',
      ],
      tie('expression'),
      tie('statement'),
    ).filter((text) => !/(class|use strict).*with/s.test(text)),
  ),
}));

const program = fc
  .array(statement, { minLength: 1, maxLength: 4 })
  .map((all) => WORLD + all.map((text) => `try {\n${text}\n} catch (error) { trace.push(error.name) }`).join('\n'));

describe('generated programs', () => {
  it('do the same instrumented and plain, whether or not something else is mocked', () => {
    let events = 0;
    fc.assert(
      fc.property(program, (source) => {
        const { trace } = run(source);
        // How far an endless recursion gets depends on the size of its frames.
        fc.pre(!trace.includes('RangeError'));
        const { code } = instrumented(source);
        events += trace.length;
        expect(withoutInsertions(code)).to.equal(source);
        expect(run(code).trace).to.eql(trace);
        const undos = [interceptConstruction(() => undefined), watchAllFiles(() => undefined)];
        try {
          expect(whileReplaced(fill, from, () => run(code).trace)).to.eql(trace);
        } finally {
          for (const undo of undos) undo();
        }
      }),
      { seed: 20_240_611, numRuns: 2000 },
    );
    expect(events).to.be.above(5000);
  });

  it('give the text of their functions as it was written', () => {
    const functions = fc.oneof(
      from(
        [
          '() => $0',
          'async (o) => $0',
          '(v = $0) => v',
          'x => $0',
          'x => y => $0',
          'class extends C { a = $0 }',
          'class { static a = $0 }',
        ],
        expression,
      ),
      from(['function () { $0 }', '({ m() { $0 } }).m'], statement),
    );
    fc.assert(
      fc.property(functions, (text) => {
        const source = `${WORLD}f = o.f = () => o; try { exports.made = f(v = ${text}) && v; } catch {}`;
        expect(withoutInsertions(String(run(instrumented(source).code).made))).to.equal(String(run(source).made));
      }),
      { seed: 20_240_612, numRuns: 1000 },
    );
  });
});
