import { installAgent } from '../agent/hosts/node/install';

installAgent();
