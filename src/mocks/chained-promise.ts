// Prisma's promises continue the chain: `user.findUnique(…)` can be awaited, and also has `.posts()`.
import { createObject, getPrototypeOf, readProperty, setPrototypeOf, whenSettled } from '../base/builtins';
import type { Invocation } from '../base/invocation';
import { deepAnswer } from './deep';

const NativeProxy = Proxy;

/** Lets `promise`, which a stub has just made for a call on a deep mock, have the members of that call's own mock. */
export function continueChain(promise: object, invocation: Invocation): object {
  const chain = new NativeProxy(createObject(getPrototypeOf(promise)), {
    get(shell, key, receiver): unknown {
      if (typeof key === 'symbol' || key in shell) return readProperty(shell, key, receiver);
      const link = readProperty(deepAnswer(invocation) as object, key);
      // Whoever follows the chain does not await this promise.
      if (link !== undefined) whenSettled(promise, undefined, () => {});
      return link;
    },
  });
  return setPrototypeOf(promise, chain);
}
