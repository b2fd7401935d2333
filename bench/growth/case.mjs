// A case takes a size, sets the scene, and returns the work to be measured.
import { load } from '../support/libraries.mjs';
import { serviceClass } from '../support/service.mjs';

export const doublecast = load('doublecast');
export const Service = serviceClass(20);

export function repeat(count, work) {
  for (let index = 0; index < count; index++) work(index);
}

/** Work that must fail to verify. The message is read, so that one made on demand is measured too. */
export const failing = (work) => () => {
  try {
    work();
  } catch (error) {
    if (error instanceof doublecast.VerificationError && error.message.length > 0) return;
    throw error;
  }
  throw new Error('A verification passed that had to fail.');
};

/** Gives an object whose `Pool` is a class with its construction mocked. That needs no agent. */
export function mockedPools() {
  const holder = { Pool: class Pool extends Service {} };
  doublecast.mockConstruction(holder, 'Pool');
  return holder;
}
