import type { Location } from '../base/location';
import { MisuseError, misuse, pointingAt, VerificationError } from '../errors/errors';

const SHOWN = 10;

/** One error for all that the check of a scope found. */
export function combinedFailures(failures: readonly Error[]): Error | undefined {
  if (failures.length <= 1) return failures[0];
  const items = failures.slice(0, SHOWN).map(({ message }, index) => `${index + 1}. ${message}`);
  if (failures.length > SHOWN) items.push(`… and ${failures.length - SHOWN} more.`);
  const Kind = failures[0] instanceof MisuseError ? MisuseError : VerificationError;
  return pointingAt(
    new Kind([`The test left ${failures.length} problems behind.`, ...items].join('\n\n')),
    failures[0],
  );
}

export function scopeNotAwaited(location: Location): Error {
  return misuse(
    'This scope() was still running when the test or scope round it ended, so it could not be checked.',
    'Write: await scope(async () => { … })',
    location,
  );
}

export function scopeNotClosed(location: Location): Error {
  return misuse(
    'This scope() was still open when the test or scope round it ended.',
    'Write `using s = scope()`, or call close(). Functions that run at the same time need scope(async () => { … }).',
    location,
  );
}
