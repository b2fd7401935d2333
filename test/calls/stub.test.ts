import { expect } from 'chai';
import { mockFn, mockingDetails, scope, when } from '../../src';
import { scoped } from '../support/checks';

describe("a stub's sequence", () => {
  function counting() {
    const next = mockFn();
    when(next()).thenReturn(1, 2, 3, 4, 5);
    return next;
  }

  scoped('goes on in an inner scope from where its own has got, and is there again afterwards', () => {
    const next = counting();
    const twice = () => [next(), next()];
    expect([next(), scope(twice), scope(twice), next()]).to.eql([1, [2, 3], [2, 3], 2]);
    expect(scope(() => [next(), scope(twice), next()])).to.eql([3, [4, 5], 4]);
    expect(mockingDetails(next).stubbings[0].uses).to.equal(10);
  });

  scoped('is not used up by a call that sets up a stub in an inner scope', () => {
    const next = counting();
    scope(() => void when(next()).thenReturn(0));
    expect([scope(next), next()]).to.eql([1, 1]);
  });

  scoped('counts apart in scopes that run at once', async () => {
    const next = counting();
    const run = () => scope(async () => [next(), await null, next()]);
    expect(await Promise.all([run(), run()])).to.eql([
      [1, null, 2],
      [1, null, 2],
    ]);
  });
});
