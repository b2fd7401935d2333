import { dirname } from 'node:path';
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
import { missingInCi } from './format/messages';
import { type Recording, VERSION } from './format/steps';
import { readRecording, removeLeftDrafts, writeRecording } from './format/store';
import { folderOf, markersFor, recordingFile, testFileOf } from './paths';
import { type Plan, recordingPlan, replayPlan } from './plans';
import type { Result } from './run/collaborators';
import { currentContext, LIBRARY_FOLDER } from './run/context';
import { nestedRun, notACollaborator, notAwaited } from './run/messages';
import type { Redact } from './values/redaction';

/**
 * The options of `characterize`.
 *
 * @example
 * await characterize('login', { api }, () => login('ann'), { redact: ['password'], sealed: true });
 */
export interface CharacterizeOptions {
  /**
   * The folder of the recording, absolute or from the test's folder. By default, `__characterizations__`.
   *
   * @example
   * await characterize('checkout', { db }, checkout, { dir: '../recordings' });
   */
  dir?: string;
  /**
   * Calls the real collaborators, and compares all that happens with the recording, their answers too.
   *
   * @example
   * await characterize('checkout', { db }, checkout, { live: process.env.NIGHTLY === '1' });
   */
  live?: boolean;
  /**
   * The secrets to keep out of the recording: names in any letter case, or a function that picks values.
   * A name is that of a property, a header, or a field in a URL, a form or JSON text.
   * A redacted value matches anything, and a replay gives the code `'REDACTED'` for it.
   *
   * @example
   * await characterize('login', { fetch }, login, { redact: ['authorization', 'password'] });
   * await characterize('login', { api }, login, { redact: (key, value, path) => path === 'args[1]' });
   */
  redact?: Redact;
  /**
   * Classes of what collaborators return or throw, where the code needs more of them than their names.
   *
   * @example
   * await characterize('refund', { bank }, refund, { classes: [Money] });
   */
  classes?: readonly AnyClass[];
  /**
   * Makes it an error, when recording and replaying, that the code reaches real I/O, the clock or randomness
   * through no collaborator. By default a new recording only gets a notice of it.
   *
   * @example
   * await characterize('checkout', { db, fetch, Date }, checkout, { sealed: true });
   */
  sealed?: boolean;
  /**
   * How many milliseconds to wait for a step that does not come, for the end of a body, and for work that the code
   * leaves running. By default, 1000.
   *
   * @example
   * await characterize('retries twice', { api }, syncAll, { timeout: 5000 });
   */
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
  sealed: aBoolean,
  timeout: aDuration,
};

const isOn = (variable: string): boolean => !/^(|0|false|no|off)$/i.test(process.env[variable]?.trim() ?? '');

function checkCollaborators(named: Record<string, object>): void {
  if (!isPlainObject(named)) throw wrongArgument(CALLER, 'an object that names the collaborators', named, EXAMPLE);
  for (const [name, value] of Object.entries(named)) if (!isObject(value)) throw notACollaborator(name, value);
}

function planFor(name: string, named: Record<string, object>, options: CharacterizeOptions, caller: Location): Plan {
  const folder = folderOf(caller);
  const file = recordingFile(name, folder, options.dir);
  const { redact, classes = [], timeout = 1000, sealed = false } = options;
  const isUpdate = isOn('DOUBLECAST_UPDATE');
  removeLeftDrafts(dirname(file));
  const recording = isUpdate ? undefined : readRecording(file);
  const settings = {
    version: recording?.version ?? VERSION,
    markers: markersFor(folder),
    redact,
    classes,
    timeout,
    sealed,
  };
  if (recording === undefined && !isUpdate && isOn('CI')) throw missingInCi(name, file);
  const write = (made: Recording): void => writeRecording(file, made, isUpdate ? testFileOf(caller) : undefined);
  if (recording === undefined || options.live) return recordingPlan(settings, named, { name, file, recording, write });
  return replayPlan(settings, named, { file, recording });
}

function run(plan: Plan, work: () => unknown, caller: Location, settle: (result: Result) => void): void {
  const { session } = plan;
  const scope = currentScope();
  let isDone = false;
  scope.checkAtEnd({ failure: () => (isDone ? undefined : notAwaited(caller)) });
  // The test ended first, e.g. by its time-out, and the check above has reported that.
  scope.onClose(() => {
    if (!isDone) session.end();
    isDone = true;
  });
  session.start(work, () => {
    if (isDone) return;
    isDone = true;
    if (session.failure === undefined) session.guarded(() => plan.accept());
    session.end();
    plan.cleanUp?.();
    const { failure, result } = session;
    settle(
      failure
        ? { threw: true, value: hasUserFrame(failure) ? failure : pointingAt(failure, caller) }
        : (result as Result),
    );
  });
}

/** Whether the stack starts in the user's code. An error raised between steps has only the library on it. */
function hasUserFrame(error: Error): boolean {
  const top = /^\s+at .*/m.exec(error.stack ?? '')?.[0] ?? '';
  return !top.includes(LIBRARY_FOLDER) && /[\\/]/.test(top) && !top.includes('node:');
}

/**
 * Pins down what `work` does. The first run records its conversation with the real collaborators; every later one
 * replays their part, runs none of them, and fails at the first step that differs. `DOUBLECAST_UPDATE=1` records again.
 *
 * @param name Names the recording, which lies in `__characterizations__` beside the test.
 * @param collaborators The objects, classes, functions and modules that the code talks to, each under a name.
 * @returns What `work` returned. It rejects with what `work` threw.
 * @throws A `VerificationError` if the run departs from its recording, and a `MisuseError` if it cannot be recorded.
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
    if (currentContext()?.run.phase === 'running') throw nestedRun();
    const plan = planFor(name, collaborators, checked, caller);
    run(plan, work, caller, ({ threw, value }) =>
      internally(() => (threw ? reject(value) : resolve(value as Awaited<T>))),
    );
  });
});
