// The calls of a deep chain in `when(db.table('a').count())` or `verify(db.table('a'))` are no interactions.
import { absolutePosition, captureLocation, type Location } from '../base/location';
import type { Double } from './double';
import { originOf } from './lineage';
import { ownerOf, type Subject } from './lookup';
import { progress } from './progress';

const LONGEST_STATEMENT = 20;

function lineOf(location: Location | undefined): { file: string; line: number } | undefined {
  const parts = /^(.*):(\d+):\d+$/.exec(absolutePosition(location) ?? '');
  return parts ? { file: parts[1], line: Number(parts[2]) } : undefined;
}

/** Only its place tells a link from a call that the code under test has just made, and whose result the test kept. */
function isInThisStatement(location: Location | undefined): boolean {
  const [link, statement] = [lineOf(location), lineOf(location && captureLocation())];
  if (link === undefined || statement === undefined) return true;
  return link.file === statement.file && link.line >= statement.line && link.line < statement.line + LONGEST_STATEMENT;
}

/** Takes back the calls of a deep chain that has just led to `double`. */
export function withdrawLinksTo(double: Double): void {
  const { log } = double.root;
  const origin = originOf(double.root);
  if (origin === undefined) return;
  const { giver: member, sequence } = origin;
  if (sequence > 0) {
    const link =
      progress.isInThisStatement(sequence) && !log.hasCallsAfter(sequence)
        ? member.double.log.find(sequence)
        : undefined;
    if (link === undefined || !isInThisStatement(link.site.location)) return;
    member.double.log.drop((_site, other) => other === sequence);
  }
  withdrawLinksTo(member.double);
}

/** Starts a statement about `subject`. */
export function withdrawChainTo(subject: Subject): void {
  withdrawLinksTo(ownerOf(subject));
  progress.endStatement();
}
