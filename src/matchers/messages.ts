import { misuse } from '../errors/errors';

export function twoRuns(): Error {
  return misuse(
    'A call has two matchers for a run of arguments, so it is unclear where one run ends.',
    'Spread one only. ...argsThat((args) => …) can test the whole run.',
  );
}

export function notSpread(name: string): Error {
  return misuse(`${name}() stands for a run of arguments, but was not spread.`, `Write ...${name}(…) in its place.`);
}

export function notCalled(written: string): Error {
  return misuse(
    'An argument only makes a matcher, and is none itself, so it would match nothing.',
    `Write ${written} in its place.`,
  );
}
