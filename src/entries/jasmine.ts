import cluster from 'node:cluster';
import { installAgent } from '../agent/hosts/node/install';
import { setUpJasmine } from '../runners/declared/jasmine';
import { followJasmineFiles } from '../runners/test-files';

installAgent();
followJasmineFiles();
setUpJasmine(globalThis, cluster.isWorker);
