import { installAgent } from '../agent/hosts/node/install';
import { expectHooksToBeTaken, rootHooks } from '../runners/mocha/hooks';
import { followTestFiles } from '../runners/mocha/test-files';

installAgent();
followTestFiles();
expectHooksToBeTaken();

/** The root hook plugin that `mocha --require doublecast/mocha` picks up. */
export const mochaHooks: () => { beforeAll(): void } = rootHooks;
