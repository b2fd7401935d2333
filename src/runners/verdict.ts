import { isObject } from '../base/builtins';

/** How a test, suite or file went, before its check. A suite is `incomplete` if some of its tests did not run. */
export type Verdict = 'passed' | 'incomplete' | 'skipped' | 'failed' | 'timed out';

// The words of Mocha, Jest, Vitest and node:test. Jest gives a string, and node:test puts one in `cause`.
const TIME_OUT = /^(Timeout of|Exceeded timeout of|(Test|Hook) timed out in|test timed out after) \d+ ?ms/;

function isTimeOut(error: unknown): boolean {
  const { message, cause } = isObject(error) ? (error as Error) : { message: error, cause: undefined };
  return [message, cause].some((text) => typeof text === 'string' && TIME_OUT.test(text));
}

export function verdictFrom(errors: readonly unknown[], otherwise: Verdict = 'passed'): Verdict {
  if (errors.length === 0) return otherwise;
  return errors.some(isTimeOut) ? 'timed out' : 'failed';
}
