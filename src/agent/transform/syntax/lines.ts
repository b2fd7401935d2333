/** Turns positions in a text into lines, counted from 0, and back. */
export class Lines {
  readonly #starts = [0];
  readonly count: number;

  constructor(text: string) {
    for (const { index, 0: lineBreak } of text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)) {
      this.#starts.push(index + lineBreak.length);
    }
    this.count = this.#starts.length;
    // One past the end, so that the end of the text is a position in the last line.
    this.#starts.push(text.length + 1);
  }

  startOf(line: number): number {
    return this.#starts[line];
  }

  lineOf(position: number): number {
    let low = 0;
    for (let high = this.count - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (this.#starts[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
