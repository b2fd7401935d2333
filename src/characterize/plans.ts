// The two ways to run: with the real collaborators, or from a recording.
import { isObject } from '../base/builtins';
import { MisuseError, VerificationError } from '../errors/errors';
import { currentScope } from '../scope/context';
import type { Recording } from './format/steps';
import { addRecordedFields, noticeNewFields } from './late-fields';
import { printNotice, sealBroken, unnamedUses } from './notice';
import { Recorder } from './recorder/recorder';
import { departure, type StoredRecording } from './replay/departure';
import { departureOfLiveRun } from './replay/live';
import { Replayer } from './replay/replayer';
import { Installer } from './run/install';
import type { Members } from './run/members';
import type { RunSettings, Session } from './run/session';
import { type OnUnnamed, type UnnamedUse, watchUnnamed } from './run/unnamed';
import { adoptErrors } from './values/error-adoption';
import { eachNode } from './values/tree';

export interface Plan {
  readonly session: Session;
  /** Writes or compares the recording, once the run has ended without a failure. */
  accept(): void;
  cleanUp?(): void;
}

type NamedCollaborators = Record<string, object>;

interface Destination {
  readonly name: string;
  readonly file: string;
  readonly recording: Recording | undefined;
  write(recording: Recording): void;
}

function install(session: Session, named: NamedCollaborators, onUnnamed: OnUnnamed | undefined): Members {
  const installer = new Installer(session);
  try {
    if (onUnnamed) watchUnnamed(session, onUnnamed);
    installer.install(named);
  } catch (error) {
    session.restore();
    throw error;
  }
  return installer.members;
}

/** Runs the real collaborators. Given a recording, it compares the run with that and writes nothing. */
export function recordingPlan(
  settings: RunSettings,
  named: NamedCollaborators,
  { name, file, recording, write }: Destination,
): Plan {
  const session = new Recorder(settings);
  const unnamed: UnnamedUse[] = [];
  const describeUnnamed = (uses: UnnamedUse[]): string => unnamedUses(uses, Object.keys(named));
  // A sealed recording goes on past the clock, so that its error can list all that there is to name.
  const onUnnamed: OnUnnamed = (use, isEffect) => {
    unnamed.push(use);
    return settings.sealed && isEffect ? sealBroken(describeUnnamed([use])) : undefined;
  };
  const members = install(session, named, settings.sealed || recording === undefined ? onUnnamed : undefined);
  session.writer.onSideRan = (side) => noticeNewFields(members, session.edits, side);
  const accept = (): void => {
    if (settings.sealed && unnamed.length > 0) throw sealBroken(describeUnnamed(unnamed));
    const error = session.result?.threw && session.result.value;
    // An error of doublecast's own, such as a failed `verify`, fails the test and is no outcome to record.
    if (isObject(error) && (error instanceof MisuseError || error instanceof VerificationError)) throw error;
    const endlessBodies = session.bodies.fillIn();
    const steps = session.finalSteps();
    if (recording === undefined) {
      write({ version: settings.version, name, steps });
      printNotice(session, file, { endlessBodies, unnamed: describeUnnamed(unnamed) });
      return;
    }
    const redacted = session.isVersion1 ? undefined : session.redaction.redacted;
    const found = departureOfLiveRun(recording.steps, steps, { markers: settings.markers, redacted });
    if (found) throw departure({ file, recording }, { ...found, isLive: true });
  };
  return { session, accept };
}

export function replayPlan(settings: RunSettings, named: NamedCollaborators, source: StoredRecording): Plan {
  const session = new Replayer(settings, source);
  const scope = currentScope();
  const refuse: OnUnnamed = (use) => session.refuse(sealBroken(unnamedUses([use], Object.keys(named))));
  const members = install(session, named, settings.sealed ? refuse : undefined);
  addRecordedFields(members, session.collaborators, source.recording.steps, settings.markers);
  let stopAdopting: (() => void) | undefined;
  session.onImitatedError = () => {
    stopAdopting ??= adoptErrors();
  };
  // The test may go on to check an error in the outcome with `instanceof`, so adoption lasts until it ends.
  const cleanUp = (): void => {
    let hasError = false;
    eachNode(session.outcome?.throws ?? session.outcome?.returns, (tree) => {
      hasError ||= '$error' in tree && '$class' in tree;
    });
    if (hasError && stopAdopting) scope.onClose(stopAdopting);
    else stopAdopting?.();
  };
  return { session, accept: () => session.compareAtEnd(), cleanUp };
}
