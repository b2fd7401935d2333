import { expect } from 'chai';
import { useFakeTimers } from 'sinon';
import {
  configure,
  doHang,
  doRejectAfter,
  doResolveAfter,
  doReturn,
  doThrow,
  lenient,
  mockFn,
  scope,
  when,
} from '../../src';
import { errorOf, expectFailure, expectMisuse, rejectionOf, scoped } from '../support/checks';

describe('answers that take time', () => {
  let clock: any;
  beforeEach(() => {
    clock = useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  });
  afterEach(() => clock.restore());

  const STUBS = {
    when: (fn) => when(fn()).thenResolveAfter(100, 'a', 'b').thenRejectAfter(200, RangeError).thenHang(),
    do: (fn) => doResolveAfter(100, 'a', 'b').doRejectAfter(200, RangeError).doHang().when(fn)(),
  };
  for (const [name, stub] of Object.entries(STUBS)) {
    scoped(`settle that long after each call, or never: ${name}`, async () => {
      const fn = mockFn();
      stub(fn);
      await clock.tickAsync(1000);
      const seen = [];
      const note = (outcome) => seen.push(`${outcome} at ${clock.now}`);
      for (let count = 0; count < 4; count++) fn().then(note, note);
      await clock.runAllAsync();
      expect(seen).to.eql(['a at 1100', 'b at 1100', 'RangeError at 1200']);
    });
  }

  it('leave no timer behind their scope', () => {
    scope(() => {
      const fn = mockFn();
      doRejectAfter(100, new Error('late')).when(fn)();
      fn();
      expect(clock.countTimers()).to.equal(1);
      doHang().when(fn)();
    });
    expect(clock.countTimers()).to.equal(0);
  });

  scoped('need a delay', () => expectMisuse(() => doResolveAfter('a' as any), 'a number of milliseconds'));
});

scoped('a class of errors is thrown as a new instance, and any other class as it is', async () => {
  class Declined extends Error {}
  const fn = mockFn();
  doThrow(Map, Declined).when(fn)(1);
  when(fn(2)).thenReject(Error);
  const [map, first, second] = [1, 1, 1].map((n) => errorOf(() => fn(n)));
  expect([map, first instanceof Declined, first === second]).to.eql([Map, true, false]);
  expect(await rejectionOf(fn(2))).to.be.instanceOf(Error);
});

it('a stub of the do-family can be lenient', () => {
  const unused = (wrap) =>
    scope(() => {
      configure({ strictness: 'strict-stubs' });
      wrap(doReturn(1)).doReturn(2).when(mockFn())();
    });
  unused(lenient);
  expectFailure(() => unused((stubber) => stubber), 'never used');
});
