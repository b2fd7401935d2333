import type { Key } from '../base/builtins';
import { MisuseError, misuse } from '../errors/errors';

export const PASS_A_DOUBLE =
  'Give the code under test a double in its place: mock<Type>(), or mock<Type>({ answer: answers.delegatesTo(object) }) to run the real code.';

export function changeDidNotTake(key: Key): Error {
  return misuse(
    `The property "${String(key)}" cannot be replaced: its object ignores or refuses the change. It was left as it was.`,
    PASS_A_DOUBLE,
  );
}

/** Runs `replace`, which looks into an object of the user's and changes it. A proxy may throw anything at that. */
export function explainingRefusals<T>(caller: string, replace: () => T): T {
  try {
    return replace();
  } catch (cause) {
    if (cause instanceof MisuseError) throw cause;
    const problem = `${caller} cannot change its target, which threw: ${(cause as Error)?.message ?? cause}`;
    throw Object.assign(misuse(`${problem}\nIt was left as it was.`, PASS_A_DOUBLE), { cause });
  }
}
