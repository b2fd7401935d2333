import { expect } from 'chai';
import { MisuseError, mockFn, scope, times, VerificationError, verify, when } from '../../src';

export function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  return expect.fail(`expected an error from ${work}`);
}

export async function rejectionOf(promise) {
  return promise.then(
    () => expect.fail('expected a rejection'),
    (error) => error,
  );
}

function expectError(Kind, work, text) {
  const error = errorOf(work);
  if (!(error instanceof Kind)) throw error;
  if (text instanceof RegExp) expect(error.message).to.match(text);
  else if (text !== undefined) expect(error.message).to.include(text);
  return error;
}

export const expectFailure = (work, text?) => expectError(VerificationError, work, text);
export const expectMisuse = (work, text) => expectError(MisuseError, work, text);

/** A test in a scope of its own. */
export function scoped(title, work) {
  it(title, () => scope(work));
}

/** Whether a call with `args` matches `expected`. A stub and a verification must agree on it. */
export function accepts(expected, args) {
  const fn = mockFn();
  when(() => fn(...expected)).thenReturn(true);
  const matched = fn(...args) === true;
  verify(fn, times(matched ? 1 : 0))(...expected);
  return matched;
}
