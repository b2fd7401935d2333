// Runs the functions that users put in matchers.
import { quietly } from '../base/activity';
import { isObject, whenSettled } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { tagOf } from '../base/reflection';
import { MisuseError } from '../errors/errors';
import { formatValue } from '../errors/format';
import { assertionGave, asyncPredicate, predicateThrew } from './messages';

const thrownByPredicate = hiddenField<true>();

/** False for an error that may only mean that an argument cannot be read. */
export function mustBeReported(error: unknown): boolean {
  return error instanceof MisuseError || thrownByPredicate.get(error) === true;
}

/** The error keeps its class and its stack, so a runner still shows the line and the diff of an assertion. */
function withArgument(error: unknown, value: unknown): unknown {
  if (mustBeReported(error)) return error;
  const note = `The predicate of a matcher threw when it met ${formatValue(value)}.`;
  const { message, stack } = isObject(error) ? (error as Partial<Error>) : ({} as Partial<Error>);
  if (typeof message !== 'string' || !Reflect.set(error as Error, 'message', `${message}\n${note}`))
    return predicateThrew(note, error);
  if (typeof stack === 'string' && message !== '')
    Reflect.set(
      error as Error,
      'stack',
      stack.replace(message, () => `${message}\n${note}`),
    );
  thrownByPredicate.set(error as Error, true);
  return error;
}

/** Silences it too, or its rejection would hide the error that explains the mistake. */
function isPromise(result: unknown): boolean {
  if (tagOf(result) === 'Promise') whenSettled(result, undefined, () => {});
  return typeof (result as PromiseLike<unknown> | undefined)?.then === 'function';
}

export function satisfies<T>(predicate: (value: T) => unknown, value: unknown): boolean {
  let verdict: unknown;
  try {
    verdict = quietly(() => predicate(value as T));
  } catch (error) {
    throw withArgument(error, value);
  }
  if (isPromise(verdict)) throw asyncPredicate();
  return Boolean(verdict);
}

let failures: unknown[] | undefined;

export function passesAssertions<T>(assertions: (value: T) => unknown, value: unknown): boolean {
  let result: unknown;
  try {
    result = quietly(() => assertions(value as T));
  } catch (error) {
    // A misspelt name would fail for every value, and so satisfy `never()`.
    if (error instanceof MisuseError || (error as Error | undefined)?.name === 'ReferenceError')
      throw withArgument(error, value);
    failures?.push(error);
    return false;
  }
  if (result === false) throw assertionGave('false');
  if (isPromise(result)) throw assertionGave('a promise');
  return true;
}

/** What the callbacks of `assertArg` throw while `match` runs. */
export function assertionFailuresIn(match: () => unknown): unknown[] {
  const outer = failures;
  failures = [];
  try {
    match();
    return failures;
  } finally {
    failures = outer;
  }
}
