import type { Location } from '../base/location';
import { misuse, pointingAt, VerificationError } from '../errors/errors';

export function notAwaited(name: string, location: Location): Error {
  return misuse(`Nobody waited for ${name}(), so it could not fail the test.`, `Write: await ${name}(…).`, location);
}

export function checkGaveFalse(name: string): Error {
  return misuse(
    `The function given to ${name}() returned false, but only an error counts as a failure.`,
    'Write a verification or an assertion in it.',
  );
}

/** Another library's error passes through as it is. */
export function failedWhileWaiting(name: string, milliseconds: number, error: unknown): unknown {
  if (!(error instanceof VerificationError)) return error;
  const note =
    name === 'eventually' ? `It still failed after ${milliseconds} ms.` : `It had to hold for ${milliseconds} ms.`;
  return pointingAt(new VerificationError(`${error.message}\n\n${note}`), error);
}
