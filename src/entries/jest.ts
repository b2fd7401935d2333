import { addAgentToJest } from '../agent/hosts/jest/config';
import { entryPath } from '../agent/own-package';

/**
 * Adds doublecast to a Jest configuration, round whatever transformers it has.
 *
 * @example
 * module.exports = withDoublecast({ preset: 'ts-jest' });
 */
export function withDoublecast<Config extends object>(config: Config = {} as Config): Config {
  return addAgentToJest(config, (project) => ({
    ...project,
    setupFilesAfterEnv: [...new Set([entryPath('jest-scopes'), ...(project.setupFilesAfterEnv ?? [])])],
  }));
}
