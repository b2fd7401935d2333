const RETURNED = 1;
const THREW = 2;
const STUBBED = 4;
const VERIFIED = 8;
const COUNT_SHIFT = 4;

// A call is a run of cells in one array: these four, then its arguments. An object and an array for each call
// would take three times the memory, and most of the time of a call.
const SITE = 0;
const SEQUENCE = 1;
const FLAGS = 2;
const OUTCOME = 3;
const ARGS = 4;

function lengthOf(cells: readonly unknown[], at: number): number {
  return ARGS + ((cells[at + FLAGS] as number) >> COUNT_SHIFT);
}

/** A view of one call in a log. Do not keep it: once calls are dropped from the log, it is out of date. */
export class LoggedCall<Site> {
  constructor(
    private readonly cells: unknown[],
    private readonly at: number,
  ) {}

  get site(): Site {
    return this.cells[this.at + SITE] as Site;
  }

  /** Its place among the calls on all doubles. */
  get sequence(): number {
    return this.cells[this.at + SEQUENCE] as number;
  }

  get args(): unknown[] {
    return this.cells.slice(this.at + ARGS, this.at + lengthOf(this.cells, this.at));
  }

  /** What it returned or threw. */
  get outcome(): unknown {
    return this.cells[this.at + OUTCOME];
  }

  get returned(): boolean {
    return this.has(RETURNED);
  }

  get threw(): boolean {
    return this.has(THREW);
  }

  get stubbed(): boolean {
    return this.has(STUBBED);
  }

  get verified(): boolean {
    return this.has(VERIFIED);
  }

  set verified(verified: boolean) {
    const flags = this.cells[this.at + FLAGS] as number;
    this.cells[this.at + FLAGS] = verified ? flags | VERIFIED : flags & ~VERIFIED;
  }

  private has(flag: number): boolean {
    return ((this.cells[this.at + FLAGS] as number) & flag) !== 0;
  }
}

/** The sequence numbers above `after`, up to and including `upTo`. */
export interface Span {
  readonly after: number;
  readonly upTo: number;
}

/** The calls on one double, oldest first. `Site` is what many calls have in common. */
export class CallLog<Site> {
  private cells: unknown[] = [];
  private newest = -1;
  /** Where the last span began. The steps of an `inOrder` each begin a little further on. */
  private bookmark = -1;

  /** Gives the position to pass to `settle`. */
  append(site: Site, sequence: number, args: readonly unknown[], stubbed: boolean): number {
    const { cells } = this;
    const at = cells.length;
    cells[at + SITE] = site;
    cells[at + SEQUENCE] = sequence;
    cells[at + FLAGS] = (args.length << COUNT_SHIFT) | (stubbed ? STUBBED : 0);
    cells[at + OUTCOME] = undefined;
    for (let index = 0; index < args.length; index++) cells[at + ARGS + index] = args[index];
    this.newest = at;
    return at;
  }

  find(sequence: number): LoggedCall<Site> | undefined {
    const at = this.seek(sequence);
    return this.cells[at + SEQUENCE] === sequence ? new LoggedCall(this.cells, at) : undefined;
  }

  settle(position: number, site: Site, sequence: number, outcome: unknown, threw: boolean): void {
    const { cells } = this;
    // The call's own answer may have dropped calls, and so moved or removed this one.
    const at =
      cells[position + SITE] === site && cells[position + SEQUENCE] === sequence ? position : this.seek(sequence);
    if (cells[at + SEQUENCE] !== sequence) return;
    (cells[at + FLAGS] as number) |= threw ? THREW : RETURNED;
    cells[at + OUTCOME] = outcome;
  }

  calls(wanted: (call: LoggedCall<Site>) => boolean, span?: Span): LoggedCall<Site>[] {
    const { cells } = this;
    const calls = [];
    if (span) this.bookmark = this.seek(span.after + 1);
    for (let at = span ? this.bookmark : 0; at < cells.length; at += lengthOf(cells, at)) {
      const call = new LoggedCall<Site>(cells, at);
      if (span && call.sequence > span.upTo) break;
      if (wanted(call)) calls.push(call);
    }
    return calls;
  }

  hasCallsAfter(sequence: number): boolean {
    return this.seek(sequence + 1) < this.cells.length;
  }

  /** Drops the call with this sequence number and all later ones. */
  dropFrom(sequence: number): void {
    const at = this.seek(sequence);
    if (at === this.cells.length) return;
    // Unlike setting the length, this keeps the room for the calls to come.
    while (this.cells.length > at) this.cells.pop();
    this.newest = this.bookmark = -1;
  }

  drop(unwanted: (site: Site, sequence: number) => boolean): void {
    const { cells } = this;
    const kept = [];
    for (let at = 0; at < cells.length; at += lengthOf(cells, at)) {
      if (unwanted(cells[at + SITE] as Site, cells[at + SEQUENCE] as number)) continue;
      for (let index = 0; index < lengthOf(cells, at); index++) kept.push(cells[at + index]);
    }
    this.cells = kept;
    this.newest = this.bookmark = -1;
  }

  /** The position of the first call with this sequence number or a later one. */
  private seek(sequence: number): number {
    const { cells, newest, bookmark } = this;
    const isNotPast = (position: number): boolean =>
      position >= 0 && (cells[position + SEQUENCE] as number) <= sequence;
    let at = isNotPast(newest) ? newest : isNotPast(bookmark) ? bookmark : 0;
    while (at < cells.length && (cells[at + SEQUENCE] as number) < sequence) at += lengthOf(cells, at);
    return at;
  }
}
