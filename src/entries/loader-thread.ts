export { createHooks } from '../agent/hosts/node/loader-thread';
