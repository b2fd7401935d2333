// The one notice that a new recording gets: the secrets that it may hold, and what a replay will not check.
import { warnOnce } from '../agent/warn';
import { abridge } from '../errors/format';
import { shownPath } from './format/messages';
import type { Session } from './run/session';
import type { Path } from './values/tree';

const MOST_LINES = 10;

function section(heading: string, lines: readonly (string | Path)[], remedy: string): string[] {
  const shown = [...new Set(lines.map((line) => `  ${abridge(String(line), 200)}`))];
  const more = shown.length > MOST_LINES ? [`  … and ${shown.length - MOST_LINES} more`] : [];
  return shown.length === 0 ? [] : [[heading, ...shown.slice(0, MOST_LINES), ...more, remedy].join('\n')];
}

function exposedSecrets({ redaction, settings: { redact = [] } }: Session): string[] {
  const exposed = [...redaction.exposed()].reverse();
  const names = [...(typeof redact === 'function' ? [] : redact), ...exposed.map(([name]) => name)];
  const option = `redact: [${names.map((name) => `'${name}'`).join(', ')}]`;
  return section(
    'It holds what may be secrets, in clear:',
    exposed.map(([name, path]) => `${name}, at ${path}`),
    `Before you commit it, ${typeof redact === 'function' ? 'have `redact` pick them' : `add { ${option} }`} and record again.`,
  );
}

export function printNotice(session: Session, file: string, { endlessBodies }: { endlessBodies: Path[] }): void {
  const { redaction, opaquePaths, asyncWork } = session;
  const sections = [
    ...exposedSecrets(session),
    ...section(
      'These values keep all their state private, so a change in them will not be seen:',
      [...opaquePaths],
      'A getter, toJSON or toString would show it.',
    ),
    ...section(
      'These bodies did not come to an end, so they will not be compared:',
      endlessBodies,
      'Raise the option `timeout`, or have the function read what matters of them.',
    ),
    ...section(
      'The code used these secrets before a collaborator gave them, so a replay will accept any text in their place:',
      redaction.unchecked(),
      'To have them checked, make `redact` pick them where the code passes them.',
    ),
    ...section(
      'The code had work running when the recording ended:',
      asyncWork.keepsProcessAlive() ? ['a timer, or I/O'] : [],
      'Its later calls are not recorded, and a replay refuses them. Have the function wait for it, or raise `timeout`.',
    ),
  ];
  if (sections.length > 0) warnOnce([`Recorded ${shownPath(file)}.`, ...sections].join('\n\n'));
}
