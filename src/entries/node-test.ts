import { installAgent } from '../agent/hosts/node/install';
import { correctCoverageBeforeReport } from '../runners/node-test/coverage';
import { awaitNodeTests } from '../runners/node-test/tests';

installAgent();
correctCoverageBeforeReport();
awaitNodeTests();
