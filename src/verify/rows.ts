// Which line stands beside which call in a side-by-side report.
import type { Assignment } from './line';

export interface Row {
  readonly line?: number;
  readonly call?: number;
  /** A line has taken the call. */
  readonly isClaimed?: boolean;
}

export interface Layout {
  readonly rows: Row[];
  /** The row where wanted and actual part. */
  readonly marked: number;
}

/** Calls keep their order. From the departure on, the lines and calls that remain are paired as they come. */
export function rowsInOrder(
  lineCount: number,
  callCount: number,
  { taken, failedLine, extraCall }: Assignment,
): Layout {
  const rows: Row[] = [];
  let next = 0;
  const passOver = (end: number): void => {
    while (next < end) rows.push({ call: next++ });
  };
  taken.forEach((calls, line) => {
    if (calls.length === 0) rows.push({ line });
    for (const call of calls) {
      passOver(call);
      rows.push({ line: call === calls[0] ? line : undefined, call: next++, isClaimed: true });
    }
  });
  passOver(extraCall ?? 0);
  const marked = rows.length;
  if (failedLine === undefined) rows.push({ call: next++ });
  for (let line = taken.length; line < lineCount || next < callCount; line++) {
    rows.push({ line: line < lineCount ? line : undefined, call: next < callCount ? next++ : undefined });
  }
  return { rows, marked };
}

/** Lines keep their order, and the calls that none took come last. */
export function rowsInAnyOrder(
  _lineCount: number,
  callCount: number,
  { taken, failedLine, extraCall }: Assignment,
): Layout {
  const rows: Row[] = [];
  const claimed = new Uint8Array(callCount);
  taken.forEach((calls, line) => {
    if (calls.length === 0) rows.push({ line });
    for (const call of calls) {
      claimed[call] = 1;
      rows.push({ line: call === calls[0] ? line : undefined, call, isClaimed: true });
    }
  });
  for (let call = 0; call < callCount; call++) if (!claimed[call]) rows.push({ call });
  return {
    rows,
    marked: rows.findIndex((row) => (failedLine === undefined ? row.call === extraCall : row.line === failedLine)),
  };
}
