import { MisuseError } from '../errors/errors';

export function jestWithoutCircus(): Error {
  return new MisuseError(
    "doublecast/jest needs Jest's default test runner, jest-circus, to give each test a scope.\n" +
      'Remove "testRunner" from the Jest configuration.',
  );
}

export function vitestTooOld(): Error {
  return new MisuseError(
    'doublecast/vitest needs Vitest 4.1 or later to give each test a scope.\nUpdate it: npm install --save-dev vitest@latest',
  );
}

export function unknownNodeTest(): Error {
  return new MisuseError(
    `doublecast/node-test does not know the test runner of Node ${process.version}, and cannot give each test a scope.\n` +
      'Update doublecast, or use --import doublecast/register and wrap each test in scope().',
  );
}
