// Adds the scopes to the agent's plugin, and prepares browser mode. This runs in Vitest's main process.
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fileOf } from '../../agent/hosts/vite/transform';
import {
  type ProjectContext,
  settingsOf,
  type ViteConfig,
  type VitestPlugin,
  vitestPlugin,
  vitestSetUpFile,
} from '../../agent/hosts/vitest';
import { entryPath } from '../../agent/own-package';
import { packageName } from '../../agent/settings/validate';
import { globInBrowser, vitestTooOld } from '../messages';

const SET_UP_FILE = join(dirname(entryPath('vitest')), 'vitest-set-up.mjs');
const BROWSER_SET_UP_FILE = vitestSetUpFile('vitest-browser');
const BROWSER_ENTRY = 'doublecast-in-browser';

/** Only a module that Vite serves can import the running Vitest, and runs again for each test file. */
function setUpSource(scopes: string, hookOrder?: string): string {
  const older = hookOrder === undefined ? undefined : `{ suites, hookOrder: ${JSON.stringify(hookOrder)} }`;
  return [
    "import * as vitest from 'vitest';",
    older ? "import * as suites from 'vitest/suite';" : '',
    `import scopes from ${JSON.stringify(scopes)};`,
    `scopes.setUpVitestFile(vitest${older ? `, ${older}` : ''});`,
  ].join('\n');
}

/** A browser gets doublecast, which is CommonJS, from Vite's bundler. The agent gets no file that went through that. */
function browserConfig(config: ViteConfig): object {
  const included = settingsOf(config).include.map(packageName);
  const glob = included.find((name) => /[^\w@/.-]/.test(name));
  if (glob !== undefined && config.test?.browser?.enabled) throw globInBrowser(glob);
  return {
    resolve: { alias: { [BROWSER_ENTRY]: entryPath('vitest-browser') } },
    optimizeDeps: { include: [BROWSER_ENTRY, 'doublecast'], exclude: included },
  };
}

export function pluginWithScopes(): VitestPlugin {
  const agent = vitestPlugin([SET_UP_FILE]);
  /** Known only for a Vitest without around hooks. */
  let hookOrder: string | undefined;

  const plugin = {
    ...agent,
    config(config: ViteConfig): object | undefined {
      agent.config(config);
      return config.test?.browser && browserConfig(config);
    },
    configureVitest(context: ProjectContext): void {
      agent.configureVitest(context);
      const { config } = context.project;
      const [major, minor] = context.vitest.version.split('.').map(Number);
      const hasAroundHooks = major > 4 || (major === 4 && minor >= 1);
      if (!hasAroundHooks) hookOrder = config.sequence?.hooks ?? 'stack';
      if (!config.browser?.enabled) return;
      if (!hasAroundHooks) throw vitestTooOld('4.1', ' in a browser');
      const forNode = [vitestSetUpFile('vitest-agent'), SET_UP_FILE].map(fileOf);
      const others = (config.setupFiles as string[]).filter((file) => !forNode.includes(fileOf(file)));
      config.setupFiles = [BROWSER_SET_UP_FILE, ...others];
    },
    load: {
      order: 'pre',
      handler(id: string): string | null {
        if (fileOf(id) === BROWSER_SET_UP_FILE) return setUpSource(BROWSER_ENTRY);
        if (fileOf(id) !== SET_UP_FILE) return null;
        return setUpSource(pathToFileURL(entryPath('vitest-scopes')).href, hookOrder);
      },
    },
  };
  return plugin;
}
