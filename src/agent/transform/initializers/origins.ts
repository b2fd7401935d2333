import { type TraceMap, traceSegment } from '@jridgewell/trace-mapping';
import { Lines } from '../lines';
import { type Outline, outline, type StaticMember } from './static-members';

interface Original extends Outline {
  readonly text: string;
  readonly lines: Lines;
}

/** Answers where compiled code came from. It reads the map and the user's text only once it is asked. */
export class Origins {
  readonly #originals = new Map<number, Original | undefined>();

  constructor(
    private readonly map: () => TraceMap | undefined,
    private readonly lines: () => Lines,
    private readonly givenText: string | undefined,
  ) {}

  get hasMap(): boolean {
    return this.map() !== undefined;
  }

  /** Whether the user's own text is at hand. */
  get hasText(): boolean {
    return this.#textOf(0) !== undefined;
  }

  /** Whether the user's text has a class of this name. */
  hasClass(name: string): boolean {
    return this.map()?.sources.some((_, index) => this.#original(index)?.classNames.has(name)) ?? false;
  }

  /** The innermost static member that the code at `position` was compiled from. */
  memberAt(position: number): StaticMember | undefined {
    const place = this.#trace(position);
    const original = place && this.#original(place.source);
    if (place === undefined || original === undefined) return undefined;
    const offset = original.lines.startOf(place.line) + place.column;
    // A compiler's own code often carries on the mapping of the end of the statement before it.
    if (/[\s;}]/.test(original.text[offset] ?? ' ')) return undefined;
    return original.members.findLast(({ start, end }) => start <= offset && offset < end);
  }

  /** Whether the map shows the code from `start` to `end` as copied from the user's text, and not made up. */
  isCopied(start: number, end: number): boolean {
    const [from, to] = [this.#trace(start), this.#trace(end)];
    return from !== undefined && to !== undefined && from.line === to.line && to.column - from.column === end - start;
  }

  #trace(position: number): { source: number; line: number; column: number } | undefined {
    const map = this.map();
    if (map === undefined) return undefined;
    const line = this.lines().lineOf(position);
    const segment = traceSegment(map, line, position - this.lines().startOf(line));
    return segment && segment.length > 1
      ? { source: segment[1] ?? 0, line: segment[2] ?? 0, column: segment[3] ?? 0 }
      : undefined;
  }

  #textOf(source: number): string | undefined {
    const map = this.map();
    return map?.sourcesContent?.[source] ?? (map?.sources.length === 1 ? this.givenText : undefined);
  }

  #original(source: number): Original | undefined {
    if (!this.#originals.has(source)) {
      const text = this.#textOf(source);
      this.#originals.set(
        source,
        text?.includes('static') ? { text, lines: new Lines(text), ...outline(text) } : undefined,
      );
    }
    return this.#originals.get(source);
  }
}
