import { createHash } from 'node:crypto';
import { parse } from 'meriyah';
import { isInstrumented } from '../../replace/runtime/marks';
import type { Context } from './analysis/context';
import { Origins } from './analysis/origins';
import { analyzeScopes } from './analysis/scopes';
import { hookTopLevel } from './module/pass';
import { type GivenMap, readCompilerMap } from './output/compiler-map';
import { applyInsertions, Edits, insertionTable } from './output/edits';
import { mapToInput, mapToOriginal, type SourceMap } from './output/source-map';
import { addPrologue } from './prologue';
import { rewrite } from './rewrite';
import type { NodeOf } from './syntax/ast';
import { Lines } from './syntax/lines';
import { topLevelOf } from './syntax/top-level';

export type { SourceMap };

export interface InstrumentOptions {
  /** The absolute path of the user's file. The output contains it. */
  filename: string;
  /** The compiler's map for the source, as JSON or an object, or a function to get it. By default, the inline one. */
  sourceMap?: GivenMap | (() => GivenMap);
  /** The user's own text, for a compiler's map that has no `sourcesContent`. */
  original?: string;
  /** Which to try first. */
  format?: 'module' | 'commonjs';
  /** Whether the code will only run where the runtime is installed. It then brings no hooks of its own. */
  hooksInstalled?: boolean;
}

export interface Instrumented {
  ok: true;
  /** The source with insertions, none of which holds a line break. A compiler's map comment stays at its end. */
  code: string;
  /**
   * Triples of `offset in the source, inserted length, frame`, in order, for a host that corrects positions itself.
   * A stack frame inside the insertion stands for the offset `frame` of the source. With a length of 0, a frame at that
   * very offset does. A function that starts inside an insertion is the agent's own.
   */
  insertions(): number[];
  /** From `code` to the user's own text, through the compiler's map. */
  map(): SourceMap;
  /** From `code` to the source that was given, for a host that combines maps itself. */
  ownMap(): SourceMap;
}

export interface NotParsed {
  ok: false;
  reason: string;
  /** It nests too deeply for this thread's stack. */
  isTooDeep?: true;
}

/**
 * Rewrites JavaScript, after the user's compiler, so that its calls, `new` expressions and static initializers go
 * through the runtime's hooks. Source that is instrumented already comes back as it is.
 *
 * What a host has to do:
 * - Call `installRuntime()` in the global object that runs the tests. Code that runs earlier or elsewhere makes itself
 *   hooks that change nothing.
 * - Attach a map to the code, or correct positions by `insertions`. Columns in stack traces and V8's coverage need it.
 * - Pass the compiler's map. It tells a lowered static initializer from the code after the class.
 * - Let `data:` imports through. A top-level `stubStaticInitializer('X')` is repeated on the first line: as a statement in
 *   CommonJS, and as such an import where there are imports to get ahead of.
 */
export function instrument(source: string, options: InstrumentOptions): Instrumented | NotParsed {
  const { filename } = options;
  const compilerMap = once(() => readCompilerMap(options.sourceMap, source));
  const lines = once(() => new Lines(source));
  const edits = new Edits();
  // A file that is one shebang and nothing else has no line for the prologue.
  const isLeftAlone = isInstrumented(source) || /^\uFEFF?#!.*$/.test(source);

  try {
    if (!isLeftAlone) {
      const { program, isModule } = parseEither(source, options.format ?? 'commonjs');
      const origins = new Origins(compilerMap, lines, options.original);
      const context = createContext(program, { source, filename, isModule, edits, origins });
      addPrologue(program, options.hooksInstalled === true, context);
      const finishTopLevel = hookTopLevel(topLevelOf(program), context);
      rewrite(program, context);
      finishTopLevel();
    }
  } catch (error) {
    if (error instanceof RangeError) return { ok: false, reason: error.message, isTooDeep: true };
    if (error instanceof SyntaxError) return { ok: false, reason: error.message };
    throw error;
  }

  const insertions = edits.finish();
  const rewritten = () => ({ source, lines: lines(), insertions, movedFrames: edits.movedFrames });
  const ownMap = (): SourceMap => mapToInput(rewritten(), filename);
  const map = (): SourceMap => {
    const known = compilerMap();
    return known ? mapToOriginal(rewritten(), known) : ownMap();
  };
  return {
    ok: true,
    code: applyInsertions(source, insertions),
    insertions: () => insertionTable(insertions, edits.movedFrames),
    map,
    ownMap,
  };
}

function once<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => {
    made ??= [make()];
    return made[0];
  };
}

function parseAs(text: string, sourceType: 'module' | 'commonjs'): { program: NodeOf<'Program'>; isModule: boolean } {
  // The parser takes a shebang only at the very start. As a comment it keeps its length.
  const readable = text.startsWith('\uFEFF#!') ? `\uFEFF//${text.slice(3)}` : text;
  const syntax = { next: true, jsx: true, webcompat: true, validateRegex: false };
  const program = parse(readable, { ...syntax, sourceType, ranges: { start: true, end: true }, preserveParens: true });
  return { program, isModule: sourceType === 'module' };
}

function parseEither(text: string, first: 'module' | 'commonjs'): ReturnType<typeof parseAs> {
  try {
    return parseAs(text, first);
  } catch (firstError) {
    if (firstError instanceof RangeError) throw firstError;
    try {
      return parseAs(text, first === 'module' ? 'commonjs' : 'module');
    } catch (secondError) {
      if (secondError instanceof RangeError) throw secondError;
      // The attempt that got further had the right format.
      const reach = (error: unknown): number => (error as { start?: number }).start ?? 0;
      throw reach(secondError) > reach(firstError) ? secondError : firstError;
    }
  }
}

function createContext(
  program: NodeOf<'Program'>,
  file: Pick<Context, 'source' | 'filename' | 'isModule' | 'edits' | 'origins'>,
): Context {
  const scopes = analyzeScopes(program);
  return {
    ...file,
    fileKey: createHash('sha256').update(file.filename).digest('base64url').slice(0, 10),
    scopes,
    scope: scopes.top,
    ancestors: [],
    classes: [],
    quoted: new Set(),
    verbatim: new Set(),
    definitionCounts: new Map(),
    braces: new Map(),
    tokenHolders: new Set(),
  };
}
