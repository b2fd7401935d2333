// How a run differs from its recording.

import { shownPath } from '../../base/location';
import { diffValues } from '../../calls/diff';
import { paragraphs } from '../../calls/format-calls';
import { VerificationError } from '../../errors/errors';
import { abridge, plural, Verbatim } from '../../errors/format';
import { RECORD_AGAIN } from '../format/messages';
import { flatten, isEvent, type PlacedStep, type Recording, type Step } from '../format/steps';
import { briefSource, fullSource } from '../show/source';
import { describeStep, headline } from '../show/text';
import type { Difference } from '../values/compare';
import { isText, NO_FOLDERS } from '../values/text';
import type { Value } from '../values/tree';

export interface StoredRecording {
  readonly file: string;
  readonly recording: Recording;
}

export interface Departure {
  /** The step that was expected. Undefined where the recording or the callback has no more steps. */
  readonly recorded: Step | undefined;
  readonly actual?: Step;
  /** `'manner'`: one threw and the other did not. */
  readonly difference?: Difference | 'manner';
  /** The callback that was running. */
  readonly inside?: Step;
  /** How many milliseconds the replay waited for the code. */
  readonly waited?: number;
  /** What the step refers to, and this run has not had. */
  readonly lacks?: string;
  readonly isLive?: boolean;
}

const STEPS_BEFORE = 8;
const COLUMN = 56;
const LINE = 200;

function summary({ recorded, actual, difference, waited, lacks, isLive }: Departure): string {
  if (lacks !== undefined) return `the recording needs ${lacks}, which this run has not had`;
  if (difference !== undefined) {
    if (recorded?.kind === 'outcome') return 'the outcome differs';
    return difference !== 'manner' && String(difference.path).startsWith('args')
      ? 'an argument differs'
      : 'the result differs';
  }
  if (actual === undefined)
    return waited === undefined ? 'the run ended before it' : `the code did not get there in ${waited} ms`;
  if (recorded === undefined) return 'the code did more than was recorded';
  if (isEvent(recorded) && !isLive) return 'the code went on without waiting for it';
  if (actual.kind === 'outcome' || actual.kind === 'callback') return 'the code left it out';
  return recorded.kind === 'outcome' ? 'the code did more than was recorded' : 'the code did something else';
}

/** The number that a step has, or that one added at the end of its callback or of the recording would have. */
function numberOf(steps: PlacedStep[], { recorded, inside }: Departure): number {
  const place = steps.find(({ step }) => step === (recorded ?? inside));
  if (place === undefined) return steps.length + 1;
  return recorded ? place.number : place.number + flatten(inside?.steps ?? []).length + 1;
}

function table(steps: PlacedStep[], number: number, facts: Departure): string {
  const { recorded, actual, difference, isLive } = facts;
  const first = Math.max(0, number - 1 - STEPS_BEFORE);
  const label = (mark: string, text: unknown): string => `${mark} ${String(text).padStart(String(number).length)}. `;
  const before = steps
    .slice(first, number - 1)
    .map(({ step, number: at, depth }) => abridge(label(' ', at) + '  '.repeat(depth) + describeStep(step), LINE));
  const show = (step: Step | undefined): string => {
    if (step === undefined) return '(nothing)';
    const isWhole =
      isLive || step.kind === 'outcome' || step.kind === 'complete' || (step.kind === 'callback' && difference);
    return abridge(isWhole ? describeStep(step) : headline(step), LINE);
  };
  const [left, right] = [
    show(recorded),
    actual?.kind === 'callback' && !difference && !isLive ? '(the callback returns)' : show(actual),
  ];
  const start = label('>', number);
  const gap = ' '.repeat(start.length);
  const width = Math.max(left.length, 'recorded'.length) + 3;
  const pair =
    Math.max(left.length, right.length) <= COLUMN
      ? [`${gap}${'recorded'.padEnd(width)}actual`, `${start}${left.padEnd(width)}${right}`]
      : [`${start}recorded: ${left}`, `${gap}actual:   ${right}`];
  return [...(first > 0 ? [`  … ${plural(first, 'earlier step')}`] : []), ...before, ...pair].join('\n');
}

function explain({ path, recorded, actual }: Difference): string {
  if (recorded === undefined) return `${path} is new: ${briefSource(actual as Value)}`;
  if (actual === undefined) return `${path} is missing. It was ${briefSource(recorded)}`;
  const isPlainText = isText(recorded) && isText(actual);
  const [wanted, got] = [recorded, actual].map((tree) =>
    isPlainText ? NO_FOLDERS.read(tree) : new Verbatim(fullSource(tree)),
  );
  return `${path} differs (- recorded, + actual):\n${diffValues(wanted, got)}`;
}

function hint(
  steps: PlacedStep[],
  number: number,
  { actual, difference, waited, recorded }: Departure,
): string | undefined {
  if (difference !== undefined) return difference === 'manner' ? undefined : explain(difference);
  if (waited !== undefined)
    return 'If the code now waits for a timer or for I/O of its own, raise the option `timeout`.';
  if (actual === undefined || recorded === undefined || actual.kind === 'outcome') return undefined;
  const text = headline(actual);
  const later = steps.slice(number).find(({ step }) => step.target === actual.target && headline(step) === text);
  return later && `The recording has that later, at step ${later.number}.`;
}

export function departure({ file, recording }: StoredRecording, facts: Departure): VerificationError {
  const steps = flatten(recording.steps);
  const number = numberOf(steps, facts);
  return new VerificationError(
    paragraphs(
      `${JSON.stringify(recording.name)} departs from its recording at step ${number}: ${summary(facts)}.`,
      table(steps, number, facts),
      hint(steps, number, facts),
      `Recording: ${shownPath(file)}\nIf the change is meant, ${RECORD_AGAIN} to record it again.`,
    ),
  );
}
