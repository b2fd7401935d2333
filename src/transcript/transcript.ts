import { entryPoint } from '../base/activity';
import { captureLocation } from '../base/location';
import { isPlainObject } from '../base/reflection';
import { callsOf, findSubjects, ownerOf, subjectsOf } from '../calls/lookup';
import { folderOf, markersFor } from '../characterize/paths';
import { asMermaid } from '../characterize/show/mermaid';
import { describeStep } from '../characterize/show/text';
import { expectOptions, oneOf } from '../errors/arguments';
import { asFragment } from './fragment';
import { LoggedSteps } from './logged-steps';

/**
 * The options of `transcript`, which come after the doubles.
 *
 * @example
 * transcript(repo, mailer, { format: 'test' });
 */
export interface TranscriptOptions {
  /**
   * `'text'`, the default, has a line for each call. `'test'` gives stubs and a verification, and `'mermaid'` a diagram.
   *
   * @example
   * console.log(transcript(repo, { format: 'mermaid' }));
   */
  format?: 'text' | 'test' | 'mermaid';
}

const CALLER = 'transcript()';
const RULES = { format: oneOf('text', 'test', 'mermaid') };

/**
 * The calls on the doubles, in order: as stable text, as stubs and a verification to paste, or as a sequence diagram.
 *
 * @example
 * expect(transcript(repo, mailer)).toMatchSnapshot();
 * console.log(transcript(repo, mailer, { format: 'test' }));
 */
export const transcript = entryPoint(function transcript(...args: object[]): string {
  const last = args.at(-1);
  const hasOptions = args.length > 1 && findSubjects(last).length === 0 && isPlainObject(last);
  const { format } = expectOptions<TranscriptOptions>(CALLER, hasOptions ? last : undefined, RULES);
  const subjects = subjectsOf(CALLER, hasOptions ? args.slice(0, -1) : args);
  const logged = new LoggedSteps(callsOf(subjects), markersFor(folderOf(captureLocation())));
  if (format === 'mermaid') return asMermaid(logged.steps);
  if (format !== 'test') return logged.steps.map(describeStep).join('\n');
  for (const subject of subjects) logged.nameOf(ownerOf(subject));
  return asFragment(logged);
}) as {
  (...doubles: [object, ...object[], TranscriptOptions]): string;
  (...doubles: object[]): string;
};
