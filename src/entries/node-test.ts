import { installAgent } from '../agent/hosts/node/install';
import { awaitNodeTests } from '../runners/node-test';

installAgent();
awaitNodeTests();
