import { resolve } from 'node:path';
import { installRuntime } from '../../replace/runtime/install';
import { SET_UP_VARIABLE } from '../../scope/set-up-check';
import { includeInVmPool } from '../messages';
import { buildId, entryPath } from '../own-package';
import { findSettings, type Settings } from '../settings/find';
import { type FileStatus, selection } from '../settings/selection';
import { hookNode } from './node/install';
import { hookVitestModules } from './vite/module-host';
import { hasSpecifiersToResolve } from './vite/resolved-specifiers';
import { viteTransform } from './vite/transform';

// The parts of Vite's and Vitest's configuration that the plugin reads or changes. Their types are not a dependency.
export interface TestConfig {
  root?: string;
  setupFiles?: string | string[];
  env?: Record<string, string | undefined>;
  projects?: unknown;
  workspace?: unknown;
  browser?: { enabled?: boolean };
  sequence?: { hooks?: string };
}

export interface ViteConfig {
  root?: string;
  test?: TestConfig;
}

type DefineCacheKey = (key: (file: { sourceCode?: string }) => string | false) => void;

/** What Vitest gives a plugin for each project that has it. */
export interface ProjectContext {
  project: { config: TestConfig };
  vitest: { version: string };
  defineCacheKeyGenerator?: DefineCacheKey;
  experimental_defineCacheKeyGenerator?: DefineCacheKey;
}

/** A Vite plugin. */
export interface VitestPlugin {
  name: string;
}

/** Vitest runs set-up files through Vite, which takes ES modules best. */
export function vitestSetUpFile(entry: string): string {
  return entryPath(entry).replace(/\.js$/, '.mjs');
}

export function settingsOf({ root, test }: ViteConfig): Settings {
  return findSettings(resolve(test?.root ?? root ?? '.'));
}

/** The same configuration often builds the application too. */
function isTestRun(_: unknown, { command, mode }: { command: string; mode: string }): boolean {
  return command === 'serve' && (mode === 'test' || process.env.VITEST !== undefined);
}

/** The plugin that carries the agent into Vitest. `setupFiles` run after the agent's and before the user's. */
export function vitestPlugin(setupFiles: string[] = []) {
  let verdict: ((filename: string) => FileStatus) | undefined;

  function addSetUp(test: TestConfig, { root }: Settings): void {
    test.setupFiles = [...new Set([vitestSetUpFile('vitest-agent'), ...setupFiles, test.setupFiles ?? []].flat())];
    test.env = { ...test.env, DOUBLECAST_ROOT: root };
  }

  return {
    name: 'doublecast',
    enforce: 'post',
    apply: isTestRun,
    config(config: ViteConfig): void {
      config.test ??= {};
      const settings = settingsOf(config);
      verdict = selection(settings);
      addSetUp(config.test, settings);
      // A project may lack the plugin.
      if (config.test.projects ?? config.test.workspace) process.env[SET_UP_VARIABLE] = 'Vitest';
    },
    // Vitest 5 makes a project that shares the root's server from the configuration as it was before any plugin.
    configureVitest(context: ProjectContext): void {
      const settings = settingsOf({ test: context.project.config });
      addSetUp(context.project.config, settings);
      // With `fsModuleCache`, Vitest keeps instrumented files, and knows nothing of what they depend on.
      const key = JSON.stringify([buildId(), settings]);
      const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      define?.((file) => !hasSpecifiersToResolve(file?.sourceCode ?? '') && key);
    },
    transform: viteTransform((filename) => verdict?.(filename)),
  };
}

/** In a worker. Vitest leaves dependencies, and whatever is loaded by `require`, to Node. */
export function installAgentInVitestWorker(): void {
  const settings = findSettings(process.env.DOUBLECAST_ROOT ?? process.cwd());
  const isInVmContext = !(process instanceof Object);
  if (isInVmContext) {
    // These pools load such files themselves, past every hook.
    if (settings.include.length > 0) throw includeInVmPool(settings.include);
    installRuntime();
  } else hookNode(settings);
  hookVitestModules(settings.root, !isInVmContext);
}
