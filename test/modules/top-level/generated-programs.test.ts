import { expect } from 'chai';
import fc from 'fast-check';
import { withoutInsertions } from '../../../src/replace/runtime/marks';
import { instrumented, ownGlobal } from '../../agent/support/load';

const WORLD = `const note = (value) => (trace.push(typeof value === 'function' ? 'function ' + value.name : String(value)), value);
const A = 1, { B } = require('b'), o = {}; let l = 2; var v;
`;

const from = (templates: string[], ...parts: fc.Arbitrary<string>[]) =>
  fc
    .tuple(fc.constantFrom(...templates), ...parts)
    .map(([template, ...rest]) => template.replace(/\$(\d)/g, (_, index) => rest[index]));

const name = fc.constantFrom('A', 'A', 'B', 'LATE', 'l', 'v');

function programs(moreExpressions: string[], moreStatements: string[]) {
  const { statement } = fc.letrec<{ expression: string; statement: string }>((tie) => ({
    expression: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(name, fc.constantFrom('0', 'note(3)', 'typeof this', 'typeof w', '() => {}')),
      from(
        [
          ...[
            '$0 = $1',
            '($0) = $1',
            '$0 += $1',
            '$0 ||= $1',
            '$0 &&= $1',
            '$0++',
            '--$0',
            '[$0] = [$1]',
            '[...$0] = []',
          ],
          ...[
            '({ $0 } = o)',
            '({ $0 = $1 } = o)',
            '({ k: $0 } = o)',
            'note($1)',
            'note($1) === $0++',
            ...moreExpressions,
          ],
        ],
        name,
        tie('expression'),
      ),
    ),
    statement: fc.oneof(
      { maxDepth: 3 },
      from(
        [
          'note($0);',
          'note($0)\n',
          '0, $0;',
          'var w = note($0);',
          'for ($1 of [note(4)]);',
          'for ($1 in { k: 1 }) note($1);',
        ],
        tie('expression'),
        name,
      ),
      from(
        [
          ...['if ($0) $1 else $2', '{ $1 $2 }', '{ let A = 5; $1 note(A) }', 'try { $1 } finally { $2 }'],
          ...[
            'for (var i = 0; i < 2; i++) { $1 }',
            'for (const k of [1, 2]) { if ($0) continue; $1 }',
            'note(typeof i);',
          ],
          ...[
            'switch (1) { case 1: l = 0; if (note($0)) break; $1 default: $2 }',
            'if (note($0)) throw new Error("own");',
          ],
          ...moreStatements,
        ],
        tie('expression'),
        tie('statement'),
        tie('statement'),
      ),
    ),
  }));
  const guarded = from(
    ['$0', 'try { $0 } catch (error) { note(error) }', 'try { $0 } catch (error) { note(error) }'],
    statement,
  );
  return fc
    .array(guarded, { minLength: 1, maxLength: 4 })
    .map((all) => `${WORLD}${all.join('\n')}\nconst LATE = note([A, B, l, v].map(note).length)`);
}

const AsyncFunction = (async () => {}).constructor;

/** What the program notes, with a mark where it first pauses. With `ticks`, every turn of the microtask queue is noted. */
async function traceOf(code: string, ticks = 0): Promise<string[]> {
  const trace: string[] = [];
  const body = AsyncFunction('trace', 'require', 'globalThis', '__dc$', code.replace('__dc:__dc$', '__dc'));
  const ended = body(trace, () => ({ B: 0 }), ownGlobal).catch((error: Error) => trace.push(String(error)));
  trace.push('paused');
  for (let tick = 0; tick < ticks; tick++) trace.push(await 'tick');
  await ended;
  return trace.map(withoutInsertions);
}

describe('generated top levels', () => {
  async function compare(sources: fc.Arbitrary<string>, format: 'commonjs' | 'module'): Promise<string> {
    const seen = new Set<string>();
    await fc.assert(
      fc.asyncProperty(sources, async (source) => {
        const trace = await traceOf(source);
        const { code } = instrumented(source, { format });
        expect(withoutInsertions(code)).to.equal(source);
        expect(await traceOf(code)).to.eql(trace);
        for (const event of trace) seen.add(event);
      }),
      { seed: 20_240_613, numRuns: 400 },
    );
    return [...seen].join('\n');
  }

  it('do the same instrumented and plain, in CommonJS', async () => {
    const statements = [
      ...['with (o) { $1 }', 'if (note($0)) return;', 'if (note($0)) { function w() {} }', 'note(arguments.length);'],
      ...['!function (A) { $1 }(6);', '!function () { $1 if (0) exports.a = 1 }();'],
    ];
    expect(await compare(programs([], statements), 'commonjs'))
      .to.include('Assignment to constant variable')
      .and.include("Cannot access 'LATE'");
  });

  it('do the same with a top-level await', async () => {
    const statements = ['await note($0);', 'for await (const k of [1]) $1'];
    expect(await compare(programs(['await ($1)'], statements), 'module')).to.include('Assignment to constant variable');
  });

  it('resume after an awaited call at the same turn', async () => {
    const source = `${WORLD}await note(1); note(2); await note(Promise.resolve()); note(3);`;
    expect(await traceOf(instrumented(source, { format: 'module' }).code, 4)).to.eql(await traceOf(source, 4));
  });
});
