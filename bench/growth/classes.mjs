// Making a thousand mocks of a class with a given number of methods.
import { serviceClass } from '../support/service.mjs';
import { doublecast, repeat } from './case.mjs';

const { mock, verify, when } = doublecast;
const MOCKS = 1000;

function use(repo) {
  when(repo.find(1)).thenReturn(7);
  if (repo.find(1) !== 7) throw new Error('A stub gave a wrong answer.');
  verify(repo).find(1);
}

const classes = new Map();

function knownClass(size) {
  if (!classes.has(size)) classes.set(size, serviceClass(size));
  return classes.get(size);
}

function mocking(classOfSize, then) {
  return (size) => {
    const types = Array.from({ length: MOCKS }, () => classOfSize(size));
    return () => repeat(MOCKS, (index) => then(mock(types[index])));
  };
}

export const sizes = [20, 500];
export const repeats = [1, 1];

export const cases = {
  '`mock(Class)`': mocking(knownClass, () => {}),
  'with a stub, a call and a verification': mocking(knownClass, use),
  'the same, each of a class not seen before': mocking(serviceClass, use),
};
