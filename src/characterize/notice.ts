// The one notice that a new recording gets: the secrets that it may hold, what stays real, and what is not checked.
import { warnOnce } from '../agent/warn';
import { shownPath } from '../base/location';
import { VerificationError } from '../errors/errors';
import { abridge } from '../errors/format';
import type { Session } from './run/session';
import type { UnnamedUse } from './run/unnamed';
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

const IS_GLOBAL = /^(Date|Math|performance|fetch|process\.hrtime|globalThis\.crypto)$/;

/** `source` as an entry in the object of collaborators. */
function entryFor(source: string): string {
  if (source === 'globalThis.crypto') return `webcrypto: ${source}`;
  if (source === 'process.hrtime') return `hrtime: ${source}`;
  return source
    .replace(/^node:|^@[^/]+\/|\/promises$/g, '')
    .replace(/\W+(\w)/g, (_gap, letter) => letter.toUpperCase());
}

/** The lines of the uses, and the collaborators to paste. Empty if there are no uses. */
export function unnamedUses(uses: readonly UnnamedUse[], named: readonly string[]): string {
  const sources = [...new Set(uses.flatMap(({ source }) => source ?? []))];
  const imports = sources.filter((source) => !IS_GLOBAL.test(source));
  const remedy = [
    `Name them as collaborators: { ${[...new Set([...named, ...sources.map(entryFor)])].join(', ')} }`,
    ...imports.map(
      (source) => `  import ${entryFor(source)} from '${source.replace(/^(node:\w+)\/promises$/, '$1')}';`,
    ),
    ...(imports.some((source) => !source.startsWith('node:'))
      ? [
          'If the code has a client of a package from before the run, name that client, or load the code with loadFresh.',
        ]
      : []),
  ];
  // A connection and the writes on it are one use.
  const firsts = new Map(uses.toReversed().map((use) => [`${use.line} ${use.source}`, use]));
  const lines = uses
    .filter((use) => firsts.get(`${use.line} ${use.source}`) === use)
    .map(({ description, line }) => `${line ?? 'in a package'}: ${description}`);
  return section('The code reaches these for real, through no collaborator:', lines, remedy.join('\n')).join('');
}

export function sealBroken(uses: string): Error {
  return new VerificationError(`The run is sealed. ${uses}`);
}

export function printNotice(
  session: Session,
  file: string,
  { endlessBodies, unnamed }: { endlessBodies: Path[]; unnamed: string },
): void {
  const { redaction, opaquePaths, asyncWork } = session;
  const sections = [
    ...exposedSecrets(session),
    ...section(
      'A redacted secret also stands where it cannot be cut out:',
      [...redaction.leftIn],
      'Before you commit it, redact that value whole, and record again.',
    ),
    ...(unnamed ? [unnamed] : []),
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
