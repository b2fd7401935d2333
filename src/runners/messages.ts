import { MisuseError } from '../errors/errors';

export function jestWithoutCircus(): Error {
  return new MisuseError(
    "doublecast/jest needs Jest's default test runner, jest-circus, to give each test a scope.\n" +
      'Remove "testRunner" from the Jest configuration.',
  );
}

export function vitestTooOld(version = '3.2', where = ''): Error {
  return new MisuseError(
    `doublecast/vitest needs Vitest ${version} or later to give each test a scope${where}.\nUpdate it: npm install --save-dev vitest@latest`,
  );
}

export function unknownNodeTest(): Error {
  return new MisuseError(
    `doublecast/node-test does not know the test runner of Node ${process.version}, and cannot give each test a scope.\n` +
      'Update doublecast, or use --import doublecast/register and wrap each test in scope().',
  );
}

export function ranOutsideScope(runner: string): Error {
  return new MisuseError(
    `doublecast is set up for ${runner}, but a test ran outside its scope, so its doubles were neither checked nor undone.\n` +
      `This version of ${runner}, or a plugin of it, goes round a hook that doublecast needs. Update doublecast, or go back to the ${runner} that you had.`,
  );
}

export function setUpNotTaken(entry: string, line: string): Error {
  return new MisuseError(
    `${entry} was loaded, but the tests ran outside its scopes, so their doubles were neither checked nor undone.\n` +
      `It works in this way alone: ${line}\nAnother runner needs its own set-up line, or doublecast/register and scope().`,
  );
}

export function concurrentInBrowser(): Error {
  return new MisuseError(
    'A browser cannot tell concurrent tests apart, so they would share their doubles.\n' +
      'Remove `.concurrent` and `sequence.concurrent` where a test file imports doublecast.',
  );
}

export function globInBrowser(glob: string): Error {
  return new MisuseError(
    `"doublecast.include" has "${glob}". In browser mode Vite bundles each package that it is not told of by name, out of the agent's reach.\n` +
      'Write out the names of those packages.',
  );
}

export function wrongRunner(entry: string, line: string): Error {
  return new MisuseError(`${entry} was loaded outside its runner.\nIt works in this way alone: ${line}`);
}

export function bunTooOld(): Error {
  return new MisuseError(
    'doublecast/bun needs the hooks aroundEach and aroundAll to give each test a scope.\nUpdate Bun: 1.5 has them.',
  );
}

export function denoTooOld(): Error {
  return new MisuseError(
    'doublecast/deno needs the hooks of Deno.test to give each test a scope.\nUpdate Deno: 2.9 has them.',
  );
}

export function nodeTestInDeno(line: string): Error {
  return new MisuseError(
    `doublecast/node-test cannot give scopes to Deno's imitation of node:test.\nThis can: ${line}`,
  );
}
