import { installAgent } from '../agent/hosts/node/install';
import { rootHooks } from '../runners/mocha/hooks';

installAgent();

/** The root hook plugin that `mocha --require doublecast/mocha` picks up. */
export const mochaHooks: () => { beforeAll(): void } = rootHooks;
