import { type MisuseError, misuse } from '../errors/errors';

export function argumentsAreLost(name: string): MisuseError {
  const shown = name || 'the function';
  return misuse(
    `${shown} is mocked, and was called by code that got hold of it earlier. It is an arrow function that destructures ` +
      'its parameters, so its double cannot be told the arguments. Its body did not run.',
    `Mock ${shown} first, and then load the module that hands it over:\n  const app = loadFresh(() => require('./app'));`,
  );
}

export function copyIsOutOfReach(name: string): MisuseError {
  return misuse(
    `The real ${name || 'function'} is wanted for a call in another copy of its module, where no name leads to it.`,
    'Stub that call, or spy on the function of the copy that is in use.',
  );
}
