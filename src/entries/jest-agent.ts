import { hookJestModules } from '../agent/hosts/jest/module-host';
import { installRuntime } from '../replace/runtime/install';
import { awaitScopesFrom } from '../scope/set-up-check';

installRuntime();
hookJestModules();
awaitScopesFrom('Jest');
