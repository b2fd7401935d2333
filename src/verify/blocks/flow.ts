/** Shares out the units of some sources among the sinks that each is linked to: a bipartite maximum flow. */
export class Flow {
  /** What each source has not placed yet. */
  readonly left: number[];
  readonly load: number[];
  /** For each sink, how much it has from which source. */
  readonly received: Map<number, number>[];

  constructor(
    supplies: readonly number[],
    private readonly links: readonly (readonly number[])[],
    sinkCount: number,
  ) {
    this.left = [...supplies];
    this.load = new Array(sinkCount).fill(0);
    this.received = this.load.map(() => new Map());
  }

  /** Places as much as `capacities` allow. No sink ends with less than it had, so it can be called with larger ones. */
  fill(capacities: readonly number[]): this {
    const deadEnds = new Set<number>();
    for (let source = 0; source < this.left.length; source++) {
      while (this.left[source] > 0 && this.augment(source, capacities, deadEnds));
    }
    return this;
  }

  /** Looks, breadth first, for a sink with room, to which other sources can move out of the way of `start`. */
  private augment(start: number, capacities: readonly number[], deadEnds: Set<number>): boolean {
    const reachedBy = new Map<number, number>();
    // For each source on the way: the sink that it would leave.
    const leaves = new Map<number, number | undefined>([[start, undefined]]);
    for (const [source] of leaves) {
      const unseen = this.links[source].filter((sink) => !reachedBy.has(sink) && !deadEnds.has(sink));
      for (const sink of unseen) reachedBy.set(sink, source);
      const free = unseen.find((sink) => this.load[sink] < capacities[sink]);
      if (free !== undefined) return this.shift(free, capacities[free], reachedBy, leaves);
      for (const sink of unseen) {
        for (const other of this.received[sink].keys()) if (!leaves.has(other)) leaves.set(other, sink);
      }
    }
    for (const sink of reachedBy.keys()) deadEnds.add(sink);
    return false;
  }

  private shift(
    end: number,
    capacity: number,
    reachedBy: Map<number, number>,
    leaves: Map<number, number | undefined>,
  ): true {
    const moves: { source: number; from: number | undefined; to: number }[] = [];
    for (let to: number | undefined = end; to !== undefined; to = moves.at(-1)?.from) {
      const source = reachedBy.get(to) as number;
      moves.push({ source, from: leaves.get(source), to });
    }
    const available = moves.map(({ source, from }) =>
      from === undefined ? this.left[source] : (this.received[from].get(source) as number),
    );
    const amount = available.reduce((least, units) => Math.min(least, units), capacity - this.load[end]);
    for (const { source, from, to } of moves) {
      this.change(to, source, amount);
      if (from === undefined) this.left[source] -= amount;
      else this.change(from, source, -amount);
    }
    return true;
  }

  private change(sink: number, source: number, amount: number): void {
    const total = (this.received[sink].get(source) ?? 0) + amount;
    if (total === 0) this.received[sink].delete(source);
    else this.received[sink].set(source, total);
    this.load[sink] += amount;
  }
}
