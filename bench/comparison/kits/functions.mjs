// The libraries that are built round a mock function. kits/index.mjs says what each operation means.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'expect';
import { byHand } from '../by-hand.mjs';

export const spiedInstance = byHand((Class, spyOn) => {
  const double = Object.create(Class.prototype);
  for (const key of Object.getOwnPropertyNames(Class.prototype)) if (key !== 'constructor') spyOn(double, key);
  return double;
});

const spyingWith = (spyOn) => (object, methods) => {
  for (const method of methods) spyOn(object, method);
  return object;
};

export const sinon = (lib) => ({
  ofClass: (Class) => lib.createStubInstance(Class),
  ofInterface: () => lib.stub(),
  spyOn: spyingWith(lib.spy),
  stub: (double, method, args, answer) => double[method].withArgs(...args).returns(answer),
  verify: (double, method, args, count) => lib.assert.callCount(double[method].withArgs(...args), count),
  anyNumber: () => lib.match.number,
  replace(holder, key, fake) {
    lib.stub(holder, key).callsFake(fake);
    return () => lib.restore();
  },
});

export function jestMock({ ModuleMocker }) {
  const mocker = new ModuleMocker(globalThis);
  const imitate = (original) => mocker.generateFromMetadata(mocker.getMetadata(original));
  return {
    mocker,
    imitate,
    ofClass: (Class) => new (imitate(Class))(),
    ofInterface: () => mocker.fn(),
    spyOn: spyingWith((object, method) => mocker.spyOn(object, method)),
    stub: (double, method, args, answer) => double[method].whenCalledWith(...args).mockReturnValue(answer),
    verify(double, method, args, count) {
      if (count === 0) return expect(double[method]).not.toHaveBeenCalledWith(...args);
      expect(double[method]).toHaveBeenCalledWith(...args);
      expect(double[method]).toHaveBeenCalledTimes(count);
    },
    anyNumber: () => expect.any(Number),
    replace(holder, key, fake) {
      mocker.spyOn(holder, key).mockImplementation(fake);
      return () => mocker.restoreAllMocks();
    },
  };
}

export const tinyspy = (lib) => ({
  ofClass: (Class) => spiedInstance(Class, (double, key) => lib.spyOn(double, key, () => {})),
  ofInterface: () => lib.spy(),
  spyOn: spyingWith((object, method) => lib.spyOn(object, method)),
  stub: byHand((double, method, args, answer) =>
    double[method].willCall((...given) => (isDeepStrictEqual(given, args) ? answer : undefined)),
  ),
  verify: byHand((double, method, args, count) =>
    assert.equal(double[method].calls.filter((given) => isDeepStrictEqual([...given], args)).length, count),
  ),
  replace(holder, key, fake) {
    lib.spyOn(holder, key, fake);
    return lib.restoreAll;
  },
});
