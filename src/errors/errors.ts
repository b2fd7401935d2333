import { formatLocation, type Location, stackFrames, startStackAtUser } from '../base/location';

// These errors hold strings only, so they survive the trip from a worker to the runner's reporter.
abstract class DoublecastError extends Error {
  abstract readonly code: string;

  constructor(name: string, message: string) {
    super(message);
    Object.defineProperty(this, 'name', { value: name, writable: true, configurable: true });
    startStackAtUser(this);
  }

  /**
   * The error as plain data, for a reporter that serializes it.
   *
   * @example
   * JSON.stringify(error);
   */
  toJSON(): { name: string; code: string; message: string; stack: string | undefined } {
    return { name: this.name, code: this.code, message: this.message, stack: this.stack };
  }
}

/**
 * The code under test did not do what the test describes.
 *
 * @example
 * assert.throws(() => verify(repo).save(ann), VerificationError);
 */
export class VerificationError extends DoublecastError {
  readonly code = 'ERR_DOUBLECAST_VERIFICATION';

  constructor(message: string) {
    super('VerificationError', message);
  }
}

/**
 * The test uses doublecast in a way that cannot work.
 *
 * @example
 * assert.throws(() => when(42), MisuseError);
 */
export class MisuseError extends DoublecastError {
  readonly code = 'ERR_DOUBLECAST_MISUSE';

  constructor(message: string) {
    super('MisuseError', message);
  }
}

/** Puts `location` on top of the stack, for an error that is raised later than the line it is about. */
export function pointingAt<E extends Error>(error: E, location: Location | undefined): E {
  const frames = stackFrames(location);
  if (frames.length > 0) error.stack = [`${error.name}: ${error.message}`, ...frames].join('\n');
  return error;
}

/** Says what was wrong, where, and what to write instead. Without `location`, it is the user's current line. */
export function misuse(problem: string, remedy: string, location?: Location): MisuseError {
  const where = formatLocation(location ?? new MisuseError(''));
  const place = where === undefined ? '' : `\nWhere: ${where}`;
  return pointingAt(new MisuseError(`${problem}${place}\n${remedy}`), location);
}
