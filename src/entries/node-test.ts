import { installAgent } from '../agent/hosts/node/install';
import { correctCoverageBeforeReport } from '../runners/node-test/coverage';
import { awaitNodeTests } from '../runners/node-test/tests';
import { followNodeTestFiles } from '../runners/test-files';

installAgent();
correctCoverageBeforeReport();
awaitNodeTests();
followNodeTestFiles();
