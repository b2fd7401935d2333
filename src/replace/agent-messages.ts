import { type MisuseError, misuse } from '../errors/errors';

export const SET_UP = {
  Mocha: 'mocha --require doublecast/mocha',
  Jest: "module.exports = require('doublecast/jest').withDoublecast({ /* your configuration */ });  // jest.config.js",
  Vitest: "plugins: [doublecast()]  // vitest.config.ts, with import { doublecast } from 'doublecast/vitest'",
  'node:test': 'node --import doublecast/node-test --test',
  Jasmine: 'jasmine --require=doublecast/jasmine',
  Deno: 'deno test --allow-all --preload npm:doublecast/deno',
  'plain Node': 'node --import doublecast/register',
};

/** It gives scopes alone. */
export const BUN_SET_UP = 'bun test --preload doublecast/bun';

function runnerInUse(): keyof typeof SET_UP | undefined {
  const { env = {}, argv = [], execArgv = [] } = globalThis.process ?? {};
  // A process inherits the variables of the runner that started it, so the script's own name counts first.
  if (/(^|[\\/])_?mocha([\\/]|(\.[cm]?js)?$)/.test(argv[1] ?? '')) return 'Mocha';
  if (/(^|[\\/])jasmine([\\/]|(\.js)?$)/.test(argv[1] ?? '')) return 'Jasmine';
  if ('Deno' in globalThis) return 'Deno';
  if ('__vitest_worker__' in globalThis) return 'Vitest';
  if (env.JEST_WORKER_ID !== undefined) return 'Jest';
  if (env.NODE_TEST_CONTEXT !== undefined || execArgv.includes('--test')) return 'node:test';
  return undefined;
}

/** The line that switches the agent on in the runner in use, or the lines for all runners if that is unknown. */
export function setUpAdvice(): string {
  const runner = runnerInUse();
  if (runner !== undefined) return `Switch it on for ${runner}:\n  ${SET_UP[runner]}`;
  return ['Switch it on:', ...Object.entries(SET_UP).map(([name, line]) => `  ${name}: ${line}`)].join('\n');
}

export function noAgentInBun(what: string): MisuseError {
  return misuse(
    `${what} needs the doublecast agent, which does not run in Bun.`,
    `Run such tests under Node or Deno. All that needs no agent works with: ${BUN_SET_UP}`,
  );
}

export function agentAbsent(what: string): MisuseError {
  if ('Bun' in globalThis) return noAgentInBun(what);
  return misuse(`${what} needs the doublecast agent, which is not running.`, setUpAdvice());
}

export function fileNotInstrumented(what: string, file: string): MisuseError {
  const dependency = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll('\\', '/'))?.[1];
  const remedy = dependency
    ? `Add its package to package.json:\n  "doublecast": { "include": ["${dependency}"] }`
    : 'Check that "doublecast": { "exclude": [...] } in package.json does not cover it, that no warning said it could ' +
      `not be parsed, and that the agent starts before it loads. ${setUpAdvice()}`;
  return misuse(`${what} needs the doublecast agent, which is running but did not instrument ${file}.`, remedy);
}

export function notReachedByReference(caller: string, holder: string, key: string): MisuseError {
  return misuse(
    `${caller}(${holder}.${key}) would have no effect: the agent leaves the functions of ${holder} alone.`,
    `Replace it in place:\n  spyStatic(${holder});\n  when(() => ${holder}.${key}(...anyArgs())).thenReturn(value);`,
  );
}
