import { addAgentToJest } from '../agent/hosts/jest/config';
import { entryPath } from '../agent/own-package';
import { SET_UP_VARIABLE } from '../scope/set-up-check';

/**
 * Adds doublecast to a Jest configuration, round whatever transformers it has.
 *
 * @example
 * module.exports = withDoublecast({ preset: 'ts-jest' });
 */
export function withDoublecast<Config extends object>(config: Config = {} as Config): Config {
  return addAgentToJest(config, (project) => {
    // A project that is given as a path has its own configuration, which may lack the line.
    if (project.projects) process.env[SET_UP_VARIABLE] = 'Jest';
    return {
      ...project,
      setupFilesAfterEnv: [...new Set([entryPath('jest-scopes'), ...(project.setupFilesAfterEnv ?? [])])],
    };
  });
}
