import type { SourceMapSegment as Segment } from '@jridgewell/sourcemap-codec';
import { OPEN } from '../../../replace/runtime/marks';
import type { Lines } from '../syntax/lines';
import { type Insertion, insertedLength } from './edits';
import { MappingsEncoder } from './mappings-encoder';

export interface Rewritten {
  readonly source: string;
  readonly lines: Lines;
  readonly insertions: readonly Insertion[];
  readonly movedFrames: ReadonlyMap<number, number>;
}

/** Makes the segments that lead from one line of the transform's input to the user's source, in order. */
type SegmentsOf = (line: number) => Segment[];

/** Where a statement, a function or a value can start: a string, a parameter list, a branch or a word. */
const STARTS = /"(?:\\.|[^"\\])*"|\([\w$]*\)=>|&&|\?[?.]?|[\w$]+/g;

/** How many of a line's segments start at or before `column`. */
export function countUpTo(segments: readonly Readonly<Segment>[], column: number): number {
  let low = 0;
  for (let high = segments.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (segments[middle][0] <= column) low = middle + 1;
    else high = middle;
  }
  return low;
}

const segmentAt = (segments: readonly Segment[], column: number): Segment | undefined =>
  segments[countUpTo(segments, column) - 1];

function copyAt(column: number, segment: Segment | undefined): Segment {
  if (segment === undefined || segment.length === 1) return [column];
  if (segment.length === 4) return [column, segment[1], segment[2], segment[3]];
  return [column, segment[1], segment[2], segment[3], segment[4]];
}

/** Builds the segments of one line. No line is added, so each only moves right, past the insertions before it. */
class ShiftedLine {
  readonly #output: Segment[] = [];
  #copied = 0;
  #shift = 0;
  #hides = false;

  constructor(
    private readonly input: readonly Segment[],
    private readonly start: number,
    private readonly origin: (position: number) => Segment | undefined,
  ) {}

  insert(insertion: Insertion): void {
    const { at, opens, frame, text, hiddenFrom } = insertion;
    const column = this.#advanceTo(at);
    const inside = column + OPEN.length;
    // An expression that ends in the insertion has to end where it did before.
    const own = this.origin(opens ? at : at - 1);
    this.#put(column, own);
    if (hiddenFrom !== undefined) {
      this.#hide(inside, text, hiddenFrom, frame === at ? own : this.origin(frame));
      // The frame is that of the closing `()`.
      if (!opens) this.#put(inside + text.length - 2, this.origin(frame));
      if (!opens) this.#put(inside + text.length - 1, own);
    } else if (frame !== at) this.#put(inside + (opens ? 1 : 0), this.origin(frame));
    this.#shift += insertedLength(insertion);
    this.point(at, at);
  }

  /** Makes the character at `position` stand for the one at `target`. */
  point(position: number, target: number): void {
    this.#put(this.#advanceTo(position), this.origin(target));
    if (this.input[this.#copied]?.[0] === position - this.start) this.#copied += 1;
  }

  finish(): Segment[] {
    this.#advanceTo(Number.POSITIVE_INFINITY);
    // In place of an unmapped position, c8 takes what column 0 maps to, if anything.
    const [first, second] = this.#output;
    if (this.#hides && first[0] === 0) {
      if (second[0] === 1) this.#output.shift();
      else first[0] = 1;
    }
    return this.#output;
  }

  /** Tools skip an unmapped segment unless it is exactly at the start, and merge neighbours, so these alternate. */
  #hide(column: number, text: string, from: number, own: Segment | undefined): void {
    this.#hides = true;
    for (const { index } of text.matchAll(STARTS)) {
      if (index < from) continue;
      this.#put(column + index, undefined);
      this.#put(column + index + 1, own);
    }
  }

  /** Copies the segments before `position`, and gives its column in the output. */
  #advanceTo(position: number): number {
    const { input } = this;
    const column = position - this.start;
    for (; this.#copied < input.length && input[this.#copied][0] < column; this.#copied++) {
      const segment = input[this.#copied];
      this.#output.push(this.#shift === 0 ? segment : copyAt(segment[0] + this.#shift, segment));
    }
    return column + this.#shift;
  }

  #put(column: number, segment: Segment | undefined): void {
    const output = this.#output;
    if (output.length > 0 && output[output.length - 1][0] === column) output.pop();
    output.push(copyAt(column, segment));
  }
}

/** The encoded mappings of the instrumented code. */
export function shiftedMappings({ lines, insertions, movedFrames }: Rewritten, segmentsOf: SegmentsOf): string {
  const frames = [...movedFrames].sort((a, b) => a[0] - b[0]);
  const mappings = new MappingsEncoder();
  let [nextInsertion, nextFrame, start, end] = [0, 0, 0, 0];
  let input: Segment[] = [];

  const origin = (position: number): Segment | undefined => {
    if (position >= start && position < end) return segmentAt(input, position - start);
    const line = lines.lineOf(position);
    return segmentAt(segmentsOf(line), position - lines.startOf(line));
  };

  for (let line = 0; line < lines.count; line++) {
    start = lines.startOf(line);
    end = lines.startOf(line + 1);
    input = segmentsOf(line);
    let shifted: ShiftedLine | undefined;
    for (;;) {
      const insertionAt = nextInsertion < insertions.length ? insertions[nextInsertion].at : end;
      const frameAt = nextFrame < frames.length ? frames[nextFrame][0] : end;
      if (insertionAt >= end && frameAt >= end) break;
      shifted ??= new ShiftedLine(input, start, origin);
      if (insertionAt <= frameAt) shifted.insert(insertions[nextInsertion++]);
      else shifted.point(frameAt, frames[nextFrame++][1]);
    }
    mappings.addLine(shifted?.finish() ?? input);
  }
  return mappings.finish();
}
