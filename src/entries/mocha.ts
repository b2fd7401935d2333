import { installAgent } from '../agent/hosts/node/install';
import { expectHooksToBeTaken, rootHooks } from '../runners/mocha/hooks';
import { followMochaFiles } from '../runners/test-files';

installAgent();
followMochaFiles();
expectHooksToBeTaken();

/**
 * The root hook plugin that makes each test a scope. Mocha picks it up by itself.
 *
 * @example
 * // .mocharc.cjs
 * module.exports = { require: ['doublecast/mocha'] };
 */
export const mochaHooks: () => { beforeAll(): void } = rootHooks;
