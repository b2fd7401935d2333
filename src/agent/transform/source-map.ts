import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { decodedMappings, type TraceMap } from '@jridgewell/trace-mapping';
import { OPEN } from '../runtime/marks';
import { type Insertion, marked } from './edits';
import type { Lines } from './lines';

export interface SourceMap {
  version: 3;
  sources: (string | null)[];
  sourcesContent?: (string | null)[];
  sourceRoot?: string;
  names: string[];
  mappings: string;
}

export interface Rewritten {
  readonly source: string;
  readonly lines: Lines;
  readonly insertions: readonly Insertion[];
  readonly movedFrames: ReadonlyMap<number, number>;
}

/** The segments that lead from one line of the transform's input to the user's source, in order. */
type SegmentsOf = (line: number) => readonly SourceMapSegment[];

const WORD = 1;
const SPACE = 2;

function classOf(char: number): number {
  const isWord = (char >= 97 && char <= 122) || (char >= 65 && char <= 90) || (char >= 48 && char <= 57);
  if (isWord || char === 95 || char === 36 || char > 127) return WORD;
  return char <= 32 ? SPACE : 0;
}

/** A map does not interpolate, so every place where a token can start or end needs a segment. */
function tokenSegments({ source, lines }: Rewritten, line: number): SourceMapSegment[] {
  const segments: SourceMapSegment[] = [];
  const start = lines.startOf(line);
  const end = Math.min(lines.startOf(line + 1), source.length);
  let previous = 0;
  for (let position = start; position < end; position++) {
    const current = classOf(source.charCodeAt(position));
    if (current === 0 || current !== previous) segments.push([position - start, 0, line, position - start]);
    previous = current;
  }
  return segments;
}

function movedTo(column: number, segment: SourceMapSegment | undefined): SourceMapSegment {
  if (segment === undefined || segment.length === 1) return [column];
  const [, source, line, originalColumn, name] = segment;
  return name === undefined ? [column, source, line, originalColumn] : [column, source, line, originalColumn, name];
}

/** No line is added, so each segment only moves to the right, by the length of the insertions before it. */
function shiftedMappings(rewritten: Rewritten, segmentsOf: SegmentsOf): string {
  const { lines, insertions, movedFrames } = rewritten;
  const frames = [...movedFrames].sort(([a], [b]) => a - b);
  const mappings: SourceMapSegment[][] = [];
  let nextInsertion = 0;
  let nextFrame = 0;

  for (let line = 0; line < lines.count; line++) {
    const start = lines.startOf(line);
    const end = lines.startOf(line + 1);
    const input = segmentsOf(line);
    const output: SourceMapSegment[] = [];
    let copied = 0;
    let shift = 0;

    const copyUpTo = (column: number): void => {
      for (; copied < input.length && input[copied][0] < column; copied++) {
        output.push(shift === 0 ? input[copied] : movedTo(input[copied][0] + shift, input[copied]));
      }
    };
    const origin = (position: number): SourceMapSegment | undefined => {
      if (position >= start && position < end) return segmentAt(input, position - start);
      const other = lines.lineOf(position);
      return segmentAt(segmentsOf(other), position - lines.startOf(other));
    };
    const put = (column: number, segment: SourceMapSegment | undefined): void => {
      if (output.at(-1)?.[0] === column) output.pop();
      output.push(movedTo(column, segment));
    };

    for (;;) {
      const insertion = insertions[nextInsertion];
      const at = Math.min(insertion?.at ?? end, frames[nextFrame]?.[0] ?? end);
      if (at >= end) break;
      const column = at - start;
      copyUpTo(column);
      if (at === insertion?.at) {
        nextInsertion += 1;
        put(column + shift, origin(at));
        const inside = column + shift + OPEN.length;
        if (insertion.hidden) for (const offset of hiddenOffsets(insertion.text)) put(inside + offset, undefined);
        else if (insertion.frame !== at) put(inside + 1, origin(insertion.frame));
        shift += marked(insertion).length - (insertion.overParenthesis ? 1 : 0);
        if (insertion.hidden && !insertion.opens) put(inside + insertion.text.length - 2, origin(insertion.frame));
        copyUpTo(column);
        put(column + shift, origin(at));
      } else put(column + shift, origin(frames[nextFrame++][1]));
      if (input[copied]?.[0] === column) copied += 1;
    }
    copyUpTo(Number.POSITIVE_INFINITY);
    mappings.push(output);
  }
  return encode(mappings);
}

/** Tools fall back on the next mapped segment, unless an unmapped one starts exactly where the function does. */
function hiddenOffsets(text: string): number[] {
  return [...text.matchAll(/\(\$?\w*\)=>|return |(?<==>\{)/g)].map(({ index }) => index);
}

function segmentAt(segments: readonly SourceMapSegment[], column: number): SourceMapSegment | undefined {
  let low = 0;
  for (let high = segments.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (segments[middle][0] <= column) low = middle + 1;
    else high = middle;
  }
  return segments[low - 1];
}

/** From the instrumented code to the transform's input. */
export function mapToInput(rewritten: Rewritten, filename: string): SourceMap {
  const mappings = shiftedMappings(rewritten, (line) => tokenSegments(rewritten, line));
  return { version: 3, sources: [filename], sourcesContent: [rewritten.source], names: [], mappings };
}

/** From the instrumented code to the source that the compiler read. */
export function mapToOriginal(rewritten: Rewritten, compilerMap: TraceMap): SourceMap {
  const decoded = decodedMappings(compilerMap);
  const mappings = shiftedMappings(rewritten, (line) => decoded[line] ?? []);
  const { sources, sourcesContent, sourceRoot, names } = compilerMap;
  return {
    version: 3,
    sources,
    ...(sourcesContent && { sourcesContent }),
    ...(sourceRoot && { sourceRoot }),
    names,
    mappings,
  };
}
