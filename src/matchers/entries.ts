// The entries of two sets or maps, which have no order that would say which to compare with which.
import { entryOf } from '../base/lists';
import { type Capture, collectCaptures, keepCaptures } from './captures';
import { LiteralIndex, literalsOf } from './literal-index';
import { originalOf } from './originals';
import { pairUp } from './pairing';

type Entries = readonly unknown[];

/** For each wanted entry, the positions of the actual ones that have its literals. */
function candidatesFor(wanted: Entries, actual: Entries, triesAll: boolean): number[][] {
  const index = new LiteralIndex<number>();
  for (const [position, entry] of wanted.entries()) index.itemsWith(triesAll ? [] : literalsOf(entry)).push(position);
  const candidates = wanted.map((): number[] => []);
  for (const [position, entry] of actual.entries()) {
    for (const seeker of index.candidatesFor(entry)) candidates[seeker].push(position);
  }
  return candidates;
}

/**
 * Whether each wanted entry `fits` an actual one of its own. Captors take only from the entries that they end up with.
 * `triesAll` is for a comparison in which entries may fit though their literals differ.
 */
export function pairEntries(
  wanted: Entries,
  actual: Entries,
  fits: (wantedAt: number, actualAt: number) => boolean,
  { isMap, triesAll }: { isMap: boolean; triesAll: boolean },
): boolean {
  const trials = new Map<number, readonly Capture[] | undefined>();
  const trial = (seeker: number, partner: number): readonly Capture[] | undefined =>
    entryOf(trials, seeker * actual.length + partner, () => collectCaptures(() => fits(seeker, partner)));
  const keyOf = (entry: unknown): unknown => originalOf(isMap ? (entry as Entries)[0] : entry);
  const positions = new Map(actual.map((entry, position) => [keyOf(entry), position]));
  let candidates: number[][] | undefined;
  const partners = pairUp(wanted.length, {
    likelyPartner: (seeker) => positions.get(keyOf(wanted[seeker])) ?? seeker,
    candidates(seeker) {
      candidates ??= candidatesFor(wanted, actual, triesAll);
      return candidates[seeker];
    },
    fits: (seeker, partner) => trial(seeker, partner) !== undefined,
  });
  for (const [seeker, partner] of partners?.entries() ?? []) keepCaptures(trial(seeker, partner) as readonly Capture[]);
  return partners !== undefined;
}
