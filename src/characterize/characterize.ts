import { entryPoint, internally } from '../base/activity';
import { type AnyClass, isObject } from '../base/builtins';
import { captureLocation, type Location } from '../base/location';
import { isPlainObject } from '../base/reflection';
import {
  aBoolean,
  aDuration,
  aString,
  expectArgument,
  expectFunction,
  expectOptions,
  wrongArgument,
} from '../errors/arguments';
import { pointingAt } from '../errors/errors';
import { currentScope } from '../scope/context';
import { nestedRun, notACollaborator, notAwaited } from './run/messages';
import { type Plan, recordingPlan, replayPlan } from './plans';
import { missingInCi } from './format/messages';
import { readRecording } from './format/store';
import type { Ending } from './run/cast';
import { contexts } from './run/context';
import type { Redact } from './values/redaction';
import { folderOf, placesFor, recordingFile } from './paths';

export interface CharacterizeOptions {
  /** The folder of the recording, absolute or from the test's folder. By default, `__characterizations__`. */
  dir?: string;
  /** Call the real collaborators, and compare all that happens with the recording. */
  live?: boolean;
  /** Property names, or a function that picks values. A redacted value is never written, and matches anything. */
  redact?: Redact;
  /** Classes of what collaborators return or throw, where the code needs more of them than their names. */
  classes?: readonly AnyClass[];
  /** How many milliseconds to wait for a step that does not come, and for work that is left running. By default, 1000. */
  timeout?: number;
}

const CALLER = 'characterize()';
const EXAMPLE = "await characterize('checkout', { db, Mailer }, () => checkout(db, cart))";
const NativePromise = Promise;

const isListOf = (type: string, value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => typeof item === type);

const RULES = {
  dir: aString,
  live: aBoolean,
  redact: {
    wanted: 'an array of property names, or a function',
    accepts: (value: unknown) => typeof value === 'function' || isListOf('string', value),
  },
  classes: { wanted: 'an array of classes', accepts: (value: unknown) => isListOf('function', value) },
  timeout: aDuration,
};

const isOn = (variable: string): boolean => !/^(|0|false|no|off)$/i.test(process.env[variable]?.trim() ?? '');

function checkCollaborators(collaborators: Record<string, object>): void {
  if (!isPlainObject(collaborators))
    throw wrongArgument(CALLER, 'an object that names the collaborators', collaborators, EXAMPLE);
  for (const [name, value] of Object.entries(collaborators)) if (!isObject(value)) throw notACollaborator(name, value);
}

function planFor(
  name: string,
  collaborators: Record<string, object>,
  options: CharacterizeOptions,
  caller: Location,
): Plan {
  const folder = folderOf(caller);
  const file = recordingFile(name, folder, options.dir);
  const { redact, classes = [], timeout = 1000 } = options;
  const settings = { places: placesFor(folder), redact, classes, timeout };
  const isUpdate = isOn('DOUBLECAST_UPDATE');
  const recording = isUpdate ? undefined : readRecording(file);
  if (recording === undefined && !isUpdate && isOn('CI')) throw missingInCi(name, file);
  if (recording === undefined || options.live) return recordingPlan(settings, collaborators, { name, file, recording });
  return replayPlan(settings, collaborators, { file, recording });
}

function run(plan: Plan, work: () => unknown, caller: Location, settle: (ending: Ending) => void): void {
  const { session } = plan;
  const scope = currentScope();
  let isDone = false;
  scope.oblige({ breach: () => (isDone ? undefined : notAwaited(caller)) });
  // The test has ended, perhaps by its timeout, and has been told what there is to tell.
  scope.onClose(() => {
    if (!isDone) session.end();
    isDone = true;
  });
  session.start(work, () => {
    if (isDone) return;
    isDone = true;
    if (session.failure === undefined) session.guarded(() => plan.accept());
    session.end();
    plan.tidy?.();
    const { failure, ending } = session;
    settle(
      failure
        ? { threw: true, value: hasUserFrame(failure) ? failure : pointingAt(failure, caller) }
        : (ending as Ending),
    );
  });
}

/** An error that was raised between steps has only the library and the event loop on its stack. */
function hasUserFrame(error: Error): boolean {
  const top = /^\s+at .*/m.exec(error.stack ?? '')?.[0] ?? '';
  return !top.includes(libraryFolder) && /[\\/]/.test(top) && !top.includes('node:');
}

const libraryFolder = __dirname.replace(/[\\/]characterize$/, '');

/**
 * Pins down what `work` does. The first run records its conversation with the real collaborators; every later one
 * replays their part, runs nothing real, and fails at the first step that differs.
 *
 * @example
 * const total = await characterize('checkout with a coupon', { db, Mailer, Date }, () => checkout(db, cart));
 */
export const characterize = entryPoint(function characterize<T>(
  name: string,
  collaborators: Record<string, object>,
  work: () => T,
  options?: CharacterizeOptions,
): Promise<Awaited<T>> {
  const caller = captureLocation();
  return new NativePromise((resolve, reject) => {
    expectArgument(
      CALLER,
      name,
      { wanted: 'a name', accepts: (value) => typeof value === 'string' && value !== '' },
      EXAMPLE,
    );
    checkCollaborators(collaborators);
    expectFunction(CALLER, work, EXAMPLE);
    const checked = expectOptions(CALLER, options, RULES);
    if (contexts.getStore()?.run.phase === 'running') throw nestedRun();
    const plan = planFor(name, collaborators, checked, caller);
    run(plan, work, caller, ({ threw, value }) =>
      internally(() => (threw ? reject(value) : resolve(value as Awaited<T>))),
    );
  });
});
