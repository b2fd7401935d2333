/** Who may pair with whom, by position. */
export interface Pairs {
  /** The partner that is tried first. Most sets are in the same order, and then no other is looked for. */
  likelyPartner(seeker: number): number;
  /** All who might fit. */
  candidates(seeker: number): readonly number[];
  fits(seeker: number, partner: number): boolean;
}

/** Gives each of `count` seekers a partner of its own, or nothing if that cannot be done: a bipartite matching. */
export function pairUp(count: number, pairs: Pairs): number[] | undefined {
  const partners: number[] = [];
  const seekers = new Map<number, number>();

  /** Breadth first, through the seekers who could give up their partner for another. */
  function findFreePartner(start: number, wantedBy: Map<number, number>): number | undefined {
    const likely = pairs.likelyPartner(start);
    if (!seekers.has(likely) && pairs.fits(start, likely)) {
      wantedBy.set(likely, start);
      return likely;
    }
    const queue = [start];
    for (const seeker of queue) {
      const candidates = pairs.candidates(seeker).filter((partner) => !wantedBy.has(partner));
      const free = candidates.find((partner) => !seekers.has(partner) && pairs.fits(seeker, partner));
      if (free !== undefined) {
        wantedBy.set(free, seeker);
        return free;
      }
      for (const partner of candidates) {
        if (!seekers.has(partner) || !pairs.fits(seeker, partner)) continue;
        wantedBy.set(partner, seeker);
        queue.push(seekers.get(partner) as number);
      }
    }
    return undefined;
  }

  for (let start = 0; start < count; start++) {
    const wantedBy = new Map<number, number>();
    let partner = findFreePartner(start, wantedBy);
    if (partner === undefined) return undefined;
    while (partner !== undefined) {
      const seeker = wantedBy.get(partner) as number;
      seekers.set(partner, seeker);
      [partners[seeker], partner] = [partner, partners[seeker]];
    }
  }
  return partners;
}
