import type { Double } from '../calls/double';
import type { CallPattern } from '../calls/pattern';

/** One line of a block. */
export interface Line {
  readonly pattern: CallPattern;
  readonly min: number;
  readonly max: number;
  /** It was written with `verify`, and so tolerates no further match where it stands. */
  readonly counted: boolean;
  readonly description?: string;
  /** For a `new`: what the block got from it. The line matches only the instances that this stands for. */
  readonly instance?: Double;
}

/** Which calls went to which lines. Lines and calls are given by position. */
export interface Assignment {
  /** The calls of each line, as far as the attempt got. */
  readonly taken: readonly (readonly number[])[];
  /** The first line that did not get its count. */
  readonly failedLine?: number;
  /** The calls that the failed line could see. */
  readonly found?: readonly number[];
  /** The first call that is one too many. */
  readonly extraCall?: number;
}

export function isComplete({ failedLine, extraCall }: Assignment): boolean {
  return failedLine === undefined && extraCall === undefined;
}

/** For each line, the calls that it matches, in order. Equal lines share one array. */
export type Matches = readonly (readonly number[])[];

/** Whether a call must be given to a line even if none matches it. */
export type IsRequired = (call: number) => boolean;
