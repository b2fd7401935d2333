import { MisuseError, mockFn, never, VerificationError, verify } from '../../src';

export function called(...args) {
  const fn = mockFn();
  fn(...args);
  return fn;
}

/** What a check for absence makes of two values. */
export function verdictOn(wanted, actual): 'equal' | 'different' | 'unknown' {
  const fn = called(actual);
  try {
    verify(fn, never())(wanted);
    return 'different';
  } catch (error) {
    if (error instanceof VerificationError) return 'equal';
    if (error instanceof MisuseError && error.message.includes('cannot be compared')) return 'unknown';
    throw error;
  }
}

export class Money {
  #cents;
  constructor(
    public currency,
    cents,
  ) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
  add(cents) {
    this.#cents += cents;
  }
}

/** In the shape of a command of the AWS SDK: each has closures of its own. */
export class Command {
  stack = { add: () => this.input };
  constructor(public input) {}
}

/** A class from its source, so that the compiler of the tests leaves it as it is written. */
export function classFrom(body: string, prelude = '') {
  return new Function(`${prelude}; return class Subject ${body}`)();
}
