import { expect } from 'chai';
import { absolutePosition } from '../../src/base/location';

describe('the position in a stack frame', () => {
  for (const [frame, position] of [
    ['save (/shop/a.js:5:10)', '/shop/a.js:5:10'],
    ['async file:///my%20shop/a.mjs:5:10', '/my shop/a.mjs:5:10'],
    ['save (file:///shop/a.spec.ts?vitest=17:5:10)', '/shop/a.spec.ts:5:10'],
    ['save (/shop/why.js?/a.js:5:10)', '/shop/why.js?/a.js:5:10'],
  ]) {
    it(`${frame} is ${position}`, () => {
      expect(absolutePosition({ stack: `Error\n    at ${frame}` })).to.equal(position);
    });
  }
});
