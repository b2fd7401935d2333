// The messages about the file of a recording.

import { shownPath } from '../../base/location';
import { MisuseError } from '../../errors/errors';
import { LIMITS } from '../values/limits';
import { VERSION } from './steps';

export const RECORD_AGAIN = 'run the test with DOUBLECAST_UPDATE=1';

export function damaged(file: string, cause: string): Error {
  const remedy = `It was left as it is. Restore it from version control, or ${RECORD_AGAIN} to record it again.`;
  return new MisuseError(`Cannot use the recording ${shownPath(file)}: ${cause}.\n${remedy}`);
}

export function newerVersion(file: string, version: string): Error {
  return new MisuseError(
    `Cannot use the recording ${shownPath(file)}: it has format version ${version}, and this doublecast reads up to ${VERSION}.\n` +
      'It was left as it is. Upgrade doublecast.',
  );
}

export function unreadable(file: string, reason: string): Error {
  return new MisuseError(`Cannot read the recording ${shownPath(file)}: ${reason}.`);
}

export function cannotWrite(file: string, reason: string): Error {
  return new MisuseError(
    `Cannot write the recording ${shownPath(file)}: ${reason}.\nThe option \`dir\` names another folder.`,
  );
}

export function tooLargeToWrite(file: string): Error {
  const size = `${LIMITS.bytes / 2 ** 20} MiB`;
  return new MisuseError(
    `Cannot write the recording ${shownPath(file)}: it would be larger than ${size}.\nCharacterize a smaller case.`,
  );
}

export function nameTaken(name: string, file: string): Error {
  return new MisuseError(
    `This run has already made a different recording named ${JSON.stringify(name)}, which was kept: ${shownPath(file)}.\n` +
      'Give each case a name of its own. If the tests are meant to share a recording, run just one of them to record it.',
  );
}

export function missingInCi(name: string, file: string): Error {
  return new MisuseError(
    `There is no recording of ${JSON.stringify(name)} at ${shownPath(file)}, and with CI set none is made.\n` +
      `Run the test on your own machine and commit that file, or ${RECORD_AGAIN}.`,
  );
}

export const SHOW_HELP = {
  summary: 'Print a recording as text, a test or a diagram',
  details: [
    '  --as text      The steps, one to a line. This is the default.',
    '  --as test      A TypeScript test with the same stubs and a verifyAllInOrder block.',
    '  --as mermaid   A sequence diagram.',
    'Exits with 1 if the recording cannot be read.',
  ].join('\n'),
};
