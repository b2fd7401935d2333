import { misuse } from '../errors/errors';
import { formatValue } from '../errors/format';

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

export function turnedIntoText(matcher: string, text: string): Error {
  return misuse(
    `The matcher ${matcher} was turned into text, so ${formatValue(text)} is a literal that would match nothing.`,
    'Use one matcher for the whole string: startsWith(), contains(), matches(), or argThat((text) => …) to parse it.',
  );
}

export function usedAsNumber(matcher: string): Error {
  return misuse(
    `The matcher ${matcher} is used as a number, but it only stands for one.`,
    'Work out the number first, and pass the matcher itself as the argument: gt(price * 100).',
  );
}

export function copiedIntoObject(): Error {
  return misuse(
    'A matcher was spread or copied into an object, which would match nothing.',
    'Put all the properties into one matcher: objectContaining({ ...part, b: 2 }).',
  );
}

export function nothingToCompare(part: unknown): Error {
  return misuse(
    `objectContaining() compares properties, and ${formatValue(part)} has none, so it would match every object.`,
    'Write like(…) in its place, or name the properties: objectContaining({ message: "failed" }).',
  );
}

/** `subject` reads like "The wanted value differs from the actual one". */
export function cannotCompare(subject: string, path: string, wanted: unknown): Error {
  return misuse(
    `${subject} only in what cannot be compared: ${formatValue(wanted)}${path && ` at ${path}`}. ` +
      'So its absence proves nothing.',
    'Write like(value), which ignores functions, or like({ … }) with the parts that matter. For this very object, write same(value).',
  );
}

export function tooDeep(limit: number, things: string): Error {
  return misuse(
    `An argument has more than ${limit} ${things} within one another, which is too deep to compare.`,
    'Write like({ … }) with the parts that matter, or same(value) for this very object.',
  );
}

export function ruleGaveNoVerdict(verdict: unknown): Error {
  return misuse(
    `The function given to configure({ equality }) returned ${formatValue(verdict)}.`,
    'Return true or false, or undefined to leave the two values to the usual rules.',
  );
}

export function asyncPredicate(): Error {
  return misuse(
    'The predicate of a matcher returned a promise, which would match every value.',
    'Write a predicate that returns true or false at once.',
  );
}

export function assertionGave(what: 'a promise' | 'false'): Error {
  return misuse(
    `The function given to assertArg() returned ${what}, but only an error thrown at once counts as a failure.`,
    what === 'false'
      ? 'Write an assertion in it, or use argThat().'
      : 'Capture the argument with captor(), and await the assertions afterwards.',
  );
}

export function predicateThrew(note: string, thrown: unknown): Error {
  return misuse(
    `${note} What it threw: ${formatValue(thrown)}.`,
    'Make it return false for the values that it is not about.',
  );
}
