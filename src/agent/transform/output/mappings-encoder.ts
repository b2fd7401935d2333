import { encode, type SourceMapSegment as Segment } from '@jridgewell/sourcemap-codec';

const SEGMENTS_IN_BATCH = 4000;

/** Encodes lines in batches. Keeping all the segments of a large file alive costs more than making them. */
export class MappingsEncoder {
  /** Each segment is written as a difference, so a batch starts with a line that repeats where the last one ended. */
  #batch: Segment[][] = [[]];
  #size = 0;
  #encoded = '';

  addLine(segments: Segment[]): void {
    if (this.#size > SEGMENTS_IN_BATCH) this.#flush();
    this.#batch.push(segments);
    this.#size += segments.length;
  }

  finish(): string {
    this.#flush();
    return this.#encoded.slice(1);
  }

  #flush(): void {
    const text = encode(this.#batch);
    this.#encoded += text.slice(text.indexOf(';'));
    this.#batch = [[...this.#lastWith(5), ...this.#lastWith(4)]];
    this.#size = 0;
  }

  /** The last segment that has a name, for 5 fields, or a place in a source, for 4. */
  #lastWith(fields: number): Segment[] {
    const fits = (segment: Segment): boolean => segment.length >= fields;
    const last = this.#batch.findLast((line) => line.some(fits))?.findLast(fits);
    return last ? [last] : [];
  }
}
