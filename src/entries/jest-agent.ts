import { installRuntime } from '../replace/runtime/install';
import { awaitScopesFrom } from '../scope/set-up-check';

installRuntime();
awaitScopesFrom('Jest');
