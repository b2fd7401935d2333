// Why a value cannot be recorded.
import { activity } from '../../base/activity';
import { MisuseError, misuse } from '../../errors/errors';
import { abridge } from '../../errors/format';
import { LIMITS } from './limits';

const SMALLER = 'Characterize a smaller case, or leave the value out with the option `redact`.';

const shortPath = (path: object): string => abridge(String(path), 200);

/** The error for a value that cannot be recorded. `duringStep` adds the step to its message. */
class ValueRefusal extends MisuseError {
  constructor(
    readonly problem: string,
    readonly remedy: string,
  ) {
    super(`${problem}.\n${remedy}`);
  }
}

export function duringStep(error: Error, step: string): Error {
  if (!(error instanceof ValueRefusal)) return error;
  const problem = `Cannot record ${step}: ${error.problem}. Nothing was written.`;
  // Between calls, as at the outcome, no line of the user's is running.
  return activity.boundary ? misuse(problem, error.remedy) : new MisuseError(`${problem}\n${error.remedy}`);
}

export function unreplayable(path: object, what: string): Error {
  const remedy = 'Leave it out with the option `redact`, or make the code that uses it the collaborator.';
  return new ValueRefusal(`${shortPath(path)} ${what}, which a replay cannot make again`, remedy);
}

export function hiddenState(path: object): Error {
  const problem = `${shortPath(path)} keeps all its state private, so no change in it could be seen`;
  return new ValueRefusal(problem, 'Have the function return what matters about it, as plain data.');
}

export function tooDeep(path: object): Error {
  return new ValueRefusal(`${shortPath(path)} is nested deeper than ${LIMITS.valueDepth} levels`, SMALLER);
}

export function tooManyValues(path: object): Error {
  return new ValueRefusal(`${shortPath(path)} takes the step past ${LIMITS.values} values`, SMALLER);
}

export function tooManyBytes(path: object): Error {
  return new ValueRefusal(`${shortPath(path)} is larger than ${LIMITS.bytes / 2 ** 20} MiB`, SMALLER);
}
