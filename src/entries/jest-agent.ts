import { hookJestModules } from '../agent/hosts/jest/module-host';
import { correctStackTraces } from '../agent/hosts/node/stack-traces';
import { installRuntime } from '../replace/runtime/install';
import { awaitScopesFrom } from '../scope/set-up-check';

installRuntime();
correctStackTraces();
hookJestModules();
awaitScopesFrom('Jest');
