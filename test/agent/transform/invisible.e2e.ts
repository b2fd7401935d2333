import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { expect } from 'chai';
import { withoutAgentFrames } from '../../../src/agent/hosts/node/agent-frames';
import { instrument } from '../../../src/agent/transform/instrument';
import { Lines } from '../../../src/agent/transform/syntax/lines';
import { withoutInsertions } from '../../../src/replace/runtime/marks';
import { compilerNamed, compilers } from '../support/compilers';
import { FILENAME, instrumented, run, whileReplaced } from '../support/load';

/** `f` is exported, so its calls are hooked. */
const HEADER = `var missing, nothing = () => {}, f = (x) => x, o = { a: {}, n: 1, f, self() { return this; } }, k = 'key';
Object.assign(exports, { f, nothing });\n`;

function thrownBy(code: string): Error {
  const { prepareStackTrace } = Error;
  // Every host gives the formatter its frames like this.
  Error.prepareStackTrace = (error, sites) => [error, ...withoutAgentFrames(sites)].join('\n    at ');
  try {
    run(code);
  } catch (error) {
    void (error as Error).stack;
    return error as Error;
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
  throw new Error(`Nothing was thrown by ${code}`);
}

describe('instrumented code behaves as the original', () => {
  const cases = {
    'direct eval sees local variables':
      "const x = 1; result = (function () { const x = 2; return [eval('x'), (eval)('x')]; })();",
    'a call inside with keeps its receiver': 'var self = o.self; with (o) result = self() === o;',
    'the object of a with sees no name of the agent':
      'result = []; with (new Proxy({ Date }, { has: (_, key) => result.push(key) })) new Date(0);',
    'an optional call skips the rest of its chain':
      'result = [missing?.().a.b, missing?.a.b().c(), o.z?.(k.a.b), o?.f(o).f(1)];',
    'a line without a semicolon does not run on': 'let a = f\nf?.(1)\nlet b = f\no?.f(2)\nresult = [a === f, b === f]',
    'a division sign does not start a comment': 'result = 8/f(2)/o.f(2)/o.n;',
    'keywords need no space': 'function g(){return(0,o.f)(typeof(f)(1))}result=[g(),new(Map)instanceof(Map)];',
    'comments and line breaks may be inside a call': 'result = o /* ( */ . // .(\n f /* ) */ ( // (\n 1, );',
    'a getter of a method is read once, and may call others':
      'let reads = 0; var p = { q: { get m() { reads++; o.a.toString(); return o.self; } } }; result = [p.q.m() === p.q, reads];',
    'the receiver, the method and the arguments are evaluated in order':
      'result = []; var say = (x, v) => (result.push(x), v); say(1, o)[say(2, "f")](say(3, o).f(4));',
    'an argument may reassign the receiver': 'var first = o; result = o.self(o = null) === first;',
    'arguments are evaluated before a call fails':
      'result = []; try { missing(result.push(1)); } catch {} try { new f(result.push(2)); } catch {}',
    'a method with its own `call` is called itself':
      'o.f = Object.assign(() => 1, { call: () => 2, apply: () => 3 }); result = o.f();',
    'a proxy sees no extra operations':
      'result = []; var P = new Proxy(function () {}, new Proxy({}, { get: (_, trap) => void result.push(trap) })); o.P = P; P(); o.P(); new P(); f(P);',
    'a template object keeps its identity': 'var g = () => [f`a`, o.f`b`]; result = [g()[0] === g()[0], g()[1].raw];',
    'functions get their inferred names':
      'class A { static g = () => {}; static B = class {}; } result = [A.g.name, A.B.name, ({ f }).f.name];',
    'a static block keeps this, super and its own variables':
      'class A { static x = 1; } class B extends A { static y = super.x + 1; static { var k = this.y; result = [k, super.x]; } } result.push(k);',
    'a key `__proto__` in shorthand stays a key': 'var __proto__ = o; result = Object.keys({ __proto__ });',
    'generators may yield inside a call':
      'function* g() { return o[yield 1](yield 2); } var i = g(); result = [i.next(), i.next("f"), i.next(3)];',
    'new.target and bound constructors work':
      'function A() { this.same = new.target === A; } var B = A.bind(null); result = [new A, new B];',
    'private methods keep their receiver':
      'class A { #n = 1; #m(x) { return [this.#n + x]; } static #s() { return this === A; } use(b) { const [c] = this.#m(1); return [c, b.#m(2), missing?.#m(), b?.#m(3), A.#s(), this.#m.call(b, 4), this.#m.name]; } } result = new A().use(new A());',
    'a return at the top level ends the module': 'exports.result = f(1); return; var late;',
    'names may be outside ASCII':
      'var größe = (x) => x, 名前 = { 送る: größe }, 𠮷 = größe; result = [größe(1), 名前.送る(2), 𠮷("😀")];',
    'a name may look like a mark': 'o["/*~>*/\\u2028"] = f; result = o["/*~>*/\\u2028"](1);',
  };
  for (const [title, body] of Object.entries(cases)) {
    it(title, () => {
      const source = `${HEADER}var result; ${body}\nexports.result = result;`;
      const { code } = instrumented(source);
      const expected = run(source).result;
      expect(expected).to.not.equal(undefined);
      expect(run(code).result).to.eql(expected);
      expect(whileReplaced(thrownBy, run, () => run(code).result)).to.eql(expected);
    });
  }

  const STRICT = 'exports.strict = (function () { return this === undefined; })(); exports.made = new Map().size;';
  const starts = {
    "'use strict'": "'use strict';",
    "'use strict' without a semicolon, after another directive": "'use client'\n'use strict' // why\n",
    'a byte-order mark': "\uFEFF'use strict';",
    'a shebang and CRLF': "#!/usr/bin/env node\r\n'use strict';\r\n",
    'a shebang and no directive': '#!/usr/bin/env node\n',
    'a comment': '// first\n',
  };
  for (const [title, start] of Object.entries(starts)) {
    it(`in a file that starts with ${title}`, () => {
      const source = start + STRICT;
      const { code } = instrumented(source);
      expect(run(code)).to.eql(run(source));
      expect(withoutInsertions(code)).to.equal(source);
      expect(new Lines(code).count).to.equal(new Lines(source).count);
    });
  }
});

describe('instrument', () => {
  it('keeps a byte-order mark and a shebang first', () => {
    expect(instrumented('\uFEFF#!/bin/node\nf();').code).to.match(/^\uFEFF#!\/bin\/node\n.*__dc/);
    expect(instrumented('#!/bin/node').code).to.equal('#!/bin/node');
  });

  it("keeps the decorated class that Babel's last static block returns", () => {
    const { code, map } = compilerNamed('Babel for node 14, with coverage').compile(
      'const mark = (c: any) => c; @mark export class K { static s = Date.UTC(1970); static { Date.now(); } }',
      'standard',
    );
    expect(run(instrumented(code, { sourceMap: map }).code).K.s).to.equal(0);
  });

  it('does not instrument twice', () => {
    const { code } = instrumented('new Date();');
    expect(instrumented(code).code).to.equal(code);
  });

  it('gives the reason why it cannot parse, from the format that got further', () => {
    const result = instrument("import a from 'a';\nlet x: number;", { filename: FILENAME });
    expect(result).to.have.property('ok', false);
    expect(result).to.have.property('reason').that.matches(/^\[2:/);
  });

  it('gives up on code that nests too deeply', () => {
    expect(instrument(`x = 1${' + 1'.repeat(100_000)}`, { filename: FILENAME })).to.have.property('ok', false);
  });

  it("gives up on a file that has a variable with the hooks' name", () => {
    const result = instrument('function g(__dc) { return f(__dc); }', { filename: FILENAME });
    expect(result).to.eql({ ok: false, reason: 'It declares __dc, a name that the agent needs' });
  });

  it('ignores a damaged source map', () => {
    expect(instrumented('f();', { sourceMap: '{' }).map().sources).to.eql([FILENAME]);
  });

  it('takes JSX, decorators and import attributes', () => {
    const { code } = instrumented(
      "import j from 'j' with { type: 'json' };\n@dec(j) class A {}\n<><a b={f()} {...g()}>{h()}</a></>;",
    );
    expect(code).to.include('@dec(j)');
    expect(code.match(/__dc\.call\(/g)).to.have.length(3);
  });

  it('leaves alone what runners, bundlers and node:assert recognize by its look', () => {
    const lines = [
      "jest.mock('a');",
      "vi.mock('a', () => 1);",
      "require.resolve('a');",
      'assert(1);',
      'assert.ok(1);',
      'cov_1x().s[0]++;',
    ];
    const { code } = instrumented(`const assert = require('node:assert');\n${lines.join('\n')}\n0`);
    // What is put after a statement moves nothing on its line.
    expect(
      code
        .split('\n')
        .slice(1, -1)
        .map((line) => line.replace(/(?<=;) \/\*<~.*/, '')),
    ).to.eql(lines);
  });

  it('leaves alone a function that no test can get hold of', () => {
    expect(instrumented('function outer() {\nfunction hidden() {} hidden();\nreturn;}').code.split('\n')[1]).to.equal(
      'function hidden() {} hidden();',
    );
  });

  it('lists its insertions, which are all that it changes', () => {
    const source = `${HEADER}o.f(f(1)); class A { static x = f(); }`;
    const result = instrumented(source);
    const table = result.insertions();
    let { code } = result;
    for (let row = 0; row < table.length; row += 3)
      code = code.slice(0, table[row]) + code.slice(table[row] + table[row + 1]);
    expect(code).to.equal(source).and.not.equal(result.code);
  });
});

describe("the engine's errors", () => {
  const failing = `missing() | (missing)() | missing\`\` | o.z() | o.n() | o.a.z() | o[k]() | o['a-b']() | o[0]() | o[k + 1]() | (0, o.z)()
    | (missing || o)() | (k ? o : o)() | (k = 1)() | f(1)() | f(o).z() | f(o)[k]() | o.self().a.z() | f\`\`.z() | missing.call() | o.call()
    | missing.z() | o.z.y() | f().z() | undeclared() | undeclared.z() | new missing | new f() | new o.z() | new o.self() | new (f(1))()
    | new (f(o).z) | new (o?.z) | new this | new (function* () {}) | new Symbol() | new undeclared()`;
  for (const expression of failing.split(/\s\| /)) {
    it(`are the same for ${expression.trim()}`, () => {
      const source = HEADER + expression;
      expect(String(thrownBy(instrumented(source).code))).to.equal(String(thrownBy(source)));
    });
  }

  const aboutResults = [
    'const { a } = nothing()',
    '({ k } = o.f())',
    'for (const x of nothing());',
    '[...o.f()]',
    'f(...nothing())',
    '(function* () { yield* f(1); })().next()',
    '(({ a } = nothing()) => {})()',
    'o.a?.z()',
    'k?.()',
    '(f(o) ?? o).z()',
  ];
  for (const statement of aboutResults) {
    it(`name the same callee, after a prefix, for ${statement}`, () => {
      const source = HEADER + statement;
      expect(thrownBy(instrumented(source).code).message.replaceAll('__dc.named.', '')).to.equal(
        thrownBy(source).message,
      );
    });
  }
});

describe('stack frames', () => {
  const positionsIn = (error: Error) =>
    [...(error.stack ?? '').matchAll(/legacy\.js:(\d+):(\d+)/g)].map(([, line, column]) => ({
      line: +line,
      column: column - 1,
    }));
  const through = (map: any, error: Error) =>
    positionsIn(error).map((position) => {
      const { line, column } = originalPositionFor(new TraceMap(map), position);
      return { line, column };
    });
  const BOOM =
    "function boom() { f(1); throw new Error('boom'); } o.boom = o.catch = o.a.boom = boom; var é = f('😀');\r\n";

  for (const statement of [
    'f(f(1), boom ())',
    'f(1); o.boom(f(1))',
    'f(1); o.a.boom()',
    'o\n  .self()\n  .a\n  .boom()',
    "o.catch(); o['boom']()",
    "f(1); o['boom']()",
    'f((0, o.boom)())',
    'f(1); o?.a.boom()',
    'f(1); boom?.()',
    'f(1); boom``',
    'f(1); boom.call(o)',
    'f(1); const [a] = boom()',
    'f(1); const [a] = o.boom()',
    'f(1); f(new boom(f(1)))',
    'f(1); [1].map(boom)',
    'f(1); f(missing.a.b)',
    'f(1); missing(f(1))',
    'f(1); o.z(f(1))',
    'f(1); f(new f(1))',
    'class A { #m() { boom(); } use(a) { f(1); a.#n(); } #n() { f(1); this.#m(); } } f(new A()).use(new A())',
  ]) {
    it(`map to the original line and column for ${JSON.stringify(statement)}`, () => {
      const source = HEADER + BOOM + statement;
      const result = instrumented(source);
      const expected = positionsIn(thrownBy(source));
      const error = thrownBy(result.code);
      expect(through(result.map(), error)).to.eql(expected).and.not.be.empty;
      expect(positionsIn(error).map(({ line }) => line)).to.eql(expected.map(({ line }) => line));
    });
  }

  it('start at the throw in a static initializer', () => {
    const source = `${HEADER + BOOM}class A { static x = f(1); static { f(2); boom(); } }`;
    const result = instrumented(source);
    expect(through(result.map(), thrownBy(result.code)).slice(0, 2)).to.eql(positionsIn(thrownBy(source)).slice(0, 2));
  });

  for (const compiler of compilers.filter(({ name }) => /fields assigned|node 20$/.test(name))) {
    it(`map through the map of ${compiler.name}`, () => {
      const { code, map } =
        compiler.compile(`export const tools = { fail(n: number): never { throw new Error(String(n)); } };
        export function outer(n: number) { return [Date.now(), tools.fail(n)]; }
        const when: Date = new Date(); outer(when.getTime());`);
      const inline = `${code}\n//# sourceMappingURL=data:application/json;base64,${btoa(typeof map === 'string' ? map : JSON.stringify(map))}\n`;
      const result = instrumented(inline);
      expect(through(result.map(), thrownBy(result.code)))
        .to.eql(through(map, thrownBy(code)))
        .and.have.length(3);
      expect(through(result.ownMap(), thrownBy(result.code))).to.eql(positionsIn(thrownBy(code)));
    });
  }
});
