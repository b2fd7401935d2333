import { CLOSE, CLOSE_OVER_PARENTHESIS, OPEN, OPEN_PARAMETERS } from '../../../replace/runtime/marks';
import { endOf, type Node, startOf } from '../syntax/ast';

export interface Insertion {
  readonly at: number;
  text: string;
  /** Whether it starts a wrapper. At one position, wrappers end innermost first and then start outermost first. */
  readonly opens: boolean;
  /** The position in the source that a stack frame in this text stands for. By default it is `at`. */
  frame: number;
  /** From this offset on, the text holds statements and functions that coverage tools must not count. */
  hiddenFrom: number | undefined;
  /** Takes the place of the `(` at `at`, which it keeps in a comment. */
  overParenthesis: boolean;
}

/** A string literal that is safe inside an insertion: on one line, and with nothing in it that looks like a mark. */
export function quote(text: string): string {
  if (/^[\w$.]*$/.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(
    /[*\u2028\u2029]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function marked({ text, overParenthesis }: Insertion): string {
  if (text === OPEN_PARAMETERS) return text;
  return OPEN + text + (overParenthesis ? CLOSE_OVER_PARENTHESIS : CLOSE);
}

export function insertedLength(insertion: Insertion): number {
  return marked(insertion).length - (insertion.overParenthesis ? 1 : 0);
}

/** Collects insertions. An outer wrapper has to be added before the wrappers inside it. */
export class Edits {
  readonly #opening: Insertion[] = [];
  readonly #closing: Insertion[] = [];
  /** Characters of the source where a stack frame now points, each with the position where it pointed before. */
  readonly movedFrames = new Map<number, number>();
  /** Where the statement that the walk is in starts, until something is inserted there. */
  statementStart = -1;

  open(at: number, wanted: string): Insertion {
    // A statement that began with `(` would continue the line before it, if that has no semicolon.
    const text = at === this.statementStart && wanted[0] === '(' ? `0,${wanted}` : wanted;
    if (at === this.statementStart) this.statementStart = -1;
    const insertion = { at, text, opens: true, frame: at, hiddenFrom: undefined, overParenthesis: false };
    this.#opening.push(insertion);
    return insertion;
  }

  close(at: number, text: string): Insertion {
    const insertion = { at, text, opens: false, frame: at, hiddenFrom: undefined, overParenthesis: false };
    this.#closing.push(insertion);
    return insertion;
  }

  /** Puts a `(` before the one parameter of `x => …`. */
  openParameters(at: number): void {
    this.open(at, OPEN_PARAMETERS);
  }

  wrap(node: Node, before: string, after: string): void {
    this.open(startOf(node), before);
    this.close(endOf(node), after);
  }

  /** The insertions in the order of the output. */
  finish(): Insertion[] {
    return this.#closing
      .reverse()
      .concat(this.#opening)
      .filter(({ text }) => text !== '')
      .sort((a, b) => a.at - b.at);
  }
}

export function applyInsertions(source: string, insertions: readonly Insertion[]): string {
  let code = '';
  let position = 0;
  for (const insertion of insertions) {
    code += source.slice(position, insertion.at) + marked(insertion);
    position = insertion.at + (insertion.overParenthesis ? 1 : 0);
  }
  return code + source.slice(position);
}

export function insertionTable(insertions: readonly Insertion[], movedFrames: ReadonlyMap<number, number>): number[] {
  const rows = insertions.flatMap((insertion) => {
    const { at, frame, overParenthesis } = insertion;
    const length = insertedLength(insertion);
    // The function is the user's, so it must not start inside an insertion: its `(` counts as the first character.
    if (insertion.text === OPEN_PARAMETERS) return [[at + 1, length, at]];
    return overParenthesis
      ? [
          [at, length - '*/'.length, frame],
          [at + 1, '*/'.length, at + 1],
        ]
      : [[at, length, frame]];
  });
  for (const [at, frame] of movedFrames) rows.push([at, 0, frame]);
  return rows.sort((a, b) => a[0] - b[0]).flat();
}
