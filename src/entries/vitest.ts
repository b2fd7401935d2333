import { normalize } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type VitestPlugin, vitestPlugin, vitestSetUpFile } from '../agent/hosts/vitest';
import { entryPath } from '../agent/own-package';

/**
 * The Vitest plugin.
 *
 * @example
 * export default defineConfig({ plugins: [doublecast()] });
 */
export function doublecast(): VitestPlugin {
  const setUpFile = vitestSetUpFile('vitest-scopes');
  // Only a module that Vite serves can import the running Vitest, and runs again for each test file.
  const source = `import * as vitest from 'vitest';
import scopes from ${JSON.stringify(pathToFileURL(entryPath('vitest-scopes')).href)};
scopes.setUpVitestFile(vitest);`;
  const load = {
    order: 'pre',
    handler: (id: string) => (normalize(id.replace(/\?.*/, '')) === setUpFile ? source : null),
  };
  return Object.assign(vitestPlugin([setUpFile]), { load });
}
