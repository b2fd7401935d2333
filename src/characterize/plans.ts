// The two ways to run: with the real collaborators, or from a recording.
import { isObject } from '../base/builtins';
import { MisuseError, VerificationError } from '../errors/errors';
import { currentScope } from '../scope/context';
import { addRecordedFields, noticeNewFields } from './late-fields';
import { Recorder } from './recorder/recorder';
import type { Recording } from './format/steps';
import { writeRecording } from './format/store';
import { departure, type Whereabouts } from './replay/departure';
import { departureOfLiveRun } from './replay/live';
import { Replayer } from './replay/replayer';
import { Installer } from './run/install';
import type { Members } from './run/members';
import type { RunSettings, Session } from './run/session';
import { adoptErrors } from './values/error-adoption';
import { eachNode } from './values/tree';

export interface Plan {
  readonly session: Session;
  /** The run has gone well so far. This may still throw. */
  accept(): void;
  tidy?(): void;
}

type Collaborators = Record<string, object>;

function install(session: Session, collaborators: Collaborators): Members {
  const installer = new Installer(session);
  try {
    installer.install(collaborators);
  } catch (error) {
    session.restore();
    throw error;
  }
  return installer.members;
}

/** With a recording, it is a live run, which compares and never writes. */
export function recordingPlan(
  settings: RunSettings,
  collaborators: Collaborators,
  { name, file, recording }: { name: string; file: string; recording: Recording | undefined },
): Plan {
  const session = new Recorder(settings);
  const members = install(session, collaborators);
  session.desk.onTurn = (side) => noticeNewFields(members, session.edits, side);
  const accept = (): void => {
    const error = session.ending?.threw && session.ending.value;
    // That is the test failing, not something that the code does.
    if (isObject(error) && (error instanceof MisuseError || error instanceof VerificationError)) throw error;
    const steps = session.cut();
    if (recording === undefined) writeRecording(file, { name, steps });
    const found = recording && departureOfLiveRun(recording.steps, steps, settings.places);
    if (found) throw departure({ file, recording }, { ...found, isLive: true });
  };
  return { session, accept };
}

export function replayPlan(settings: RunSettings, collaborators: Collaborators, source: Whereabouts): Plan {
  const session = new Replayer(settings, source);
  const scope = currentScope();
  addRecordedFields(install(session, collaborators), session.cast, source.recording.steps, settings.places);
  let stopAdopting: (() => void) | undefined;
  session.onImitatedError = () => {
    stopAdopting ??= adoptErrors();
  };
  // An error in the outcome is the test's to look at, until that ends.
  const tidy = (): void => {
    let hasError = false;
    eachNode(session.outcome?.throws ?? session.outcome?.returns, (tree) => {
      hasError ||= '$error' in tree && '$class' in tree;
    });
    if (hasError && stopAdopting) scope.onClose(stopAdopting);
    else stopAdopting?.();
  };
  return { session, accept() {}, tidy };
}
