/** A value that a captor met while one call was being matched. It counts only if the whole call matches. */
export interface Capture {
  readonly sink: CaptureSink;
  readonly value: unknown;
  /** Rises from left to right in the source. Equality visits properties in another order. */
  readonly rank: number;
  /** Which argument it came from. */
  position: number;
}

export interface CaptureSink {
  /** Takes the values that one argument of one call gave. */
  accept(sequence: number, position: number, values: unknown[]): void;
  forget(sequence: number): void;
}

export const NO_CAPTURES: readonly Capture[] = [];

let pending: Capture[] | undefined;

export function offerCapture(sink: CaptureSink, value: unknown, rank: number): void {
  pending?.push({ sink, value, rank, position: -1 });
}

/** Adds what `collectCaptures` gave to the match round it. */
export function keepCaptures(captures: readonly Capture[]): void {
  for (const capture of captures) pending?.push(capture);
}

/** Runs `match`. Gives what captors met in it, or nothing if it fails. */
export function collectCaptures(match: () => boolean): readonly Capture[] | undefined {
  const outer = pending;
  const captures: Capture[] = [];
  pending = captures;
  try {
    return match() ? captures : undefined;
  } finally {
    pending = outer;
  }
}

/** Runs one branch of a match, and keeps what captors met in it only if it succeeds. */
export function attempt(match: () => boolean, position?: number): boolean {
  const captures = pending;
  const start = captures?.length ?? 0;
  const matched = match();
  if (captures === undefined || captures.length === start) return matched;
  if (!matched) captures.length = start;
  else if (position !== undefined) for (const capture of captures.slice(start)) capture.position = position;
  return matched;
}

export function commitCaptures(captures: readonly Capture[], sequence: number): void {
  captures.forEach(({ sink, position }, index) => {
    const together = (other: Capture): boolean => other.sink === sink && other.position === position;
    if (captures.findIndex(together) !== index) return;
    const values = captures
      .filter(together)
      .sort((one, other) => one.rank - other.rank)
      .map(({ value }) => value);
    sink.accept(sequence, position, values);
  });
}
