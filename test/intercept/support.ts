import { expect } from 'chai';
import type { Interceptor } from '../../src/entries/intercept';
import { scope } from '../../src/scope/lifecycle';
import * as checks from '../support/checks';

export const through: Interceptor = (call) => call.proceed();

/** Notes each call in `seen`, as "kind member". */
export function noting(seen: string[]): Interceptor {
  return (call) => {
    seen.push(`${call.kind} ${String(call.member)}`);
    return call.proceed();
  };
}

/** Wraps a text result, to show the order of layers. */
export function tag(name: string): Interceptor {
  return (call) => `${name}(${call.proceed()})`;
}

export function eachInAScope(): void {
  let opened: { close(): void };
  beforeEach(() => {
    opened = scope();
  });
  afterEach(() => opened.close());
}

export function expectMisuse(work: () => unknown, ...parts: string[]): void {
  const { message } = checks.expectMisuse(work, undefined);
  for (const part of parts) expect(message).to.include(part);
}

export const AUDIT = Symbol('audit');

/** New classes for each test. */
export function accounts() {
  class Account {
    #balance = 0;
    owner = 'Ann';
    static open() {
      return new this();
    }
    static get bank() {
      return 'First';
    }
    get balance() {
      return this.#balance;
    }
    set balance(value) {
      this.#balance = value;
    }
    deposit(amount: number, _note?: unknown) {
      this.#balance += amount;
      return this.#balance;
    }
    label() {
      return 'account';
    }
    [AUDIT]() {
      return 'audited';
    }
  }
  class Savings extends Account {
    addInterest() {
      return this.deposit(1);
    }
  }
  class Checking extends Account {
    override label() {
      return `checking ${super.label()}`;
    }
  }
  return { Account, Savings, Checking };
}
