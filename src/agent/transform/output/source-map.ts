import type { SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { decodedMappings, type TraceMap } from '@jridgewell/trace-mapping';
import { type Rewritten, shiftedMappings } from './mappings';

export interface SourceMap {
  version: 3;
  sources: (string | null)[];
  sourcesContent?: (string | null)[];
  sourceRoot?: string;
  names: string[];
  mappings: string;
}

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

/** From the instrumented code to the transform's input. */
export function mapToInput(rewritten: Rewritten, filename: string): SourceMap {
  const mappings = shiftedMappings(rewritten, (line) => tokenSegments(rewritten, line));
  return { version: 3, sources: [filename], sourcesContent: [rewritten.source], names: [], mappings };
}

/** From the instrumented code to the source that the compiler read. */
export function mapToOriginal(rewritten: Rewritten, compilerMap: TraceMap): SourceMap {
  const decoded = decodedMappings(compilerMap);
  const mappings = shiftedMappings(rewritten, (line) => (decoded[line] ?? []).map((segment) => [...segment]));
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
