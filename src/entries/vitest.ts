import type { VitestPlugin } from '../agent/hosts/vitest';
import { pluginWithScopes } from '../runners/vitest/plugin';

/**
 * The Vitest plugin. It switches the agent on and makes each test a scope, in Node and in browser mode.
 *
 * @example
 * export default defineConfig({ plugins: [doublecast()] });
 */
export function doublecast(): VitestPlugin {
  return pluginWithScopes();
}
