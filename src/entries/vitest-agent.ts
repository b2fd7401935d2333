import { installAgentInVitestWorker } from '../agent/hosts/vitest';

installAgentInVitestWorker();
