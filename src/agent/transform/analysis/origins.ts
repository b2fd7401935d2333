import { decodedMappings, type TraceMap, traceSegment } from '@jridgewell/trace-mapping';
import { countUpTo } from '../output/mappings';
import { endOf, type Node, startOf } from '../syntax/ast';
import { Lines } from '../syntax/lines';
import { classesIn, type StaticMember, type WrittenClass } from './written-classes';

interface Original {
  readonly text: string;
  readonly lines: Lines;
  readonly classes: readonly WrittenClass[];
}

/** A class in the compiled code. */
export interface CompiledClass {
  /** Every name that a test may know it by. */
  readonly names: readonly string[];
  /** The code that defines it. */
  readonly node: Node;
}

/** Answers where compiled code came from. It reads the map and the user's text only once it is asked. */
export class Origins {
  readonly #written = new Map<Node, WrittenClass | undefined>();
  readonly #originals = new Map<number, Original | undefined>();

  constructor(
    private readonly map: () => TraceMap | undefined,
    private readonly lines: () => Lines,
    private readonly givenText: string | undefined,
  ) {}

  get hasMap(): boolean {
    return this.map() !== undefined;
  }

  /** Whether the user's own text of `node` is at hand, and can be read. */
  hasTextOf(node: Node): boolean {
    return this.hasMap && this.#original(this.#trace(startOf(node))?.source ?? 0) !== undefined;
  }

  /** The class in the user's text that this one was compiled from: the nearest of its name, or else the one in its place. */
  classOf({ names, node }: CompiledClass): WrittenClass | undefined {
    if (!this.#written.has(node)) {
      // Bundlers tell two classes of one name apart as `Trouble2` or `Trouble$1`.
      const unnumbered = names.flatMap((name) => [name, name.replace(/\$?\d$/, '')]);
      const written = this.#findByTokens(node, ({ classes }, offset) => {
        const distance = ({ start }: WrittenClass): number => Math.abs(start - offset);
        const startsHere = ({ start, bodyStart }: WrittenClass): boolean => start <= offset && offset <= bodyStart;
        const namesakes = classes.filter((known) => known.names.some((name) => unnumbered.includes(name)));
        return namesakes.sort((a, b) => distance(a) - distance(b))[0] ?? classes.find(startsHere);
      });
      this.#written.set(node, written);
    }
    return this.#written.get(node);
  }

  /**
   * The static member of `owner` that `node` was compiled from. Any one token shows it, whereas the code that a compiler
   * puts round the user's is mapped to nothing, or to anything.
   */
  memberOf(node: Node, owner: CompiledClass): StaticMember | undefined {
    const written = this.classOf(owner);
    if (written === undefined || written.members.length === 0) return undefined;
    return this.#findByTokens(node, ({ text, classes }, offset) => {
      const member = written.members.find(({ start, end }) => start <= offset && offset < end);
      // A compiler's own code often carries on the mapping of the end of the statement before it.
      return member && classes.includes(written) && !/[\s;})]/.test(text[offset]) ? member : undefined;
    });
  }

  /** Whether the map shows the code from `start` to `end` as copied from the user's text, and not made up. */
  isCopied(start: number, end: number): boolean {
    const [from, to] = [this.#trace(start), this.#trace(end)];
    return from !== undefined && to !== undefined && from.line === to.line && to.column - from.column === end - start;
  }

  /** The name in the user's text that the code at `position` was compiled from. */
  nameAt(position: number): string | undefined {
    const place = this.#trace(position);
    const original = place && this.#original(place.source);
    if (!original) return undefined;
    const name = /[\w$]+/y;
    name.lastIndex = original.lines.startOf(place.line) + place.column;
    return name.exec(original.text)?.[0];
  }

  /** The first answer of `find`, which is given the place in the user's text of each mapped token of `node`. */
  #findByTokens<T>(node: Node, find: (original: Original, offset: number) => T | undefined): T | undefined {
    const map = this.map();
    if (map === undefined) return undefined;
    const lines = this.lines();
    for (let line = lines.lineOf(startOf(node)); lines.startOf(line) < endOf(node); line++) {
      const segments = decodedMappings(map)[line] ?? [];
      const before = (position: number): number => countUpTo(segments, position - lines.startOf(line) - 1);
      for (const segment of segments.slice(before(startOf(node)), before(endOf(node)))) {
        if (segment.length === 1) continue;
        const original = this.#original(segment[1]);
        const found = original && find(original, original.lines.startOf(segment[2]) + segment[3]);
        if (found !== undefined) return found;
      }
    }
    return undefined;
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

  #original(source: number): Original | undefined {
    if (!this.#originals.has(source)) {
      const map = this.map();
      const text = map?.sourcesContent?.[source] ?? (map?.sources.length === 1 ? this.givenText : undefined);
      const classes = text === undefined ? undefined : classesIn(text);
      this.#originals.set(
        source,
        text !== undefined && classes ? { text, lines: new Lines(text), classes } : undefined,
      );
    }
    return this.#originals.get(source);
  }
}
