import cluster from 'node:cluster';
import { installAgent } from '../agent/hosts/node/install';
import { setUpJasmine } from '../runners/jasmine';

installAgent();
setUpJasmine(globalThis, cluster.isWorker);
