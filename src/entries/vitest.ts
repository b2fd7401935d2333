import { type VitestPlugin, vitestPlugin } from '../agent/hosts/vitest';

/**
 * The Vitest plugin.
 *
 * @example
 * export default defineConfig({ plugins: [doublecast()] });
 */
export function doublecast(): VitestPlugin {
  return vitestPlugin();
}
