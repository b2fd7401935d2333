// What `characterize` refuses, and why.
import type { Key } from '../../base/builtins';
import type { Location } from '../../base/location';
import { misuse } from '../../errors/errors';
import { formatKey, formatValue } from '../../errors/format';
import { LIMITS } from '../values/limits';

const WRAP = 'Make the code that uses it the collaborator instead, or wrap it in an ordinary object.';

const member = (name: string, key: Key | undefined): string => name + (key === undefined ? '' : formatKey(key));

export function tooManySteps(limit: 'steps' | 'stepDepth'): Error {
  const excess =
    limit === 'steps' ? `more than ${LIMITS.steps} steps` : `calls and callbacks nested ${LIMITS.stepDepth} deep`;
  return misuse(`Cannot record a run with ${excess}. Nothing was written.`, 'Characterize a smaller case.');
}

export function needsClass(origin: string, type: string, key: Key | undefined): Error {
  const use = key === undefined ? `tests it with instanceof ${type}` : `uses ${member(type, key)} on it`;
  return misuse(
    `Cannot record ${origin}: the code ${use}, and a replay would know that class only by its name. Nothing was written.`,
    `Give it the class, with the option { classes: [${type}] }.`,
  );
}

export function blobInternals(name: string): Error {
  return misuse(
    `Cannot record the code putting ${name}, which a collaborator gave, into a FormData or another Blob. Nothing was written.`,
    'Make the function that does so a collaborator.',
  );
}

export function notACollaborator(name: string, value: unknown): Error {
  return misuse(
    `The collaborator ${name} is ${formatValue(value)}.`,
    'A collaborator is an object with methods, a class or a function. Data needs no mention.',
  );
}

export function notReplaceable(name: string, why: string, key?: Key): Error {
  const which = key === undefined ? '' : ` (${member(name, key)})`;
  return misuse(`The collaborator ${name} ${why}${which}, so a replay could not keep the real one from running.`, WRAP);
}

export function alreadyMocked(name: string): Error {
  return misuse(
    `The collaborator ${name} is mocked already.`,
    'Restore the mock first, or leave it out of the collaborators.',
  );
}

export function subclassOfCollaborator(subclass: string | undefined, name: string): Error {
  return misuse(
    `The code constructs ${subclass ?? 'a class'}, which extends the collaborator ${name} and would run its real constructor.`,
    `Add ${subclass ?? 'that class'} to the collaborators.`,
  );
}

export function usedAfterTheEnd(name: string, key: Key | undefined, failure: Error | undefined): Error {
  const problem = `${member(name, key)} was used after characterize() had ${failure ? 'failed' : 'ended'}.`;
  return misuse(problem, 'Do that inside the function, and have the function wait for it. Nothing real was run.');
}

export function nestedRun(): Error {
  return misuse('characterize() was called inside another characterize().', 'Call them one after the other.');
}

export function notAwaited(location: Location): Error {
  return misuse('characterize() had not finished when its test ended.', 'Write: await characterize(…)', location);
}
