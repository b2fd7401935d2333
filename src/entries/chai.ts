import { entryPoint } from '../base/activity';
import { addAssertions } from '../runners/chai';

declare global {
  namespace Chai {
    interface Assertion {
      /** The method or function double was called at least once. */
      called: Assertion;
      calledOnce: Assertion;
      calledTwice: Assertion;
      calledThrice: Assertion;
      /** It was called exactly this often. */
      callCount(count: number): Assertion;
      /** Some call had just these arguments. Matchers may stand among them. */
      calledWith(...args: unknown[]): Assertion;
      /** It was called once in all, and with just these arguments. */
      calledOnceWith(...args: unknown[]): Assertion;
      /** Both were called, and this one's first call came before the other's. */
      calledBefore(other: CallableFunction | NewableFunction): Assertion;
      /** Both were called, and this one's first call came after the other's. */
      calledAfter(other: CallableFunction | NewableFunction): Assertion;
    }
  }
}

/**
 * The chai plugin.
 *
 * @example
 * use(doublecastChai);
 * expect(repo.save).to.have.been.calledWith(ann);
 */
export const doublecastChai: (chai: object) => void = entryPoint(addAssertions);
