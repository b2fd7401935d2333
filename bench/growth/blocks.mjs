// The four block verifiers, for a block of a given number of lines.
import { doublecast, failing, mockedPools, repeat, Service } from './case.mjs';

const { anyNumber, atMost, mock, verify } = doublecast;

function onOneDouble(call, line = call) {
  const repo = mock(Service);
  return { call: (index) => call(repo, index), line: (index) => line(repo, index), spoil: () => repo.find('never') };
}

function onInstances(argumentFor) {
  const holder = mockedPools();
  const step = (index) => new holder.Pool(argumentFor(index)).find(index);
  return {
    call: step,
    line: step,
    spoil: (index) => new holder.Pool(argumentFor(index)).find('never'),
    linesInAStep: 2,
  };
}

/** `call` makes the calls of one step, `line` describes them, and `spoil` describes others in their place. */
const SHAPES = {
  distinct: () => onOneDouble((repo, index) => repo.find(index)),
  equal: () => onOneDouble((repo) => repo.find(1)),
  objects: () => onOneDouble((repo, id) => repo.find({ id, tags: ['new'] })),
  'distinct `new`': () => onInstances((index) => index),
  // The last three leave many ways to pair lines with calls, which a plain search would try one by one.
  'equal `new`': () => onInstances(() => 1),
  matchers: () =>
    onOneDouble(
      (repo, index) => repo.find(index),
      (repo, index) => repo.find(index % 2 === 0 ? index : anyNumber()),
    ),
  counts: () =>
    onOneDouble(
      (repo) => repo.find(1),
      (repo) => verify(repo, atMost(2)).find(1),
    ),
};

const blockCase = (verifier, shape, passes) => (size) => {
  const { call, line, spoil, linesInAStep = 1 } = SHAPES[shape]();
  const steps = size / linesInAStep;
  repeat(steps, call);
  // Where order is free, the lines run against the calls, so that the first guess is not the right one.
  const stepAt = (place) => (verifier.endsWith('InOrder') ? place : steps - 1 - place);
  const block = () => repeat(steps, (place) => (passes || place < steps - 1 ? line : spoil)(stepAt(place)));
  const work = () => doublecast[verifier](block);
  return passes ? work : failing(work);
};

export const sizes = [100, 1000];
export const repeats = [10, 1];

export const cases = {};
for (const verifier of ['verifyInAnyOrder', 'verifyInOrder', 'verifyAll', 'verifyAllInOrder']) {
  for (const shape of Object.keys(SHAPES)) {
    cases[`${verifier}, ${shape}, passing`] = blockCase(verifier, shape, true);
    cases[`${verifier}, ${shape}, failing`] = blockCase(verifier, shape, false);
  }
}
