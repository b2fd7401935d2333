// A collaborator may gain a field only once it has really run, as a connection does when it opens.
import { flatten, type Step } from './format/steps';
import type { Cast } from './run/cast';
import type { Side } from './run/context';
import type { Edits } from './run/edits';
import type { Members } from './run/members';
import { readKey } from './values/keys';
import type { Places } from './values/text';

/** While recording, after `side` has run. */
export function noticeNewFields(members: Members, edits: Edits, side: Side): void {
  for (const [party, covered] of members.covered) {
    for (const key of Object.keys(party.value).filter((candidate) => !covered.has(candidate))) {
      covered.add(key);
      if (side === 'world') members.addField(party, key);
      else edits.add(party, key);
    }
  }
}

/** Before a replay, in which the collaborator will never run. */
export function addRecordedFields(members: Members, cast: Cast, steps: readonly Step[], places: Places): void {
  for (const { step } of flatten(steps)) {
    const party =
      step.kind === 'get' || (step.kind === 'set' && !step.edit) ? cast.named(step.target as string) : undefined;
    const key = party && readKey(step.member as string, places);
    if (party && key !== undefined && !(key in party.value)) members.addField(party, key);
  }
}
