// A collaborator may gain a field only once it has really run, as a connection does when it opens.
import { flatten, type Step } from './format/steps';
import type { Collaborators } from './run/collaborators';
import type { Side } from './run/context';
import type { Edits } from './run/edits';
import type { Members } from './run/members';
import { readKey } from './values/keys';
import type { FolderMarkers } from './values/text';

/** While recording: intercepts the fields that collaborators gained, and notes those that the code added. */
export function noticeNewFields(members: Members, edits: Edits, side: Side): void {
  for (const [collaborator, covered] of members.covered) {
    for (const key of Object.keys(collaborator.value).filter((candidate) => !covered.has(candidate))) {
      covered.add(key);
      if (side === 'collaborators') members.addField(collaborator, key);
      else edits.add(collaborator, key);
    }
  }
}

/** Before a replay: adds the fields that collaborators had only after they had really run. */
export function addRecordedFields(
  members: Members,
  collaborators: Collaborators,
  steps: readonly Step[],
  markers: FolderMarkers,
): void {
  for (const { step } of flatten(steps)) {
    const collaborator =
      step.kind === 'get' || (step.kind === 'set' && !step.edit)
        ? collaborators.named(step.target as string)
        : undefined;
    const key = collaborator && readKey(step.member as string, markers);
    if (collaborator && key !== undefined && !(key in collaborator.value)) members.addField(collaborator, key);
  }
}
